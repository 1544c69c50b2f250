"""The `tarava` command, which is also manage.py."""

import io
import os
import sys

# These work on files alone, so they start without a database, a data folder or the web stack.
FILE_COMMANDS = ("reduce", "report", "table")
RESCUE_COMMANDS = ("backup", "restore", "verify")
DRAWING_COMMANDS = ("report", "worker")  # `serve` and `doctor` look for Pango themselves


def main() -> None:
    if sys.platform == "win32":
        _write_utf8()
    name = sys.argv[1] if len(sys.argv) > 1 else "help"
    if name in ("--version", "version"):
        from permeability_app import __version__

        print(__version__)
    elif name in FILE_COMMANDS:
        _run_on_files(name)
    else:
        _run_on_site(name)


def _write_utf8() -> None:
    """Windows gives redirected output a code page that has no Persian."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def _require_pango(name: str) -> None:
    if name in DRAWING_COMMANDS and not {"-h", "--help"} & set(sys.argv):
        from permeability_app.management.pango import pango_fault

        if fault := pango_fault():
            raise SystemExit(fault)


def _run_on_files(name: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    import django
    from django.core.management import load_command_class

    django.setup(set_prefix=False)
    _require_pango(name)
    load_command_class("permeability_app", name).run_from_argv(sys.argv)


def _run_on_site(name: str) -> None:
    from django.core.management import execute_from_command_line

    from .folders import use_demo_folder
    from .settings import environment

    if name in ("serve", "doctor") and "--demo" in sys.argv:
        use_demo_folder()
    if name == "doctor":
        environment.purpose = environment.Purpose.LOOKING
    elif name in RESCUE_COMMANDS:
        environment.purpose = environment.Purpose.RESCUING
    _require_pango(name)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings.site")
    # Commands are typed with hyphens, but live in modules, whose names cannot have them.
    arguments = [name if name.startswith("-") else name.replace("-", "_"), *sys.argv[2:]]
    execute_from_command_line(["tarava", *arguments])
