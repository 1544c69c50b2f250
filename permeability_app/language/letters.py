"""One spelling for text that people type in several."""

import re
import unicodedata
from functools import lru_cache

PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"
ARABIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"
INVISIBLE = (
    "\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2066\u2067\u2068\u2069\ufeff"
)

_LATIN_DIGITS = str.maketrans(PERSIAN_DIGITS + ARABIC_DIGITS, "0123456789" * 2)
_VOWEL_MARKS = "".join(map(chr, range(0x064B, 0x0653)))
_FOLDED = str.maketrans("يىكۀة‐‑–−", "ییکهه----", INVISIBLE + _VOWEL_MARKS + "ـ")
# Letters whose mark is part of their shape, so that Unicode does not take them apart.
_UNMARKED = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "ħ": "h", "æ": "ae", "œ": "oe", "ي": "ی"}
)
_JOINERS = re.compile(r"[-_/.'’]+")
_SPACE_BEFORE_A_NUMBER = re.compile(r"(?<=[^\W\d]) +(?=\d)")


def latin_digits(text: str) -> str:
    return text.translate(_LATIN_DIGITS)


def fold(text: str) -> str:
    """The key by which text is compared and kept unique."""
    plain = latin_digits(unicodedata.normalize("NFKC", text)).translate(_FOLDED)
    return " ".join(plain.casefold().split())


def searchable(text: str) -> str:
    """Return the looser spelling by which text is searched: Müller as muller, and BH-2 as bh2.

    A mark between two digits stays, so that bh12 does not find BH-1-2, nor 15 find 1.5.
    """
    plain = fold(text)
    if not plain.isascii():
        parts = unicodedata.normalize("NFD", plain)
        plain = "".join(part for part in parts if not unicodedata.combining(part))
        plain = plain.translate(_UNMARKED)

    def between_digits(marks: re.Match[str]) -> str:
        before, after = plain[marks.start() - 1 : marks.start()], plain[marks.end() :][:1]
        return marks[0] if before.isdigit() and after.isdigit() else ""

    return _SPACE_BEFORE_A_NUMBER.sub("", _JOINERS.sub(between_digits, plain))


@lru_cache(1024)
def in_natural_order(name: str) -> str:
    """A key for sorting, by which BH-2 comes before BH-10."""
    return re.sub(r"\d+", lambda number: number[0].zfill(12), fold(name))


def is_right_to_left(text: str) -> bool:
    """By its first letter."""
    letter = next((each for each in text if each.isalpha()), "")
    return "\u0600" <= letter <= "\u06ff"
