import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from permeability_app.models import Borehole, Client, TestRun
from tests.samples import PASSWORD, TABLE_3_K, constant_head, trial

pytestmark = pytest.mark.usefixtures("quick_pdf")


def refused(response):
    return response.status_code, [each["path"] for each in response.json()["errors"]]


def test_a_program_takes_a_test_from_nothing_to_a_package(api_of, work):
    technician, supervisor = api_of("technician"), api_of("supervisor")

    def made(path, **body):
        response = technician.send(path, body)
        assert response.status_code in (201, 202), response.json()
        return response.json()["id"]

    project = made(
        "projects/", client=made("clients/", name="New"), code="P-9", name="Weir", language="fa"
    )
    hole = made("boreholes/", project=project, name="BH-9", strata=[{"top": 0, "base": "250 cm"}])
    assert technician.read(f"boreholes/{hole}/")["strata"][0]["base"] == 2.5
    sample = made("samples/", borehole=hole, name="S", depth="۱٫۵", sampled_on="1403/05/12")
    assert (
        technician.read(f"samples/?project={project}")["results"][0]["sampled_on"] == "2024-08-02"
    )
    run = f"runs/{made('runs/', project=project, sample=sample, sheet={'kind': 'constant_head'})}/"
    assert refused(technician.send(run + "submit/", {"version": 1}))[0] == 400
    assert (
        technician.send(run, {"version": 1, "sheet": constant_head()}, "patch").json()["version"]
        == 2
    )
    for who, step, body, status in (
        (technician, "submit", {}, "submitted"),
        (supervisor, "return", {"comment": "Look again"}, "draft"),
        (technician, "submit", {}, "submitted"),
        (supervisor, "sign", {"password": PASSWORD}, "signed"),
    ):
        reply = who.send(f"{run}{step}/", {"version": who.read(run)["version"], **body})
        assert reply.json()["status"] == status
    (line,) = technician.read(f"projects/{project}/results/")["results"]
    assert (line["top"], line["k"]) == (1.5, pytest.approx(TABLE_3_K, rel=1e-5))
    summary = made("runs/compile/", kind="project_summary", project=project)
    assert technician.read(f"runs/{summary}/")["result"]["ranges"][0]["count"] == 1
    job = made(f"projects/{project}/exports/", format="csv")
    work()
    assert line["number"].encode() in technician.get(f"/api/v1/jobs/{job}/file/").getvalue()
    assert technician.read(run + "history/")["results"][0]["action"] == "signed"


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"name": "bh-۱"}, "name"),
        ({"inclinaton": 45}, "inclinaton"),
        ({"depth": "1,250"}, "depth"),
        ({"project": 10**30}, "project"),
        ({"is_dry": True, "water_table": 2}, "is_dry"),
        ({"strata": [{"top": 0, "base": 5}, {"top": 4, "base": 6}]}, "strata.1.top"),
        ({"strata": [{"top": 3, "base": 1}]}, "strata.0.base"),
    ],
)
def test_a_refusal_names_the_field(body, path, site, api_of):
    response = api_of("technician").send(
        "boreholes/", {"project": site.project.pk, "name": "B", **body}
    )
    assert refused(response) == (400, [path])
    assert Borehole.objects.count() == 1


def test_a_change_or_a_deletion_needs_the_version_last_seen(site, api_of):
    api, url = api_of("technician"), f"samples/{site.sample.pk}/"
    assert refused(api.send(url, {"name": "S-2"}, "patch")) == (400, ["version"])
    assert api.send(url, {"name": "S-2", "version": 1}, "patch").json()["description"] == "Sand"
    assert refused(api.send(url, {"name": "S-3", "version": 1}, "patch")) == (409, ["version"])
    assert api.delete(f"/api/v1/{url}?version=1").status_code == 409
    assert api.delete(f"/api/v1/{url}?version=2").status_code == 204


def test_a_client_can_change_nothing(site, api_of):
    api, url = api_of("client"), f"projects/{site.project.pk}/"
    for method, path in (("patch", url), ("delete", url), ("post", "projects/"), ("post", "runs/")):
        assert api.send(path, {"version": 1, "name": "Mine"}, method).status_code == 404


def test_a_creation_sent_twice_happens_once(site, api_of):
    api, headers = api_of("technician"), {"Idempotency-Key": "one"}
    body = {"project": site.project.pk, "sheet": constant_head()}
    first, second = (api.send("runs/", body, headers=headers) for _twice in range(2))
    assert (second.status_code, second.json()) == (201, first.json())
    assert TestRun.objects.count() == 1
    assert refused(api.send("clients/", {"name": "C"}, headers=headers)) == (
        400,
        ["Idempotency-Key"],
    )
    assert not Client.objects.filter(name="C").exists()


def test_reducing_and_reading_a_table_save_nothing(api_of):
    api = api_of("technician")
    file = SimpleUploadedFile("t.csv", b"Head (cm),Water,Time (s),T (C)\n590,500,60,20")
    form = {"kind": "constant_head", "into": "trials", "columns": "B=volume:mL", "file": file}
    rows = api.post("/api/v1/sheets/table/", form).json()["rows"]
    assert api.send("sheets/reduce/", constant_head(trials=rows)).json()["k20"] == pytest.approx(
        TABLE_3_K, rel=1e-5
    )
    assert refused(api.send("sheets/reduce/", constant_head(trials=[trial(head="x")]))) == (
        400,
        ["trials.0.head"],
    )
    assert not TestRun.objects.exists()
