"""The packaged fonts, so that pages, plots and reports look the same on every machine."""

import re
import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import fontpkg_ibm_plex_sans_arabic as plex

FAMILY = plex.FAMILY
FOLDER = plex.ROOT / "files"
REGULAR = FOLDER / "IBMPlexSansArabic-Regular.ttf"
BOLD = FOLDER / "IBMPlexSansArabic-SemiBold.ttf"

# Joiners, direction marks and variation selectors, which are never drawn.
_UNSEEN = re.compile(
    "[\u00ad\u034f\u061c\u200b-\u200f\u202a-\u202e\u2060-\u206f\ufe00-\ufe0f\ufeff]"
)


def symbol_font() -> Path:
    """Plex Sans Arabic has no Greek letters; the DejaVu Sans that matplotlib ships has."""
    spec = find_spec("matplotlib")
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / "DejaVuSans.ttf"


def missing_letters(text: str) -> list[str]:
    """Those that no packaged font has. This machine's own fonts do not count."""
    if text.isascii() and text.isprintable():
        return []
    return [letter for letter in dict.fromkeys(text) if not _can_print(letter)]


def _can_print(letter: str) -> bool:
    known = _known_letters()
    if letter in known or letter in "\t\n\r\u2028\u2029" or _UNSEEN.match(letter):
        return True
    # The shaper makes up any space, and builds an accented letter from its parts.
    parts = unicodedata.normalize("NFD", letter)
    return unicodedata.category(letter) == "Zs" or known.issuperset(parts)


@cache
def _known_letters() -> frozenset[str]:
    from matplotlib.ft2font import FT2Font

    regular, bold, symbols = (
        FT2Font(str(file)).get_charmap().keys() for file in (REGULAR, BOLD, symbol_font())
    )
    return frozenset(map(chr, (regular & bold) | symbols))
