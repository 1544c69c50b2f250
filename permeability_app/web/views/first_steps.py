"""The first-steps list: where each step is done, and the two choices that it offers."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from ...models import Lab, Project
from ...workflow import first_steps
from ..requests import Request


def addresses() -> dict[str, str]:
    """A form that is opened with `first` goes on to the next step when it is saved."""
    client = Project.objects.values_list("client", flat=True).first()
    person = reverse("user_new")
    return {
        "signer": f"{person}?first=1&role=supervisor",
        "project": f"{reverse('project_new')}?first=1",
        "client": f"{person}?first=1&client={client}" if client else "",
    }


def next_address() -> str:
    done = first_steps.progress(Lab.current())
    left = (address for step, address in addresses().items() if done and not getattr(done, step))
    return next(left, "") or reverse("home")


def choose(request: Request) -> HttpResponse:
    if request.POST.get("do") == "alone":
        first_steps.work_alone(request.user)
        message = _(
            "You can now sign your own tests. Each report will say that nobody else checked it."
        )
        messages.success(request, message)
    elif request.POST.get("do") == "hide":
        first_steps.finish()
    return redirect("home")
