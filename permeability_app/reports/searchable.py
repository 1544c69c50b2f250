"""Persian that can be searched and copied. The pages look as they did.

A PDF holds glyphs from left to right, and a table of the letters that each stands for. Readers
look the letters up and then turn the line round. WeasyPrint's output defeats them in five ways:

- The letters of a ligature get turned round too, so the table must hold them backwards.
- The half-space (ZWNJ) has no glyph, so it is lost. An empty glyph is put in its place.
- The hamza of هٔ is a raised glyph, which readers put on a line of its own. The font's single
  glyph for the pair is used instead.
- A vowel mark inside a ligature is credited with the ligature's letters, all through the document.
  Such entries are read from the font instead.
- Poppler takes a tenth of an em for a space, and the bold font kerns ری wider than that. The gap is
  narrowed, by less than 0.1 mm.
"""

import re

import pydyf
from weasyprint import Document
from weasyprint.pdf.fonts import Font

from ..language import fonts
from .glyphs import letters_by_glyph

HALF_SPACE = "\u200c"
HEH_AND_HAMZA, HEH_WITH_HAMZA = "\u0647\u0654", "\u06c0"
EMPTY_GLYPH = 1  # in both weights it has no outline and no width
WIDEST_KERNING = 90  # thousandths of an em

_LETTERS = re.compile("[\u0621-\u065f\u066e-\u06d3]+")
_MARK = re.compile("[\u064b-\u065f\u0670]")
_ENTRY = re.compile(rb"<([0-9a-f]{4})> <[0-9a-f]*>")
# How WeasyPrint writes a letter that has no glyph: after one glyph, and before the next.
_GAP = re.compile(rb"([0-9a-f]{4})>(?:-?[\d.]+<>)*?-?0\.0<(?=(?:>-?[\d.]+<)*([0-9a-f]{4}))")
# And a kerning of 0.1 to 0.15 em.
_KERNING = re.compile(rb"([0-9a-f]{4})(>-?\d+<>)-1[0-4]\d\.\d+<(?=([0-9a-f]{4}))")


def with_whole_letters(html: str) -> str:
    return html.replace(HEH_AND_HAMZA, HEH_WITH_HAMZA)


def mend_text(document: Document, pdf: pydyf.PDF) -> None:
    """Mend the Persian text of a PDF that is being written. It is a WeasyPrint finisher."""
    letters_of = {font.hash: found for font in document.fonts.values() if (found := _letters(font))}
    if not letters_of:
        return
    for item in pdf.objects:
        if isinstance(item, pydyf.Stream):
            _keep_words_whole(item, letters_of)
        elif _is_font(item) and (letters := letters_of.get(item["BaseFont"][1:7].decode())):
            _mend_table(_referred_to(pdf, item["ToUnicode"]), letters)
            widths = _referred_to(pdf, item["DescendantFonts"][0])["W"]
            widths.extend([EMPTY_GLYPH, pydyf.Array([0])])


def _letters(font: Font) -> dict[int, str]:
    """Return the letters of each Persian glyph that a document uses from one of our fonts."""
    if font.family not in ("Report", fonts.FAMILY):
        return {}
    texts = dict(font.to_unicode)
    for glyph, text in font.to_unicode.items():
        if not text or (len(text) > 1 and _MARK.search(text)):
            file = fonts.BOLD if font.weight > 400 else fonts.REGULAR
            texts[glyph] = letters_by_glyph(file).get(glyph, text)
    return {glyph: text for glyph, text in texts.items() if _LETTERS.fullmatch(text)}


def _is_font(item: object) -> bool:
    return isinstance(item, pydyf.Dictionary) and "ToUnicode" in item


def _referred_to(pdf: pydyf.PDF, reference: bytes) -> pydyf.Object:
    return pdf.objects[int(reference.split()[0])]


def _mend_table(table: pydyf.Stream, letters: dict[int, str]) -> None:
    for index, line in enumerate(table.stream):
        if (entry := _ENTRY.fullmatch(line)) and (glyph := int(entry[1], 16)) in letters:
            backwards = letters[glyph].replace(HEH_WITH_HAMZA, HEH_AND_HAMZA)[::-1]
            table.stream[index] = _entry(glyph, backwards)
    end = table.stream.index(b"endcmap")
    table.stream[end:end] = [b"1 beginbfchar", _entry(EMPTY_GLYPH, HALF_SPACE), b"endbfchar"]


def _entry(glyph: int, text: str) -> bytes:
    return f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>".encode()


def _keep_words_whole(page: pydyf.Stream, letters_of: dict[str, dict[int, str]]) -> None:
    letters: dict[int, str] = {}

    def are_letters(*glyphs: bytes) -> bool:
        return all(int(glyph, 16) in letters for glyph in glyphs)

    def filled(gap: re.Match[bytes]) -> bytes:
        # Direction marks have no glyph either, but they do not stand between two letters.
        return gap[0] + b"%04x" % EMPTY_GLYPH if are_letters(gap[1], gap[2]) else gap[0]

    def narrowed(gap: re.Match[bytes]) -> bytes:
        return gap[1] + gap[2] + b"-%d<" % WIDEST_KERNING if are_letters(gap[1], gap[3]) else gap[0]

    for index, line in enumerate(page.stream):
        if not isinstance(line, bytes):
            continue
        if line.endswith(b" Tf"):
            letters = letters_of.get(line[1:7].decode("latin-1"), {})
        elif letters and line.endswith(b"] TJ"):
            page.stream[index] = _GAP.sub(filled, _KERNING.sub(narrowed, line))
