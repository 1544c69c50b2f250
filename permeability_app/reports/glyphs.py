"""The letters that each Persian glyph of a font stands for, read from the font's own rules."""

from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont  # type: ignore[import-untyped]

_SHAPING = ("ccmp", "locl", "init", "medi", "fina", "rlig")


@cache
def letters_by_glyph(file: Path) -> dict[int, str]:
    with TTFont(file, lazy=True) as font:
        texts = {
            name: chr(point) for point, name in font.getBestCmap().items() if 0x600 <= point < 0x700
        }
        rules = font["GSUB"].table
        lookups = {
            index
            for record in rules.FeatureList.FeatureRecord
            if record.FeatureTag in _SHAPING
            for index in record.Feature.LookupListIndex
        }
        for index in sorted(lookups):  # the order in which they are applied
            for table in rules.LookupList.Lookup[index].SubTable:
                for made, parts in _substitutions(table):
                    if all(part in texts for part in parts):
                        texts.setdefault(made, "".join(texts[part] for part in parts))
        return {font.getGlyphID(name): text for name, text in texts.items()}


def _substitutions(table: object) -> list[tuple[str, list[str]]]:
    forms = [(form, [letter]) for letter, form in getattr(table, "mapping", {}).items()]
    return forms + [
        (ligature.LigGlyph, [first, *ligature.Component])
        for first, ligatures in getattr(table, "ligatures", {}).items()
        for ligature in ligatures
    ]
