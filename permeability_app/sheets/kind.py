"""What a kind of sheet declares about itself."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from ..language.letters import fold
from .ags import AgsReading, AgsTest
from .evidence import Evidence, TestedState
from .fields import Choice
from .paper import Paper
from .parts import Derived, Rows, Sheet, fields_of
from .problems import Drawable, Json
from .results import Result, ResultWarning

SheetType = TypeVar("SheetType", bound=Sheet)
ResultType = TypeVar("ResultType", bound=Result)


@dataclass(frozen=True)
class Section:
    """One box of the form. A folded one opens by itself when it holds something."""

    title: StrOrPromise
    fields: tuple[str, ...]
    hint: StrOrPromise = ""
    folded: bool = False
    chart: str = ""  # the one that belongs beside these fields rather than the result


class Offer(NamedTuple):
    """Values from signed tests, as they would be typed, and words by which to choose them."""

    words: list[str]
    values: Json
    is_ticked: bool = True  # at first, where several can be taken


@dataclass(frozen=True)
class Kind(Generic[SheetType, ResultType]):
    """A kind of test, analysis or compilation.

    `name` also finds its templates (kinds/NAME/) and its charts (plots/NAME.py).
    """

    name: str
    label: StrOrPromise
    summary: StrOrPromise
    method: StrOrPromise
    subject: str  # the record that a run belongs to: "sample", "borehole" or "project"
    model: type[SheetType]
    reduce: Callable[[SheetType], ResultType]
    sections: tuple[Section, ...]
    apparatus: tuple[str, ...]  # the fields that a repeat keeps
    gives: type[ResultType]  # the TypedDict of its result
    blocking: tuple[str, ...] = ()  # the warnings with which a run cannot be submitted
    starts_with: Json = field(default_factory=dict)
    from_borehole: tuple[str, ...] = ()  # the fields that the borehole's record fills
    instruments: tuple[str, ...] = ()  # the types that can be chosen from the register
    outline: Callable[[Json], Drawable | None] | None = None  # what can be drawn from some fields
    doubts: Callable[[SheetType, ResultType], Iterable[ResultWarning]] | None = None
    compiles: tuple[str, ...] = ()  # for a compilation: the kinds whose reports it cites

    # For an analysis.
    figures: tuple[Derived, ...] = ()  # its outcome; the first that has a value is the headline
    of_a_sample: bool = False  # it may name one
    propose: Callable[[Evidence], Iterable[Offer]] | None = None
    proposes_into: str = ""  # the list whose rows the offers are; otherwise they are fields
    proposes_whole: bool = False  # they replace that list, and none can be left out
    variant: str = ""  # the choice that tells one sheet of this kind from another
    has_verdict: bool = False  # kinds/NAME/verdict.html follows its figures
    is_slow: Callable[[SheetType], bool] | None = None  # says which sheets are left to a job
    one_soil_in: str = ""  # the list whose rows must all come from tests on the same soil

    # For a test.
    position: int = 100  # in lists of kinds; it also picks the kind's colour on a log
    also_called: tuple[str, ...] = ()  # in clients' schedules, beside its label
    ags: Callable[[ResultType], AgsTest] | None = None
    ags_readings: Callable[[SheetType, ResultType], Iterable[AgsReading]] | None = None
    paper: Paper | None = None  # its blank form, if not the one that its sections give
    bulky: tuple[str, ...] = ()  # the keys of its result that a compilation does not copy
    k_is_approximate: bool = False  # so a specification judges it only if it names this kind
    chosen_method: Callable[[ResultType], str] | None = None  # if a sheet can choose its standard
    apparatus_called: tuple[str, ...] = ()  # in a schedule, a permeability test in this is of it
    states: Callable[[ResultType], list[TestedState]] | None = None  # if it finds k in several
    opens_instruments: bool = False  # its form starts with the choice of instruments unfolded

    @property
    def has_lugeon_value(self) -> bool:
        return "lugeon" in getattr(self.gives, "__annotations__", ())

    @property
    def has_infiltration_rate(self) -> bool:
        """Such a test gives no k."""
        return "infiltration_rate" in getattr(self.gives, "__annotations__", ())

    @property
    def is_analysis(self) -> bool:
        return bool(self.figures)

    @property
    def has_offers(self) -> bool:
        return self.propose is not None

    @property
    def needs_jobs(self) -> bool:
        return self.is_slow is not None

    def method_of(self, result: ResultType) -> str:
        """The method that a report names."""
        return (self.chosen_method(result) if self.chosen_method else "") or str(self.method)

    def variant_label(self, answer: object) -> str:
        field = fields_of(self.model).get(self.variant)
        return str(field.options.get(fold(str(answer)), "")) if isinstance(field, Choice) else ""

    @property
    def takes_sample(self) -> bool:
        return self.subject == "sample" or self.of_a_sample

    @property
    def family(self) -> str:
        """The folder of its result.html and report.html."""
        return "analysis" if self.is_analysis else self.name

    @property
    def given_values(self) -> str:
        """The names of the sheet's single values, without its notes, parted by spaces."""
        fields = fields_of(self.model).items()
        return " ".join(
            name
            for name, field in fields
            if name not in Sheet.model_fields and not isinstance(field, Rows)
        )


NOTES_SECTION = Section(
    _("Notes"), ("tested_at", "client_supplied", "deviation", "remarks"), folded=True
)
