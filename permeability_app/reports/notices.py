"""What the records, not the sheet, have to say against a run. Technician and signer both see it."""

from collections.abc import Iterable, Iterator
from datetime import date

from django.utils.translation import gettext as _

from ..language.dates import date_in_words
from ..language.script import isolated
from ..models import Instrument, Sample, Standing, TestRun
from .sources import source_notices


def notices(
    instruments: Iterable[Instrument], sample: Sample | None, tested_on: date | None
) -> Iterator[str]:
    for instrument in sorted(instruments, key=lambda each: each.pk):
        words = {"name": isolated(instrument.name), "day": tested_on and date_in_words(tested_on)}
        if not instrument.calibrations.all():
            if instrument.type != "rig":  # its calibration is its friction curve
                yield _("%(name)s has no calibration on record.") % words
        elif not tested_on:
            yield (
                _("Without a date of test, the calibration of %(name)s cannot be checked.") % words
            )
        elif not instrument.calibration_on(tested_on):
            yield _("%(name)s was out of calibration on %(day)s.") % words
    arrived = sample and (sample.received_on or sample.sampled_on)
    if arrived and tested_on and tested_on < arrived:
        yield _("The date of test is before the sample was taken or received.")


def notices_of(run: TestRun) -> list[str]:
    instruments = run.instruments.prefetch_related("calibrations")
    return [
        # A result has the sample's dates among its doubts.
        *notices(instruments, None if run.result else run.sample, run.tested_on),
        *source_notices(run.project, run.sample, run.result),
        *unsuitability(run.sample),
    ]


def unsuitability(sample: Sample | None) -> Iterator[str]:
    if sample and sample.unsuitable_reason:
        message = _("The laboratory marked this sample as unsuitable for testing: %(reason)s")
        yield message % {"reason": f"\u2068{sample.unsuitable_reason}\u2069"}


def outdated_citations(run: TestRun) -> list[str]:
    cited = run.cites.exclude(run__standing=Standing.CURRENT)
    return list(cited.order_by("number").values_list("number", flat=True))
