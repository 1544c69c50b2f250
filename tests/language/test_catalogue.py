import gettext
import shutil
import subprocess
import sys

from tests.samples import ROOT


def messages(root, locale):
    with (root / "permeability_app/locale" / locale / "LC_MESSAGES/django.mo").open("rb") as file:
        return gettext.GNUTranslations(file)._catalog


def test_every_string_is_translated_and_compiled(tmp_path):
    for name in ("labsite", "permeability_app", "templates", "scripts"):
        shutil.copytree(ROOT / name, tmp_path / name, ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / ".venv").symlink_to(sys.prefix)
    done = subprocess.run(
        [tmp_path / "scripts/translations"], capture_output=True, text=True, check=True
    )
    assert "untranslated" not in done.stderr and "fuzzy" not in done.stderr, done.stderr
    for locale in ("fa", "fa_Latn"):
        assert messages(ROOT, locale) == messages(tmp_path, locale), "run scripts/translations"
