"""Loggers' own formats, laid out again as ordinary tables with one row of headings."""

import re
from xml.etree import ElementTree

from django.utils.translation import gettext as _

from ....sheets.documents import MOST_READINGS, too_many
from ....sheets.problems import refusal
from ..grid import MOST_COLUMNS, cell_at

_BARE_AMPERSAND = re.compile(r"&(?!#?\w{1,8};)")
_DATA_MARK = re.compile(r"^\[Data\][ \t]*[\r\n]", re.M | re.I)
_CHANNEL = re.compile(r"\[channel (\d{1,2})\b", re.I)


def _heading(name: str, unit: str) -> str:
    return f"{name} ({unit})" if name and unit else name


def is_xle(text: str) -> bool:
    return "<Body_xle" in text[:400]


def xle_rows(text: str) -> list[list[str]]:
    """Solinst's XML. Its software leaves an ampersand in a site's name unescaped."""
    if text.count("</Log>") > MOST_READINGS:
        raise too_many("file")
    # Starting at the root leaves out any declaration of entities, which could expand without end.
    body = _BARE_AMPERSAND.sub("&amp;", text[text.index("<Body_xle") :])
    try:
        root = ElementTree.fromstring(body)
    except ElementTree.ParseError:
        message = _("This logger file is damaged or cut short. Download it from the logger again.")
        raise refusal("file", message) from None
    columns = {"Date": "Date", "Time": "Time", "ms": "ms"}
    for header in root[:MOST_COLUMNS]:
        if channel := re.fullmatch(r"Ch(\d\d?)_data_header", header.tag):
            name, unit = (header.findtext(tag, "").strip() for tag in ("Identification", "Unit"))
            columns[f"ch{channel[1]}"] = _heading(name, unit)
    logs = root.iterfind("Data/Log")
    return [list(columns.values()), *([log.findtext(tag, "") for tag in columns] for log in logs)]


def is_lev(text: str) -> bool:
    return bool(_DATA_MARK.search(text[:20_000]) and _CHANNEL.search(text[:20_000]))


def lev_rows(text: str) -> list[list[str]]:
    """Solinst's .lev and Diver's .mon. Each row keeps its line's number."""
    mark = _DATA_MARK.search(text)
    above = text[: mark.start() if mark else 0].splitlines()
    rows = [line.split()[:MOST_COLUMNS] for line in text.splitlines()[len(above) + 1 :]]
    if rows and len(rows[0]) == 1:
        rows[0] = []  # the count of the readings
    rows = [row if not row or row[0][0].isdigit() else [" ".join(row)] for row in rows]
    return [*([line] for line in above), ["Date", "Time", *_channel_headings(above)], *rows]


def _channel_headings(lines: list[str]) -> list[str]:
    channels: dict[int, dict[str, str]] = {}
    settings: dict[str, str] = {}
    for line in map(str.strip, lines):
        if line.startswith("["):
            channel = _CHANNEL.match(line)
            settings = channels.setdefault(int(channel[1]), {}) if channel else {}
        name, _equals, value = line.partition("=")
        settings[name.strip().lower()] = value.strip()
    return [
        _heading(channel.get("identification", ""), _channel_unit(channel))
        for _number, channel in sorted(channels.items())
    ]


def _channel_unit(settings: dict[str, str]) -> str:
    """Older files give it only after the channel's reference value or range."""
    measures = (settings.get(name, "") for name in ("reference", "reference level", "range"))
    units = (measure.partition(" ")[2].strip() for measure in measures)
    return settings.get("unit") or next(filter(None, units), "")


def with_toa5_headings(rows: list[list[str]]) -> list[list[str]]:
    """Campbell's TOA5 has a row each for names, units and the kind of sampling."""
    if len(rows) < 4 or cell_at(rows[0], 0) != "TOA5":
        return rows
    headings = [
        _heading(re.sub(r"_(Avg|Smp)$", "", name), "" if unit in ("TS", "RN") else unit)
        for index, name in enumerate(rows[1])
        for unit in [cell_at(rows[2], index)]
    ]
    return [rows[0], headings, [], [], *rows[4:]]
