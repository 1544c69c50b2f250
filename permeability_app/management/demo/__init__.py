"""The demonstration lab. Its sites and readings are made up, except those credited."""

from django.core.management.base import CommandError

from ...models import Client, Lab, User
from ...workflow import first_steps
from ...workflow.audit import changing
from ...workflow.passwords import set_password
from .analyses import add_analyses
from .aquifers import add_aquifer_tests
from .building import USERS, Builder
from .field import add_field_tests
from .job import add_job
from .laboratory import add_laboratory_tests
from .slug import add_slug_tests
from .soakaways import add_soakaways
from .triaxial import add_triaxial_tests

__all__ = ["USERS", "prepare_demo"]


@changing()
def prepare_demo(password: str, site_url: str = "") -> None:
    """Fill an empty database; on later starts, only set the demo users' password.

    A demo on loopback has no public address, so its reports have a code and no QR code, as a real
    lab's would. They get passed around, and a link to 127.0.0.1 would lead nowhere.
    """
    lab = Lab.current()
    if not lab.is_demo:
        if lab.is_set_up or User.objects.exists() or Client.objects.exists():
            raise CommandError(
                "This database holds real records, so --demo will not touch it. "
                "Unset DATABASE_URL and TARAVA_DATA_DIR, or point them somewhere empty."
            )
        demo = Builder(site_url)
        add_laboratory_tests(demo)
        add_field_tests(demo)
        add_slug_tests(demo)
        add_analyses(demo)
        add_job(demo)
        add_triaxial_tests(demo)
        add_soakaways(demo)
        add_aquifer_tests(demo)
        first_steps.finish()
    for user in User.objects.filter(username__in=USERS):
        set_password(None, user, password)
