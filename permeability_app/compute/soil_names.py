"""The soils that a description names, in English or Persian, and the k that they can have."""

import re

# In m/s. Two orders of magnitude wider than the typical range on either side, for fissures,
# fines and compaction: only a k beyond these contradicts the description.
POSSIBLE_K = {"clay": (0, 1e-6), "silt": (1e-10, 1e-3), "sand": (1e-7, 1), "gravel": (1e-5, 1)}
FINE = ("clay", "silt")

_NOUNS = {
    "clay": "clays?|رس",
    "silt": "silts?|سیلت|لای",
    "sand": "sands?|ماسه",
    "gravel": "gravels?|شن",
}
_ADJECTIVES = {
    "clay": "clayey|رسی|رس ?دار",
    "silt": "silty|سیلتی|سیلت ?دار|لای ?دار",
    "sand": "sandy|ماسه ?ای|ماسه ?دار",
    "gravel": "gravelly|شنی|شن ?دار",
}
_MINOR_PART = re.compile(r"\b(?:with|containing|با|همراه|حاوی)\b")


def _named(text: str, words: dict[str, str]) -> list[str]:
    """Return the soils that the text names, in the order in which it names them."""
    found = {soil: re.search(rf"\b(?:{pattern})\b", text) for soil, pattern in words.items()}
    starts = {soil: match.start() for soil, match in found.items() if match}
    return sorted(starts, key=lambda soil: starts[soil])


def main_soil(folded_description: str) -> str | None:
    """Return the main soil of a description, such as "sand" for "silty sand with gravel".

    The text must already be folded, as it is for a search. The result is None if it names no soil.
    """
    named = _named(_MINOR_PART.split(folded_description)[0], _NOUNS)
    return named[0] if named else None


def possible_k(folded_description: str) -> tuple[float, float] | None:
    """Return the lowest and highest k, in m/s, that the described soil or mixture can have."""
    if not (main := main_soil(folded_description)):
        return None
    soils = {*_named(folded_description, _NOUNS), *_named(folded_description, _ADJECTIVES)}
    if main in FINE:  # coarse grains that float in fines open them up no more than silt does
        soils = {soil if soil in FINE else "silt" for soil in soils}
    lows, highs = zip(*(POSSIBLE_K[soil] for soil in soils), strict=True)
    return min(lows), max(highs)
