import pytest
from django.test import Client

from permeability_app.workflow.accounts import issue_token
from tests.samples import PASSWORD, TABLE_3_K

pytestmark = pytest.mark.usefixtures("quick_pdf")


def api(user):
    return Client(headers={"Authorization": f"Token {issue_token(None, user)}"})


def test_list_sign_and_download(make_run, people):
    make_run("draft"), make_run("submitted")
    supervisor, client = api(people.supervisor), api(people.client)
    (run,) = supervisor.get("/api/v1/runs/?status=submitted").json()["results"]
    assert (run["kind"], run["status"]) == ("constant_head", "submitted")
    assert run["result"]["k20"] == pytest.approx(TABLE_3_K, rel=1e-5)
    url = f"/api/v1/runs/{run['id']}/"
    assert supervisor.get(url + "report/").status_code == 404
    assert client.get("/api/v1/runs/").json()["count"] == 0

    signed = supervisor.post(
        url + "sign/", {"password": PASSWORD, "version": run["version"]}, "application/json"
    )
    assert (signed.status_code, signed.json()["status"]) == (200, "signed")
    report = client.get(url + "report/", headers={"Accept": "application/pdf"})
    assert report["Content-Type"] == "application/pdf" and report.content.startswith(b"%PDF")
    assert signed.json()["report_number"] in report["Content-Disposition"]


@pytest.mark.parametrize(
    ("who", "body", "status", "path"),
    [
        ("supervisor", {"password": "no", "version": 2}, 403, "password"),
        ("supervisor", {"password": PASSWORD, "version": 1}, 409, "version"),
        ("supervisor", {"password": PASSWORD}, 400, "version"),
        ("supervisor", "{", 400, ""),
        ("colleague", {"password": PASSWORD, "version": 2}, 403, ""),
        ("client", {"password": PASSWORD, "version": 2}, 404, ""),
    ],
)
def test_refusals_name_their_field(make_run, people, who, body, status, path):
    url = f"/api/v1/runs/{make_run('submitted').pk}/sign/"
    response = api(getattr(people, who)).post(url, body, "application/json")
    assert response.status_code == status
    assert [error["path"] for error in response.json()["errors"]] == [path]


def test_lists_are_paged_and_a_bad_filter_is_refused(make_run, people):
    make_run(), make_run()
    page = api(people.technician).get("/api/v1/runs/?page_size=1").json()
    assert (page["count"], len(page["results"]), bool(page["next"])) == (2, 1, True)
    assert (
        api(people.technician).get("/api/v1/runs/?status=sent").json()["errors"][0]["path"]
        == "status"
    )
