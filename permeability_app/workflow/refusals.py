"""Why a change was not made. Each carries a translated reason and the HTTP status that fits."""

from django.utils.translation import gettext as _


class Refused(Exception):
    status = 409
    path = ""

    def __init__(self, reason: str, path: str | None = None) -> None:
        super().__init__(reason)
        if path is not None:
            self.path = path


class Invalid(Refused):
    status = 400


class NotAllowed(Refused):
    status = 403


class Stale(Refused):
    path = "version"

    def __init__(self) -> None:
        super().__init__(_("Someone changed this after you opened it. Look at it again first."))


class WrongPassword(NotAllowed):
    path = "password"


class CannotIssue(Refused):
    status = 503
    is_of_one_report = False  # otherwise every other signature would fail in the same way


class CannotRender(CannotIssue):
    is_of_one_report = True


class NumberTaken(Refused):
    def __init__(self) -> None:
        super().__init__(_("Many reports are being signed just now. Try again."))


class TooManyAttempts(Refused):
    status = 429
    path = "password"


class Busy(Refused):
    status = 503
