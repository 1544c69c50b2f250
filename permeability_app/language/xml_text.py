"""Text for files that are XML inside: workbooks, SVG charts and a PDF's metadata."""

import re

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """Leaves out the characters that XML 1.0 cannot hold, even escaped. None of them prints."""
    return _FORBIDDEN.sub("", text)
