"""A test message, sent while the administrator waits, so that a failure can be explained."""

import smtplib
import ssl

from django.conf import settings
from django.core.mail import EmailMessage
from django.utils.translation import gettext as _

from ..language.script import isolated
from ..models import User, Vital
from . import guards
from .refusals import Invalid, Refused
from .vitals import TEST_MAIL


def send_test_mail(actor: User, address: str) -> None:
    guards.enforce(guards.against_administering(actor))
    if not settings.SENDS_MAIL:
        raise Refused(_("Mail is not set up on this server."))
    body = _("If you can read this, Tarava can send mail.")
    try:
        EmailMessage(_("Test message from Tarava"), body, to=[address]).send()
    except smtplib.SMTPRecipientsRefused:
        raise Invalid(_("The mail server refused this address."), "address") from None
    except (OSError, ValueError) as error:
        raise Refused(_explained(error)) from None
    Vital.note(TEST_MAIL)


def _explained(error: Exception) -> str:
    """In our own words: the server's may repeat what it was sent, the password included."""
    if isinstance(error, smtplib.SMTPAuthenticationError | UnicodeError):
        message = _("%(server)s refused the user name or password in TARAVA_SMTP_URL.")
    elif isinstance(error, smtplib.SMTPSenderRefused):
        message = _(
            "%(server)s refused the sender. Check TARAVA_MAIL_FROM, and whether the server needs "
            "a user name and password."
        )
    elif isinstance(error, ssl.SSLCertVerificationError):
        message = _("The certificate of %(server)s is not trusted, so nothing was sent to it.")
    elif isinstance(error, ssl.SSLError | smtplib.SMTPNotSupportedError):
        message = _(
            "%(server)s does not offer the encryption or sign-in that TARAVA_SMTP_URL asks for. "
            "Check its scheme and port."
        )
    elif isinstance(error, smtplib.SMTPResponseException):
        message = _("%(server)s refused the message. Ask whoever runs that mail server.")
    else:
        message = _("%(server)s does not answer. Check TARAVA_SMTP_URL and the network.")
    return message % {"server": isolated(f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}")}
