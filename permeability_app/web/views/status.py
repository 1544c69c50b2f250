"""The status page, with the backup settings and the test message."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from ...models import Job, Lab
from ...workflow import status
from ...workflow.jobs import enqueue
from ...workflow.trial_mail import send_test_mail
from .. import banner
from ..forms.status import BackupForm, TrialMailForm
from ..requests import Request, refusals_on


def show(request: Request) -> HttpResponse:
    action = request.POST.get("action")
    if action == "back_up":
        waiting = Job.objects.filter(kind="backup", state=Job.State.WAITING).first()
        return redirect(waiting or enqueue("backup", request.user))
    backups = BackupForm(request.POST if action == "save" else None, instance=Lab.objects.get())
    if backups.store(request.user):
        messages.success(request, _("Saved."))
        return _to_the_top()
    mail = TrialMailForm(
        request.POST if action == "mail" else None, initial={"address": request.user.email}
    )
    if mail.is_valid():
        with refusals_on(mail):
            send_test_mail(request.user, mail.cleaned_data["address"])
            messages.success(request, _("The mail server accepted the test message."))
            return _to_the_top()
    lines = status.lines(request.lab)
    banner.keep(request.lab, lines)
    context = {
        "lines": sorted(lines, key=lambda line: line.level != status.Level.FAULT),
        "backups": backups,
        "mail": mail if settings.SENDS_MAIL else None,
    }
    return render(request, "status/page.html", context)


def _to_the_top() -> HttpResponse:
    """Each form's address names its own place on the page, which a plain redirect would keep."""
    return redirect(reverse("status") + "#main")
