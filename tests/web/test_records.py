import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from permeability_app.models import AuditEntry, Borehole, Client, Lab, Sample, User


def borehole_form(site, *strata, **changes):
    form = {"project": site.project.pk, "name": "BH-2", "inclination": "90"}
    form |= {"strata-TOTAL_FORMS": len(strata), "strata-INITIAL_FORMS": changes.pop("stored", 0)}
    for index, stratum in enumerate(strata):
        names = (f"strata-{index}-{name}" for name in ("top", "base", "description"))
        form |= dict(zip(names, stratum, strict=True))
    return form | changes


def errors(response):
    return response.context["form"].errors


def test_a_borehole_is_read_by_the_one_reader_and_logged(site, browser_of):
    strata = (("۲/۵", "10 ft", "Sand"), ("0", "2,5", "Clay"), ("", "", ""))
    form = borehole_form(site, *strata, water_table="۱۲,۵", ground_level="0")
    assert browser_of("technician").post("/boreholes/new/", form).status_code == 302
    hole = Borehole.objects.get(name="BH-2")
    assert (hole.water_table, hole.ground_level) == (12.5, 0)
    assert list(hole.strata.values_list("top", "base")) == [(0, 2.5), (2.5, 3.048)]
    assert {
        "path": "water_table",
        "before": None,
        "after": 12.5,
    } in AuditEntry.objects.get().changes


def test_an_emptied_stratum_is_removed_and_an_untouched_form_logs_nothing(site, browser_of):
    browser, url = browser_of("technician"), f"/boreholes/{site.borehole.pk}/edit/"
    browser.post(url, borehole_form(site, ("0", "1", "Clay"), ("1", "2", "Sand"), seen=1))
    for _ in range(2):
        seen = Borehole.objects.get().version
        browser.post(
            url, borehole_form(site, ("", "", ""), ("1", "2", "Sand"), seen=seen, stored=2)
        )
    assert [str(each) for each in site.borehole.strata.all()] == ["Sand"]
    assert AuditEntry.objects.count() == 2
    assert "Clay" in browser.get(f"/boreholes/{site.borehole.pk}/history/").text


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"name": "bh-۱"}, "name"),
        ({"depth": "1,250"}, "depth"),
        ({"inclination": "120"}, "inclination"),
        ({"water_table": "0", "is_dry": "on"}, "is_dry"),
    ],
)
def test_a_fault_is_named_and_what_was_typed_stays(site, browser_of, changes, field):
    form = borehole_form(site, ("0", "2", "Keep me"), **changes)
    response = browser_of("technician").post("/boreholes/new/", form)
    assert list(errors(response)) == [field]
    assert "Keep me" in response.text and f'value="{next(iter(changes.values()))}"' in response.text
    assert Borehole.objects.count() == 1


def test_strata_may_not_overlap(site, browser_of):
    form = borehole_form(site, ("0", "3", "Clay"), ("2", "4", "Sand"))
    assert "overlaps" in browser_of("technician").post("/boreholes/new/", form).text


def test_a_stale_edit_shows_the_other_change_and_can_then_be_saved(site, browser_of):
    url = f"/clients/{site.client.pk}/edit/"
    browser_of("colleague").post(url, {"name": "Theirs", "seen": 1})
    response = browser_of("technician").post(url, {"name": "Mine", "seen": 1})
    assert "Name: Theirs" in response.text and 'value="Mine"' in response.text
    assert Client.objects.get(pk=site.client.pk).name == "Theirs"
    browser_of("technician").post(
        url, {"name": "Mine", "seen": response.context["form"]["seen"].value()}
    )
    assert Client.objects.get(pk=site.client.pk).name == "Mine"


def test_a_project_with_reports_keeps_its_client(quick_pdf, make_run, site, people, browser_of):
    make_run("signed")
    form = {
        "client": people.other_client.client_id,
        "code": "P-1",
        "name": "D",
        "language": "en",
        "seen": 1,
    }
    assert list(errors(browser_of("admin").post(f"/projects/{site.project.pk}/edit/", form))) == [
        "client"
    ]


def test_only_an_unused_record_is_deleted(make_run, site, browser_of):
    make_run()
    spare = Sample.objects.create(borehole=site.borehole, name="Spare", depth=1)
    for sample in (site.sample, spare):
        browser_of("technician").post(f"/samples/{sample.pk}/delete/", {"version": 1})
    assert list(Sample.objects.all()) == [site.sample]
    assert list(AuditEntry.objects.filter(action="deleted").values_list("record_name")) == [
        ("Spare",)
    ]


@pytest.mark.parametrize(
    ("url", "found"),
    [
        ("/samples/?q=كف+bh-۱", True),
        ("/samples/?q=کف+bh-2", False),
        ("/samples/?q=%25", False),
        ("/tests/?q=owner+كف", True),
        ("/tests/?kind=falling_head", False),
    ],
)
def test_search_folds_spelling(make_run, site, browser_of, url, found):
    site.sample.name = "کف پی"
    site.sample.save()
    make_run()
    assert ("کف پی" in browser_of("technician").get(url).text) == found


@pytest.mark.parametrize("url", ["/", "/tests/", "/samples/", "/log/"])
def test_lists_ask_the_same_number_of_queries_however_long(
    quick_pdf, make_run, site, browser_of, url
):
    counts, browser = [], browser_of("admin" if url == "/log/" else "supervisor")
    for name in "ab":
        Sample.objects.create(borehole=site.borehole, name=name, depth=1)
        make_run("submitted"), make_run("signed")
        with CaptureQueriesContext(connection) as queries:
            assert browser.get(url).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"role": "client"}, "client"),
        ({"username": "TECHNICIAN"}, "username"),
        ({"also_signs": "on"}, "also_signs"),
    ],
)
def test_a_person_is_checked(browser_of, changes, field):
    form = {"full_name": "New", "username": "new", "role": "technician", **changes}
    assert list(errors(browser_of("admin").post("/people/new/", form))) == [field]


def test_an_administrator_cannot_lock_themself_out(people, browser_of):
    form = {
        "full_name": "A",
        "username": "admin",
        "role": "technician",
        "is_active": "on",
        "seen": 1,
    }
    assert list(errors(browser_of("admin").post(f"/people/{people.admin.pk}/edit/", form))) == [
        "role"
    ]
    assert User.objects.get(pk=people.admin.pk).is_admin


def test_a_logo_is_redrawn_and_anything_else_is_refused(browser_of):
    form = {
        "name": "L",
        "language": "en",
        "time_zone": "UTC",
        "digits": "latin",
        "date_order": "dmy",
    }
    form |= {"report_prefix": "R", "seen": 1}
    fake = io.BytesIO(b"<svg onload='x'/>")
    assert list(errors(browser_of("admin").post("/lab/", form | {"new_logo": fake}))) == [
        "new_logo"
    ]
    photo = io.BytesIO()
    Image.new("RGB", (3000, 1000)).save(photo, "JPEG")
    photo.seek(0)
    browser_of("admin").post("/lab/", form | {"new_logo": photo})
    logo = Image.open(io.BytesIO(bytes(Lab.objects.get().logo)))
    assert (logo.format, logo.size) == ("PNG", (900, 300))
