"""Letters that a report could not print, and where they were typed, while they can be changed."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from django.db.models import Model
from django.utils.translation import gettext as _

from ..language.fonts import missing_letters
from ..language.script import isolated, listed
from ..models import Borehole, Instrument, Lab, Sample, TestRun, User
from ..sheets.fields import Text
from ..sheets.parts import Part, Rows, fields_of, row_model
from ..sheets.problems import Json, join_path
from ..sheets.reduction import path_in_words
from .of_run import strata_tested

MOST_PLACES = 10
MOST_LETTERS = 5

Place = tuple[str, list[str]]  # where, in words, and the letters that are missing there


def letter_warnings(
    run: TestRun,
    lab: Lab,
    sheet: Json,
    borehole: Borehole | None,
    sample: Sample | None,
    instruments: Iterable[Instrument],
    people: Iterable[User],
) -> list[str]:
    """A sentence for each place. The sheet and its records may be newer than those saved."""
    places = [
        *islice(_in_sheet(run.definition.model, sheet), MOST_PLACES),
        *_in_records(run, lab, borehole, sample, instruments, people),
    ]
    if letters := missing_letters(run.amendment_reason):
        places.append((_("Reason for the amendment"), letters))
    if run.definition.compiles:
        named = {letter for _where, letters in places for letter in letters}
        copied = missing_letters("".join(_texts(run.result)))
        if letters := [letter for letter in copied if letter not in named]:
            places.append((_("Reports cited"), letters))
    sentences = (f"{where}: {cannot_print(letters)}" for where, letters in places)
    return list(dict.fromkeys(sentences))[:MOST_PLACES]


def letter_warnings_of(run: TestRun, lab: Lab, signer: User | None = None) -> list[str]:
    people = [*run.entered_by.all(), *filter(None, [signer])]
    instruments = run.instruments.all()
    return letter_warnings(run, lab, run.sheet, run.borehole, run.sample, instruments, people)


def cannot_print(letters: list[str]) -> str:
    names = [
        # The screen may not be able to show it either.
        isolated(f"{letter} (U+{ord(letter):04X})")
        if unicodedata.category(letter)[0] != "C"
        else isolated(f"U+{ord(letter):04X}")
        for letter in letters[:MOST_LETTERS]
    ]
    message = _("The report's fonts do not have %(letters)s, so a box may be printed instead.")
    more = ["…"] if len(letters) > MOST_LETTERS else []
    return message % {"letters": listed(names + more)}


def _in_sheet(model: type[Part], sheet: Json) -> Iterator[Place]:
    for path, text in _typed_texts(model, [("", sheet)]):
        if letters := missing_letters(text):
            yield path_in_words(model, path), letters


def _typed_texts(
    model: type[Part], parts: Sequence[tuple[str, object]]
) -> Iterator[tuple[str, str]]:
    """Yield each text with its path. A sheet that is still being typed can have any shape."""
    readable = [(path, part) for path, part in parts if isinstance(part, dict)]
    for name, field in fields_of(model).items():
        if isinstance(field, Text):
            for path, part in readable:
                if isinstance(part.get(name), str):
                    yield join_path(path, name), part[name]
        elif isinstance(field, Rows):
            rows = [
                (f"{join_path(path, name)}.{index}", row)
                for path, part in readable
                if isinstance(part.get(name), list)
                for index, row in enumerate(part[name])
            ]
            yield from _typed_texts(row_model(model, name), rows)


def _in_records(
    run: TestRun,
    lab: Lab,
    borehole: Borehole | None,
    sample: Sample | None,
    instruments: Iterable[Instrument],
    people: Iterable[User],
) -> Iterator[Place]:
    project = run.project

    def in_its_language(record: Model, name: str) -> str:
        is_persian = project.language == "fa" and getattr(record, f"{name}_fa")
        return f"{name}_fa" if is_persian else name

    yield from _in_fields(
        lab, in_its_language(lab, "name"), in_its_language(lab, "address"), "contact"
    )
    yield from _in_fields(project.client, "name", "address")
    yield from _in_fields(project, "code", "name", "location", "contractor", "engineer")
    for specification in project.specifications.all():
        yield from _in_fields(specification, "name", noun=_("Specifications"))
    if borehole:
        yield from _in_fields(borehole, "name")
    if sample:
        yield from _in_fields(sample, "name", "description", "client_reference", "sampled_by")
    elif borehole:
        for stratum in strata_tested(borehole, run.top, run.bottom):
            yield from _in_fields(stratum, "description")
    for instrument in instruments:
        yield from _in_fields(instrument, "name", "description")
    for person in people:
        yield from _in_fields(person, in_its_language(person, "full_name"))


def _in_fields(record: Model, *names: str, noun: str = "") -> Iterator[Place]:
    for name in names:
        if letters := missing_letters(getattr(record, name)):
            field: Any = record._meta.get_field(name)
            yield listed([noun or str(record._meta.verbose_name), str(field.verbose_name)]), letters


def _texts(value: object) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _texts(item)
