"""AGS in, from the file's bytes to a plan."""

from django.utils.translation import gettext as _

from ...language.letters import fold
from ...models import Client, Lab, Project
from ...workflow.importing import Plan
from ...workflow.records import save_record
from .parsing import Groups, parse
from .results_in import Results
from .schedule_in import plan_schedule
from .sites_in import Sites, clipped

READ = {
    *("PROJ", "TRAN", "LOCA", "HORN", "GEOL", "SAMP", "GRAT", "PTST", "LBSG", "LBST"),
    *("FGHG", "FGHS", "FGHT", "IPRG", "IPRT", "PUMG", "PUMT"),
}
_ONLY_DESCRIBE_OTHERS = {"ABBR", "DICT", "TYPE", "UNIT", "CODE", "FILE", "GRAG", "FGHI"}


def read_ags(data: bytes) -> Groups:
    return parse(data, READ)


def plan_ags(groups: Groups, project: Project) -> Plan:
    plan = Plan()
    Results(sites := Sites(groups, project, plan))
    plan_schedule(sites)
    plan.skipped[:] = dict.fromkeys(plan.skipped)
    if unread := sorted(set(groups) - READ - _ONLY_DESCRIBE_OTHERS):
        plan.notes.append(
            _("Groups that Tarava has no use for: %(groups)s.") % {"groups": " ".join(unread)}
        )
    return plan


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
