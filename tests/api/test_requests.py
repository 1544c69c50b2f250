"""Requests through the API, by the names of its contract."""

import pytest

from tests.samples import PASSWORD, constant_head, pdf_pages


@pytest.mark.usefixtures("quick_pdf")
def test_a_request_is_taken_up_by_a_new_run_and_ends_reported(site, people, api_of, work):
    technician, supervisor = api_of("technician"), api_of("supervisor")
    wanted = {"sample": site.sample.pk, "kind": "constant_head", "due": "2020-01-03"}
    made = technician.send("requests/", wanted | {"assignee": people.colleague.pk})
    assert (made.status_code, made.json()["borehole"]) == (201, site.borehole.pk)

    def listed(query=""):
        found = technician.read(f"requests/?project={site.project.pk}{query}")["results"]
        return [(request["state"], request["is_late"]) for request in found]

    assert listed() == listed("&is_late=true") == [("requested", True)]
    draft = {"project": site.project.pk, "sample": site.sample.pk, "sheet": constant_head()}
    run = technician.send("runs/", draft).json()["id"]
    assert listed() == [("in_progress", True)]
    assert technician.send(f"requests/{made.json()['id']}/start/").json()["id"] == run
    technician.send(f"runs/{run}/submit/", {"version": 1})
    supervisor.send(f"runs/{run}/approve/", {"version": 2})
    assert (
        listed() == [("submitted", True)] and supervisor.read("runs/?approved=true")["count"] == 1
    )
    supervisor.send("runs/sign-many/", {"password": PASSWORD, "runs": [{"id": run, "version": 2}]})
    work()
    assert listed() == listed("&is_late=false") == [("reported", False)]


def test_a_request_is_changed_cancelled_and_reopened(site, api_of):
    api = api_of("technician")
    section = {"borehole": site.borehole.pk, "kind": "lugeon", "top": "1000 cm", "bottom": 15}
    url = f"requests/{api.send('requests/', section).json()['id']}/"
    changed = api.send(url, {"version": 1, "due": "1409/10/13"}, "patch").json()
    assert (changed["due"], changed["top"], changed["is_late"]) == ("2031-01-03", 10, False)
    assert api.send(url, {"version": 1, "due": None}, "patch").status_code == 409
    assert (
        api.send(f"{url}cancel/", {"version": 2, "reason": "No need."}).json()["state"]
        == "cancelled"
    )
    assert api.send(f"{url}start/").status_code == 409
    assert api.send(f"{url}reopen/", {"version": 3}).json()["state"] == "requested"
    assert api.read(f"{url}history/")["count"] == 4


def test_a_faulty_request_names_its_field(site, people, api_of):
    api, sound = api_of("technician"), {"sample": site.sample.pk, "kind": "falling_head"}
    for sent, path in (
        ({"kind": "falling_head"}, "sample"),
        ({"kind": "lugeon"}, "borehole"),
        (sound | {"kind": "seepage"}, "kind"),
        (sound | {"due": "Friday"}, "due"),
        (sound | {"assignee": people.client.pk}, "assignee"),
        (sound | {"state": "reported"}, "state"),
    ):
        reply = api.send("requests/", sent)
        assert (reply.status_code, reply.json()["errors"][0]["path"]) == (400, path)
    assert api_of("client").send("requests/", sound).status_code == 404


def test_labels_for_a_label_printer(site, api_of):
    api, url = api_of("technician"), f"projects/{site.project.pk}/labels/"
    reply = api.send(url, {"samples": [site.sample.pk], "stock": "roll"})
    assert pdf_pages(reply.content) == ["P-1 BH-1 S-1 3 m"]
    assert api.send(url, {"samples": [site.sample.pk + 1]}).status_code == 400


def test_only_a_request_without_a_test_can_be_deleted(ask, make_run, api_of, browser_of):
    started, _run, *mistakes = ask(), make_run(), ask(), ask("falling_head")
    api, browser = api_of("technician"), browser_of("technician")
    refused = browser.post("/requests/", {"delete": "1", "requests": [mistakes[0].pk, started.pk]})
    assert "cannot be deleted" in refused.text and api.read("requests/")["count"] == 3
    browser.post("/requests/", {"delete": "1", "requests": [mistakes[0].pk]})
    for request, status in ((mistakes[1], 204), (started, 409)):
        assert api.delete(f"/api/v1/requests/{request.pk}/?version=1").status_code == status
    assert [request["id"] for request in api.read("requests/")["results"]] == [started.pk]
    assert browser_of("admin").get("/log/").text.count("Deleted") == 2
