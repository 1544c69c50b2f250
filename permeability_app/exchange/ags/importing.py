"""AGS in, from the file's bytes to a plan."""

from collections import Counter

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...models import Client, Lab, Project
from ...workflow.importing import Plan
from ...workflow.records import save_record
from ..text import guess_in_words
from .parsing import AgsFile, Groups, parse
from .results_in import Results
from .schedule_in import plan_schedule
from .sites_in import Sites, clipped

READ = {
    *("PROJ", "TRAN", "LOCA", "HORN", "GEOL", "SAMP", "GRAT", "PTST", "LBSG", "LBST"),
    *("FGHG", "FGHS", "FGHT", "IPRG", "IPRT", "PUMG", "PUMT", "PUMO", "ISAG", "ISAT", "ABBR"),
}
_ONLY_DESCRIBE_OTHERS = {"DICT", "TYPE", "UNIT", "CODE", "FILE", "GRAG", "FGHI"}


def read_ags(data: bytes, encoding: str = "") -> AgsFile:
    """`encoding` is a key of `ENCODINGS`. Without it, the encoding is detected."""
    return parse(data, READ, encoding)


def plan_ags(groups: Groups, project: Project) -> Plan:
    plan = Plan()
    if isinstance(groups, AgsFile):
        _say_how_it_was_read(groups, plan)
    Results(sites := Sites(groups, project, plan))
    plan_schedule(sites)
    plan.skipped[:] = dict.fromkeys(plan.skipped)
    plan.notes += sites.values.notes()
    if unread := sorted(set(groups) - READ - _ONLY_DESCRIBE_OTHERS):
        plan.notes.append(
            _("Groups that Tarava has no use for: %(groups)s.") % {"groups": " ".join(unread)}
        )
    return plan


def _say_how_it_was_read(file: AgsFile, plan: Plan) -> None:
    plan.skipped += file.skipped
    if file.is_encoding_guessed and (guess := guess_in_words(file.encoding)):
        plan.notes.append(guess)
    blocks = Counter(block.name for block in file.blocks if block.rows)
    for name in (name for name, count in blocks.items() if count > 1):
        if name in file.with_earlier_units:
            message = _(
                "%(group)s is given in several blocks. "
                "One of them states no units, so those of the block before it were used."
            )
        else:
            message = _("%(group)s is given in several blocks. Each was read with its own units.")
        plan.notes.append(message % {"group": name})


def project_for(groups: Groups, code: str) -> Project:
    """The project with this code, made from the file's PROJ if there is none."""
    if project := Project.objects.filter(key=fold(code)).first():
        return project
    said = groups["PROJ"].rows[0].values if "PROJ" in groups and groups["PROJ"].rows else {}
    name = clipped(Client, name=said.get("PROJ_CLNT", ""))["name"] or code
    if not (client := Client.objects.filter(key=fold(name)).first()):
        save_record(None, client := Client(name=name))
    names = clipped(Project, code=code, name=said.get("PROJ_NAME", "").strip() or code)
    save_record(None, project := Project(client=client, language=Lab.current().language, **names))
    return project
