"""Someone leaves, and their open work stays in sight."""

from dataclasses import replace

import pytest

from permeability_app.models import AuditEntry
from permeability_app.workflow import drafts, guards, review
from permeability_app.workflow.records import save_record
from tests.samples import constant_head, fresh

pytestmark = pytest.mark.usefixtures("quick_pdf")


def test_requests_and_unsigned_tests_go_to_the_successor(ask, make_run, people, api_of, browser_of):
    leaver, heir = people.technician, people.supervisor
    done, signed = ask(assignee=leaver), make_run("signed")
    request, draft, waiting = (
        ask("falling_head", assignee=leaver),
        make_run(),
        make_run("submitted"),
    )
    api, url = api_of("admin"), f"people/{leaver.pk}/"
    for wrong in (
        {"hand_over_to": heir.pk},
        {"hand_over_to": people.client.pk, "is_active": False},
    ):
        reply = api.send(url, {"version": 1, **wrong}, "patch")
        assert reply.json()["errors"][0]["path"] == "hand_over_to"
    assert fresh(leaver).is_active and fresh(request).assignee == leaver

    api.send(url, {"version": 1, "is_active": False, "hand_over_to": heir.pk}, "patch")
    assert (fresh(request).assignee, fresh(done).assignee) == (heir, leaver)
    assert [fresh(run).handed_to for run in (draft, waiting, signed)] == [heir, heir, None]
    assert AuditEntry.objects.filter(action="handed_over").count() == 2
    home = browser_of("supervisor").get("/").context
    assert (list(home["to_do"]), list(home["drafts"])) == ([request], [draft])
    # The heir did not enter it, so may still sign it; and its version is the one on the phone.
    assert not guards.entered(heir, fresh(waiting)) and fresh(draft).version == draft.version
    review.recall(heir, waiting, fresh(waiting).version)


@pytest.mark.parametrize("change", ["deactivated", "made a client"])
def test_with_no_successor_nothing_is_orphaned(change, ask, make_run, site, people):
    leaver = people.technician
    request, draft = ask(assignee=leaver), make_run()
    if change == "deactivated":
        leaver.is_active = False
    else:
        leaver.role, leaver.client = "client", site.client
    save_record(people.admin, leaver)
    assert (fresh(request).assignee, fresh(draft).handed_to) == (None, people.admin)
    typed = replace(drafts.Draft.of(draft), sheet=constant_head(remarks="Finished."))
    drafts.save_draft(people.colleague, draft, draft.version, typed)


def test_the_form_says_what_is_open_and_hands_it_over(ask, people, browser_of):
    browser, url = browser_of("admin"), f"/people/{people.technician.pk}/edit/"
    assert "hand_over_to" not in browser.get(url).text
    request = ask(assignee=people.technician)
    assert "Open requests: 1. Unsigned tests: 0." in browser.get(url).text
    person = {
        "seen": 1,
        "username": "technician",
        "full_name": "The technician",
        "role": "technician",
    }
    saved = browser.post(url, person | {"hand_over_to": people.colleague.pk}, follow=True)
    assert "now belongs to The colleague" in saved.text
    assert fresh(request).assignee == people.colleague
