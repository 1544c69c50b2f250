"""A signer's way through the waiting tests. `?queue=` holds a project's id, or "all"."""

from dataclasses import dataclass

from django.urls import reverse

from ..models import TestRun, User
from ..workflow import approvals
from .requests import Request, whole_number


@dataclass(frozen=True)
class Queue:
    signer: User
    project: int | None = None

    @classmethod
    def of(cls, request: Request) -> "Queue | None":
        if "queue" not in request.GET or not request.user.can_sign:
            return None
        return cls(request.user, whole_number(request.GET["queue"]))

    @property
    def query(self) -> str:
        return f"?queue={self.project or 'all'}"

    def address_after(self, run: TestRun | None) -> str:
        following = approvals.next_to_review(self.signer, run, self.project)
        return (following.get_absolute_url() if following else reverse("signing")) + self.query

    def around(self, run: TestRun) -> dict[str, object]:
        """What the review page says about the queue."""
        waiting = approvals.waiting(self.signer, self.project)
        approved = dict(waiting.values_list("pk", "is_approved"))  # type: ignore[misc]
        order = list(approved)
        place = order.index(run.pk) if run.pk in approved else None
        return {
            "query": self.query,
            "number": None if place is None else place + 1,
            "total": len(order),
            "reviewed": sum(approved.values()),
            "is_reviewed": approved.get(run.pk, False),
            "previous": order[place - 1] if place else None,
        }
