"""Bytes to text, for tables and AGS files alike."""

import codecs

from django.utils.translation import gettext as _

from ..language.script import isolated
from ..sheets.documents import MOST_BYTES, too_large
from ..sheets.problems import refusal
from .code_pages import CODE_PAGES, likeliest_code_page

ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows-1252",
    "cp1256": "Windows-1256",
    "cp1251": "Windows-1251",
    "cp1254": "Windows-1254",
}


def decode(data: bytes, encoding: str = "") -> tuple[str, str]:
    """The text, and the encoding that it was read in."""
    if len(data) > MOST_BYTES:
        raise too_large()
    encoding = encoding if encoding in ENCODINGS else _encoding_of(data)
    codec = {"utf-8": "utf-8-sig", "utf-16": _byte_order(data)}.get(encoding, encoding)
    if encoding in CODE_PAGES:  # a UTF-8 file to which another program has added its own text
        data = data.removeprefix(codecs.BOM_UTF8)
    try:
        text = data.decode(codec, "replace" if encoding == "cp1252" else "strict")
    except UnicodeDecodeError:
        message = _("This file is not in %(encoding)s.") % {"encoding": ENCODINGS[encoding]}
        raise refusal("encoding", message) from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise refusal("file", _("This is not a text file or an XLSX workbook."))
    return text, encoding


def guess_in_words(encoding: str) -> str:
    """Return what to tell someone whose file was taken to be in this encoding, if it is a guess."""
    if encoding not in CODE_PAGES:
        return ""
    message = _(
        "The file does not state its encoding, and was read as %(encoding)s. "
        "If its letters look wrong, choose another encoding."
    )
    return message % {"encoding": isolated(ENCODINGS[encoding])}


def _byte_order(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-16-le" if data[1:400:2].count(0) > data[:400:2].count(0) else "utf-16-be"


def _encoding_of(data: bytes) -> str:
    start = data[:400]
    if (
        data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        or start.count(0) > len(start) / 8
    ):
        return "utf-16"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return likeliest_code_page(data)
    return "utf-8"
