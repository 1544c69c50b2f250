"""Whether the system library that sets a report's text is there."""

import io
import sys
from contextlib import redirect_stdout
from importlib import import_module

_ON_LINUX = (
    "On Debian or Ubuntu, run `sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 "
    "libharfbuzz-subset0`; elsewhere, install the package `pango`."
)
_MENDS = {
    "win32": "Install MSYS2, and run `pacman -S mingw-w64-ucrt-x86_64-pango` in its UCRT64 shell. "
    "If it is not in C:\\msys64, set WEASYPRINT_DLL_DIRECTORIES to its ucrt64\\bin folder.",
    "darwin": "Run `brew install pango`. If it is installed already, set "
    "DYLD_FALLBACK_LIBRARY_PATH to Homebrew's lib folder, such as /opt/homebrew/lib.",
}


def pango_fault() -> str | None:
    try:
        with redirect_stdout(io.StringIO()):  # WeasyPrint prints advice of its own
            import_module("weasyprint")
    except (OSError, AttributeError):  # the second is a library too old to have some function
        mend = _MENDS.get(sys.platform, _ON_LINUX)
        return f"Pango, which Tarava needs for PDFs, is missing or cannot be loaded. {mend}"
    return None
