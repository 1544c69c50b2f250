"""How the unattended server is doing, for the status page, its banner and `tarava doctor`."""

from ...models import Lab, Vital
from . import backups, secrets, server
from .lines import Level, Line, Scene

__all__ = ["Level", "Line", "lines"]

_CHECKS = (
    backups.backups,
    server.disk,
    server.worker,
    server.mail,
    secrets.seal,
    secrets.secret_key,
    server.clock,
    server.public_address,
)


def lines(lab: Lab, is_served: bool = True) -> list[Line]:
    """It only reads. A server that is not running is not blamed for what it has not done."""
    scene = Scene(lab, Vital.objects.in_bulk(), is_served)
    return [check(scene) for check in _CHECKS]
