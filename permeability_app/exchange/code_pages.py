"""Which Windows code page a text that is not Unicode was most likely saved in.

Our files are nearly all ASCII, with perhaps one word that is not, so only such words are weighed:
by how usual their letters are in the languages of each code page, and by whether they could be
words at all.
"""

import re
from collections import Counter
from itertools import islice, pairwise
from typing import NamedTuple


class Alphabet(NamedTuple):
    common: str
    occasional: str
    is_latin: bool


_PERSIAN_MARKS = "ـ\u200c\u200e\u200f\u064b\u064e\u064f\u0650\u0651"
# A tie goes to the earlier one.
CODE_PAGES = {
    "cp1252": Alphabet("éèàäöüßçñáíóãåø", "êâîôûùëïúõæœìòðþý", is_latin=True),
    "cp1256": Alphabet(
        "ايردنهومتبسلکكشز", "فگخقعحجآپچصطضغظثذژئىةأإءؤ" + _PERSIAN_MARKS, is_latin=False
    ),
    "cp1251": Alphabet("оеаинтсрвлкмдпуяыгзб", "чйхжшюцщэфъьёіїєґ", is_latin=False),
    "cp1254": Alphabet("ıİşğüöç", "âîû", is_latin=True),
}
_SIGNS = "°²³¹µ±×÷·½¼¾£€§©®™–—‘’“”„«»…•‰ºª№،؛؟\u00a0"
_WORD = re.compile(rb"[A-Za-z]?[\x80-\xff]{1,40}[A-Za-z]?")
_MOST_WORDS = 5000


def likeliest_code_page(data: bytes) -> str:
    words = Counter(found[0] for found in islice(_WORD.finditer(data), _MOST_WORDS))

    def score(page: str) -> float:
        return sum(
            count * _likeness(word.decode(page, "replace"), CODE_PAGES[page])
            for word, count in words.items()
        )

    possible = (page for page in sorted(CODE_PAGES, key=score, reverse=True) if _fits(data, page))
    return next(possible)


def _fits(data: bytes, page: str) -> bool:
    return page == "cp1252" or "\ufffd" not in data.decode(page, "replace")


def _likeness(word: str, alphabet: Alphabet) -> float:
    """Return more for a word that is more like one of this alphabet's."""
    score = sum(_weight(letter, alphabet) for letter in word if not letter.isascii())
    letters = [
        letter
        for letter in word
        if (letter.isalpha() or letter in _PERSIAN_MARKS) and letter not in _SIGNS
    ]
    for first, second in pairwise(letters):
        if alphabet.is_latin and not first.isascii() and not second.isascii():
            score -= 1.5  # accents stand among plain letters
        elif not alphabet.is_latin and first.isascii() != second.isascii():
            score -= 4  # a word keeps to one script
        if first.islower() and second.isupper():
            score -= 3
    if len(letters) == 1 and not alphabet.is_latin:
        score -= 2  # alone, it is more likely to be Ø or à
    if word.isupper() and not alphabet.is_latin:
        score -= 1.5  # many a Persian word has the bytes of Cyrillic capitals
    if len(letters) > 2 and letters[1].isupper() and letters[-1].islower():
        score -= 3
    return score


def _weight(letter: str, alphabet: Alphabet) -> float:
    if letter in _SIGNS or letter in alphabet.common or letter.lower() in alphabet.common:
        return 2
    return 1 if letter.lower() in alphabet.occasional else -2
