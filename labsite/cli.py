"""The `tarava` command, which is also manage.py."""

import os
import sys

# These work on files alone, so they start without a database, a data folder or the web stack.
FILE_COMMANDS = ("reduce", "report", "table")


def main() -> None:
    name = sys.argv[1] if len(sys.argv) > 1 else "help"
    if name in ("--version", "version"):
        from permeability_app import __version__

        print(__version__)
    elif name in FILE_COMMANDS:
        _run_on_files(name)
    else:
        _run_on_site(name)


def _run_on_files(name: str) -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "labsite.settings.files"
    import django
    from django.core.management import load_command_class

    django.setup(set_prefix=False)
    load_command_class("permeability_app", name).run_from_argv(sys.argv)


def _run_on_site(name: str) -> None:
    from django.core.management import execute_from_command_line

    from .folders import use_demo_folder

    if name == "serve" and "--demo" in sys.argv:
        use_demo_folder()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "labsite.settings.site")
    # Commands are typed with hyphens, but live in modules, whose names cannot have them.
    arguments = [name if name.startswith("-") else name.replace("-", "_"), *sys.argv[2:]]
    execute_from_command_line(["tarava", *arguments])
