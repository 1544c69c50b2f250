"""Why a sheet was refused."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

Json = dict[str, Any]
# A result, or as much of one as an unfinished sheet gives to its kind's plots.
Drawable = Mapping[str, object]


class Problem(NamedTuple):
    path: str  # like "trials.0.head"; empty for the whole sheet
    message: str
    missing: bool = False  # not typed yet, rather than wrong
    unused: bool = False  # typed for another choice

    def as_json(self) -> dict[str, str]:
        return {"path": self.path, "message": self.message}


class SheetRefused(Exception):
    def __init__(self, problems: Iterable[Problem], partial: Drawable | None = None) -> None:
        self.problems = list(problems)
        self.partial = partial  # what can be plotted all the same
        super().__init__(
            "; ".join(
                f"{problem.path}: {problem.message}".removeprefix(": ") for problem in self.problems
            )
        )


def refusal(path: str, message: str) -> SheetRefused:
    return SheetRefused([Problem(path, message)])


def join_path(*parts: object) -> str:
    return ".".join(str(part) for part in parts if part != "")
