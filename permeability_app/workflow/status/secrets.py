"""Whether the seal can sign, and the secret key still opens what was stored under it."""

from cryptography.fernet import InvalidToken
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from ...language.dates import date_in_words
from ...language.script import listed
from ...models import SealKey, User
from ..encryption import decrypt
from ..keys import WARN_BEFORE_EXPIRY, credentials_of
from ..refusals import CannotIssue
from .lines import Level, Line, Scene


def seal(_scene: Scene) -> Line:
    return Line("seal", gettext_lazy("Seal"), *_seal_state(SealKey.objects.first()))


def _seal_state(key: SealKey | None) -> tuple[Level, str]:
    if not key:
        return Level.OK, _("Tarava will make a key when the first report is signed.")
    try:
        credentials_of(key)
    except (CannotIssue, ValueError) as error:
        reason = str(error) if isinstance(error, CannotIssue) else _("The seal's key is damaged.")
        message = _("No report can be signed. %(reason)s Change the key on the Seal page.")
        return Level.FAULT, message % {"reason": reason}
    day = {"day": date_in_words(timezone.localdate(key.expires_at))}
    if key.expires_at - timezone.now() <= WARN_BEFORE_EXPIRY:
        message = _(
            "The seal's certificate expires on %(day)s, and no report can be signed after that. "
            "Change the key on the Seal page before then."
        )
        return Level.FAULT, message % day
    return Level.OK, _("The seal's certificate is valid until %(day)s.") % day


def secret_key(_scene: Scene) -> Line:
    title, key = gettext_lazy("Secret key"), SealKey.objects.first()
    with_codes = User.objects.filter(is_active=True).exclude(code_secret="").order_by("pk")
    locked_out = [str(user) for user in with_codes if not _opens(user.code_secret)]
    is_seal_lost = key is not None and not _opens(key.private_key)
    if not (locked_out or is_seal_lost):
        return Line("secret_key", title, Level.OK, _("The secret key is in place."))
    sentences = [
        _(
            "The secret key has been lost or changed. Put back the earlier secret-key file in the "
            "data folder, or the earlier TARAVA_SECRET_KEY, and restart Tarava."
        )
    ]
    if is_seal_lost:
        sentences.append(_("If you cannot, change the key on the Seal page."))
    if locked_out:
        message = _(
            "These people cannot sign in until the key is back, or you turn off their sign-in "
            "codes: %(names)s."
        )
        sentences.append(message % {"names": listed(locked_out)})
    return Line("secret_key", title, Level.FAULT, " ".join(sentences))


def _opens(stored: str) -> bool:
    try:
        decrypt(stored)
    except InvalidToken:
        return False
    return True
