"""Sign-in codes from an authenticator app (TOTP, RFC 6238)."""

import hmac
import time

from cryptography.fernet import InvalidToken
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.utils.translation import gettext as _

from ..language.letters import fold
from ..models import User
from . import attempts, guards, recovery_codes
from .audit import Action, changing, log
from .encryption import decrypt, encrypt
from .refusals import WrongPassword

STEP = 30  # seconds


def generator(secret: bytes) -> TOTP:
    return TOTP(secret, 6, SHA1(), STEP)


def turn_on(user: User, secret: bytes, code: str) -> list[str]:
    """Gives the recovery codes, which cannot be read again."""
    step = _step_of(secret, code)
    with changing():
        user.code_secret, user.last_code_step = encrypt(secret), step
        user.save(update_fields=["code_secret", "last_code_step"])
        log(user, Action.CODES_ON, user)
        return recovery_codes.issue(user)


@changing()
def turn_off(actor: User | None, user: User) -> None:
    if actor != user:
        guards.enforce(guards.against_administering(actor))
    user.code_secret, user.recovery_codes = "", []
    user.save(update_fields=["code_secret", "recovery_codes"])
    log(actor, Action.CODES_OFF, user)


def confirm_code(user: User, code: str) -> None:
    """Takes the app's code or a recovery code. Guesses at either are counted together."""
    attempts.count_guess(f"code {user.pk}")
    if recovery_codes.looks_like_one(code):
        recovery_codes.use(user, code)
    else:
        _use_app_code(user, code)
    attempts.forget(f"code {user.pk}")


def can_check_app(user: User) -> bool:
    """False once the secret key that their app's secret was stored under has been lost."""
    try:
        decrypt(user.code_secret)
    except InvalidToken:
        return False
    return True


def _use_app_code(user: User, code: str) -> None:
    if not can_check_app(user):
        message = _(
            "The server can no longer check the codes from your app. Enter a recovery code, or ask "
            "an administrator to turn your sign-in codes off."
        )
        raise WrongPassword(message, "code")
    step = _step_of(decrypt(user.code_secret), code)
    if not User.objects.filter(pk=user.pk, last_code_step__lt=step).update(last_code_step=step):
        raise WrongPassword(_("This code has been used. Wait for the next one."), "code")


def _step_of(secret: bytes, code: str) -> int:
    """One step either way is allowed, for a phone's clock and a slow thumb."""
    typed, now = fold(code).replace(" ", "").encode(), int(time.time() // STEP)
    for step in (now, now - 1, now + 1):
        if hmac.compare_digest(generator(secret).generate(step * STEP), typed):
            return step
    raise WrongPassword(_("The code is wrong. Check the phone's clock."), "code")
