"""Codes kept on paper, each of which can stand in once for the authenticator app's.

They are digits, so a phone's number pad and a Persian keyboard can both type them. Their digests do
not depend on the secret key, so they still work when that key has been lost.
"""

import hashlib
import re
import secrets

from django.utils.translation import gettext as _

from ..language.letters import fold
from ..models import User
from .audit import Action, changing, log
from .refusals import Refused, WrongPassword

COUNT = 10
LENGTH = 20  # 66 bits: too many to try against a leaked digest, so a quick hash will do


@changing()
def issue(user: User) -> list[str]:
    """New codes, as they are shown. Any earlier ones stop working."""
    if not User.objects.get(pk=user.pk).code_secret:
        raise Refused(_("Sign-in codes are off."))
    codes = [f"{secrets.randbelow(10**LENGTH):0{LENGTH}}" for _place in range(COUNT)]
    user.recovery_codes = [_digest(user, code) for code in codes]
    user.save(update_fields=["recovery_codes"])
    log(user, Action.RECOVERY_ISSUED, user)
    return ["-".join(re.findall(".{5}", code)) for code in codes]


def looks_like_one(typed: str) -> bool:
    """By its length alone, so that one with a digit missing gets the right refusal."""
    return len(_digits(typed)) > LENGTH // 2


@changing()
def use(user: User, typed: str) -> None:
    """The caller counts the guess."""
    user.refresh_from_db(fields=["recovery_codes"])
    if (digest := _digest(user, _digits(typed))) not in user.recovery_codes:
        raise WrongPassword(_("This recovery code is wrong or has already been used."), "code")
    user.recovery_codes.remove(digest)
    user.save(update_fields=["recovery_codes"])
    log(user, Action.RECOVERY_USED, user)


def _digits(typed: str) -> str:
    return re.sub("[^0-9]", "", fold(typed))


def _digest(user: User, code: str) -> str:
    return hashlib.sha256(f"{user.pk} {code}".encode()).hexdigest()
