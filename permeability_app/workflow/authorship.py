"""Who had a hand in what a report says, and so cannot be its second person.

`entered_by` holds those who filled in the entry page, and the report names them. Every other kind
of change is read from the log, so nobody is printed as a tester for having attached a photo.
"""

from django.db.models import Model, QuerySet

from ..models import AuditEntry, Record, TestRun, User
from .audit import Action

# What a report takes from each record. The names and addresses in its heading are left out: they
# say whom it is for, not what was found. They do count in an amendment, which may be about them.
_OF_A_SAMPLE = {
    "name",
    "depth",
    "base",
    "type",
    "description",
    "client_reference",
    "sampled_on",
    "sampled_by",
    "received_on",
    "client_supplied",
    "unsuitable_reason",
}
_OF_AN_INSTRUMENT = {"name", "description", "calibrations"}
_OF_A_PROJECT = {"client", "specifications"}
_NAMES_OF_A_PROJECT = {"code", "name", "location", "contractor", "engineer"}
_NAMES_OF_A_CLIENT = {"name", "address"}


def authors(run: TestRun) -> set[int]:
    """The ids of all who changed the run itself."""
    found = set(run.entered_by.values_list("pk", flat=True))
    if run.amends_id or not found:  # they gave the reason, or nothing was typed after they started
        found.add(run.created_by_id)
    edits = _log_of(run).filter(action__in=(Action.CHANGED, Action.ATTACHED, Action.DETACHED))
    found.update(edits.order_by().values_list("actor", flat=True).distinct())
    return found | _restorers(run)


def record_changed_unseen(user: User, run: TestRun) -> Record | None:
    """A record on the report that `user` changed after anyone else last worked on the run."""
    by_others = _log_of(run).exclude(actor=user)
    worked_on = by_others.filter(action__in=(Action.CREATED, Action.CHANGED, Action.SUBMITTED))
    last_seen = worked_on.values_list("pk", flat=True).first() or 0
    for record, shown in _records_shown(run):
        edits = _log_of(record).filter(actor=user, action=Action.CHANGED, pk__gt=last_seen)
        for changes in edits.values_list("changes", flat=True):
            if any(change["path"].partition(".")[0] in shown for change in changes):
                return record
    return None


def _restorers(run: TestRun) -> set[int]:
    """Those who brought back readings that someone else had discarded."""
    found, discarded_by = set(), None
    steps = _log_of(run).filter(action__in=(Action.DISCARDED, Action.RESTORED)).order_by("pk")
    for action, actor in steps.values_list("action", "actor"):
        if action == Action.DISCARDED:
            discarded_by = actor
        elif actor != discarded_by:
            found.add(actor)
    return found


def _records_shown(run: TestRun) -> list[tuple[Record, set[str]]]:
    shown: list[tuple[Record, set[str]]] = [(run.project, _OF_A_PROJECT)]
    if run.amends_id:
        shown += [(run.project, _NAMES_OF_A_PROJECT), (run.project.client, _NAMES_OF_A_CLIENT)]
    if run.sample:
        shown.append((run.sample, _OF_A_SAMPLE))
    if run.borehole:
        fields = {"name"}
        if run.top is not None:  # a field test: its ground is described, and its depths are checked
            fields |= {"strata", "depth"}
        elif run.project.specifications.exclude(words="").exists():
            fields.add("strata")  # they can decide which specification applies
        shown.append((run.borehole, fields))
    return shown + [(instrument, _OF_AN_INSTRUMENT) for instrument in run.instruments.all()]


def _log_of(record: Model) -> QuerySet[AuditEntry]:
    return AuditEntry.objects.filter(record_type=record._meta.model_name, record_id=record.pk)
