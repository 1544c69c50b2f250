"""The packaged fonts, so that pages, plots and reports look the same on every machine."""

from importlib.util import find_spec
from pathlib import Path

import fontpkg_ibm_plex_sans_arabic as plex

FAMILY = plex.FAMILY
FOLDER = plex.ROOT / "files"
REGULAR = FOLDER / "IBMPlexSansArabic-Regular.ttf"
BOLD = FOLDER / "IBMPlexSansArabic-SemiBold.ttf"


def symbol_font() -> Path:
    """Plex Sans Arabic has no Greek letters; the DejaVu Sans that matplotlib ships has."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"
