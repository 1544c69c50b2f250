"""A project's progress, My work, the board and the labels."""

import io
import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from permeability_app.models import Borehole, Project, Sample, TestRequest, TestRun
from permeability_app.plots import project_summary
from permeability_app.reports import labels
from permeability_app.workflow import attachments, board, drafts, review, signing
from tests.samples import constant_head, fresh, pdf_pages, trial

quick = pytest.mark.usefixtures("quick_pdf")


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def words(response):
    return " ".join(re.sub(r"<[^>]+>|[\u2066-\u2069]", "", response.text).split())


def ticks(*samples):
    return [f"{sample.borehole_id}:{sample.pk}::" for sample in samples]


@pytest.fixture
def samples(site):
    more = [
        Sample.objects.create(borehole=site.borehole, name=f"S-{n}", depth=3 * n) for n in (2, 3)
    ]
    return [site.sample, *more]


@quick
def test_a_project_opens_on_its_progress_and_the_client_sees_no_unsigned_value(
    ask, make_run, site, samples, people, browser_of
):
    ask(), make_run("signed")
    (
        ask(due=in_days(-1), assignee=people.colleague),
        make_run("submitted", constant_head(trials=[trial(volume="1000 cm3")])),
    )
    (
        ask(sample=samples[1], due=in_days(-2)),
        ask("lugeon", borehole=site.borehole, top=10, bottom=15),
    )
    samples[2].unsuitable_reason = "It had dried out."
    samples[2].save()
    staff, client = (
        words(browser_of(name).get(f"/projects/{site.project.pk}/"))
        for name in ("technician", "client")
    )
    for page in (staff, client):
        assert "1 of 4 reported, 2 late" in page and "It had dried out." in page
        assert "1.42 × 10−3 cm/s" in page and "10–15 m" in page and "2.83" not in page
    assert "The colleague" in staff and "The colleague" not in client


def test_ticked_samples_are_requested_once_and_can_be_assigned(site, samples, people, browser_of):
    browser, url = browser_of("supervisor"), f"/projects/{site.project.pk}/request/"
    samples[2].unsuitable_reason = "Too little."
    samples[2].save()
    sent = {"do": "request", "kind": "falling_head", "due": "۲۰۹۹-۰۱-۰۳"}
    browser.post(url, sent | {"places": ticks(samples[0])})
    page = words(
        browser.post(
            url, sent | {"places": [*ticks(*samples), f"{site.borehole.pk}::1:2"]}, follow=True
        )
    )
    assert "Tests requested: 1." in page and "already: BH-1 S-1." in page
    assert "were left out: BH-1 S-3." in page and "a field test a section" in page
    browser.post(
        url, {"do": "assign", "assignee": people.colleague.pk, "places": ticks(*samples[1:])}
    )
    assert [(r.sample, r.assignee, str(r.due)) for r in TestRequest.objects.all()] == [
        (samples[0], None, "2099-01-03"),
        (samples[1], people.colleague, "2099-01-03"),
    ]


@pytest.mark.parametrize(
    ("sent", "said"),
    [
        ({"kind": ""}, "Choose the test to request."),
        ({"due": "Friday"}, "Write the date with its full year"),
        ({"due": "2020-01-03"}, "3 January 2020 has passed already."),
        ({"kind": "lugeon"}, "Lugeon is a field test"),
        ({"do": "assign"}, "Choose a person, or enter a due date."),
        ({"do": "assign", "due": "2099-01-03"}, "have no open request"),
    ],
)
def test_a_mistake_is_named_and_the_ticks_stay(sent, said, site, browser_of):
    sent = {"do": "request", "kind": "falling_head", "places": ticks(site.sample)} | sent
    page = browser_of("technician").post(f"/projects/{site.project.pk}/request/", sent)
    assert said in words(page) and re.search(r'name="places"[^>]+checked', page.text)
    assert not TestRequest.objects.exists()


def test_ticks_from_elsewhere_or_nowhere_request_nothing(site, browser_of):
    other = Project.objects.create(client=site.client, code="P-2", name="Weir", language="en")
    Sample.objects.create(
        borehole=Borehole.objects.create(project=other, name="W"), name="1", depth=1
    )
    for place in (*ticks(site.sample), "x", "1::nan:inf", "::::"):
        page = browser_of("technician").post(
            f"/projects/{other.pk}/request/", {"kind": "falling_head", "places": place}
        )
        assert "Tick at least one sample or section." in page.text
    assert not TestRequest.objects.exists()


def test_a_borehole_is_divided_into_sections_to_tick(site, browser_of):
    browser, url = browser_of("technician"), f"/boreholes/{site.borehole.pk}/request/"
    page = browser.get(url, {"top": "۳٫۱", "bottom": "10", "length": "300 cm"}).text
    *sections, whole = re.findall(r'name="places"\s+value="([^"]+)"', page)
    browser.post(url, {"kind": "lugeon", "places": [*sections, whole]})
    assert list(TestRequest.objects.values_list("top", "bottom")) == [
        (3.1, 6.1),
        (6.1, 9.1),
        (9.1, 10),
        (None, None),
    ]
    assert "over 100 sections" in browser.get(url, {"top": 0, "bottom": 500, "length": 1}).text


def test_my_work_puts_what_is_due_first_and_goes_from_one_test_to_the_next(
    ask, samples, people, browser_of
):
    me, browser = people.technician, browser_of("technician")
    undated, later, first = (
        ask(sample=s, assignee=me, due=due)
        for s, due in zip(samples, (None, in_days(5), in_days(-1)), strict=True)
    )
    assert list(browser.get("/").context["to_do"]) == [first, later, undated]
    page = browser.post(f"/requests/{first.pk}/start/", follow=True)
    run = page.context["run"]
    assert "Submit and start the next" in page.text
    incomplete = browser.post(f"/tests/{run.pk}/submit-and-next/", {"version": 1})
    assert incomplete["Location"] == run.get_absolute_url() and fresh(later).run is None
    drafts.save_draft(me, run, 1, drafts.Draft(constant_head(), run.borehole, run.sample))
    page = browser.post(f"/tests/{run.pk}/submit-and-next/", {"version": 2}, follow=True)
    assert fresh(first).state == "submitted" and page.context["run"] == fresh(later).run
    assert (
        page.context["run"].sheet["length"] == constant_head()["length"]
        and "Check them" in page.text
    )


def test_empty_drafts_are_hidden_but_still_take_a_phones_readings(
    make_run, site, people, browser_of
):
    me, browser, typed = people.technician, browser_of("technician"), make_run()
    empty, photographed = (drafts.start_run(me, site.project, "constant_head") for _run in range(2))
    drafts.repeat_run(me, typed)
    attachments.attach(me, photographed, "sheet.pdf", io.BytesIO(b"%PDF-"))
    home = browser.get("/")
    assert list(home.context["drafts"]) == [photographed, typed] and "not shown here: 2." in words(
        home
    )
    assert len(browser.get("/tests/?status=draft").context["page"]) == 4
    late = {"user": me.pk, "version": 1, "draft": {"sheet": constant_head()}}
    assert browser.post(f"/tests/{empty.pk}/save/", late, "application/json").status_code == 200
    assert empty in browser.get("/").context["drafts"]


def test_readings_on_a_phone_still_reach_a_draft_that_has_moved(make_run, site, people, browser_of):
    run, browser = make_run(), browser_of("technician")
    other = Project.objects.create(client=site.client, code="P-2", name="Weir", language="en")
    browser.post(f"/tests/{run.pk}/move/", {"version": 1, "project": other.pk})
    draft = drafts.Draft.of(run).as_json() | {"sheet": constant_head(remarks="From the rig.")}
    late = {"user": people.technician.pk, "version": 2, "draft": draft}
    browser.post(f"/tests/{run.pk}/save/", late, "application/json")
    run = fresh(run)
    assert (run.project, run.sample, run.sheet["remarks"]) == (other, None, "From the rig.")


@quick
def test_the_board(ask, make_run, samples, people, browser_of, api_of):
    now = timezone.now()
    for days, due in ((2, 0), (3, -1), (10, None)):
        ask(requested_at=now - timedelta(days=days), due=due if due is None else in_days(due))
        make_run("signed")
    late, free = (
        ask(sample=samples[1], due=in_days(-1), assignee=people.colleague),
        ask(sample=samples[2]),
    )
    waiting, browser = make_run("submitted"), browser_of("supervisor")
    shown = browser.get("/board/").context
    assert (shown["late"], shown["unassigned"], shown["waiting"]) == ([late], [free], [waiting])
    assert shown["workload"] == [(people.colleague, 1, 1)]
    (line,) = board.turnaround()
    assert line == pytest.approx(("constant_head", 3, 3, 10, 2, 1), abs=0.01)
    sent = {"requests": [late.pk, free.pk], "assignee": people.technician.pk, "next": "/board/"}
    assert browser.post("/requests/", sent)["Location"] == "/board/"
    figures = api_of("supervisor").read("board/")
    assert [figures[name] for name in ("late", "unassigned", "waiting", "held")] == [1, 0, 1, 0]


@quick
def test_the_pages_ask_no_more_of_the_database_as_the_work_grows(ask, site, people, browser_of):
    def add(count):
        for _sample in range(count):
            name = f"U{Sample.objects.count()}"
            sample = Sample.objects.create(borehole=site.borehole, name=name, depth=1)
            for assignee in (people.technician, people.technician, None):
                ask(sample=sample, due=in_days(-1), assignee=assignee)
            draft = drafts.Draft(constant_head(), site.borehole, sample)
            review.submit(
                people.technician, drafts.create_run(people.technician, site.project, draft), 1
            )

    def queries():
        counts = []
        for name, url in (
            ("supervisor", "/board/"),
            ("technician", "/"),
            ("client", site.project.get_absolute_url()),
            ("supervisor", site.project.get_absolute_url()),
        ):
            browser = browser_of(name)
            with CaptureQueriesContext(connection) as captured:
                browser.get(url)
            counts.append(len(captured))
        return counts

    add(1)
    few = queries()
    add(4)
    assert queries() == few


def test_a_requests_page_keeps_what_was_typed_when_it_is_refused(ask, make_run, people, browser_of):
    earlier, request, browser = make_run("submitted"), ask(), browser_of("technician")
    url = request.get_absolute_url()
    browser.post(url, {"version": 1, "instructions": "Use de-aired water."})
    stale = browser.post(url, {"version": 1, "instructions": "Use tap water."})
    assert "Someone changed this" in stale.text and "Use tap water." in stale.text
    browser.post(f"{url}use/", {"version": 2, "run": earlier.pk})
    assert "Use de-aired water." in browser.get(earlier.get_absolute_url()).text
    assert "required" in browser.post(f"{url}cancel/", {"version": 2}).text
    browser.post(f"{url}cancel/", {"version": 2, "reason": "Not needed."})
    assert "Reason for cancelling — Not needed." in words(browser.get(f"{url}history/"))
    browser.post(f"{url}reopen/", {"version": 3})
    assert fresh(request).state == "requested"


def test_a_sample_is_marked_unsuitable_and_cleared_again(ask, site, browser_of):
    request, browser, url = (
        ask(),
        browser_of("technician"),
        f"/samples/{site.sample.pk}/unsuitable/",
    )
    assert (
        "It had dried out."
        in browser.post(url, {"version": 1, "reason": "It had dried out."}, follow=True).text
    )
    browser.post(url, {"version": 2, "suitable": "1"})
    assert (fresh(site.sample).unsuitable_reason, fresh(request).state) == ("", "cancelled")


def test_labels_carry_each_samples_own_address(ask, site, samples, lab, browser_of, monkeypatch):
    lab.public_url = "https://lab.example.com"
    lab.save()
    ask("falling_head")
    coded, qr_uri = [], labels.qr_uri
    monkeypatch.setattr(labels, "qr_uri", lambda text: coded.append(text) or qr_uri(text))
    browser, sent = browser_of("technician"), {"do": "labels", "places": ticks(*samples)}
    page = browser.post(f"/projects/{site.project.pk}/request/", sent)["Location"]
    assert "only on this computer" not in browser.get(page).text
    first, second = pdf_pages(browser.get(f"{page}&stock=sheet&used=19").content)
    assert "P-1 BH-1 S-1 3 m Falling head" in first and "S-2" in first and "S-3" in second
    assert coded == [f"https://lab.example.com/samples/{sample.pk}/" for sample in samples]


@quick
def test_the_client_sorts_results_chooses_a_unit_and_tells_boreholes_apart(
    site, people, browser_of
):
    for name, volume in (("BH-10", 500), ("BH-2", 250), ("BH-3", 1000)):
        hole = Borehole.objects.create(project=site.project, name=name)
        sample = Sample.objects.create(borehole=hole, name="U1", depth=2)
        draft = drafts.Draft(constant_head(trials=[trial(volume=f"{volume} cm3")]), hole, sample)
        run = drafts.create_run(people.technician, site.project, draft)
        signing.issue(people.supervisor, review.submit(people.technician, run, 1), 2)
    browser, url = browser_of("client"), f"/projects/{site.project.pk}/results/"
    browser.post("/account/k-unit/", {"unit": "m/day"})
    browser.post("/account/k-unit/", {"unit": "furlongs"})
    for sort, order in (("", [2, 3, 10]), ("-k", [3, 10, 2])):
        page = browser.get(url, {"sort": sort})
        assert [line["borehole"] for line in page.context["page"]] == [f"BH-{n}" for n in order]
    # Table 3's 1.417e-5 m/s, times 86,400 s.
    assert (
        "k (m/day)" in words(page)
        and " 1.22 " in words(page)
        and "cm/s" not in words(browser.get("/"))
    )
    lines = list(page.context["page"])
    (plot,) = project_summary.figures({"cited": lines, "by_borehole": True, "unit": "m/day"})
    (legend,) = plot.figure.legends
    assert [text.get_text() for text in legend.texts] == ["BH-2", "BH-3", "BH-10"]
    assert len({line.get_marker() for line in plot.axes.lines}) == 3
    assert 10 ** plot.axes.lines[2].get_xdata()[0] == pytest.approx(1.2243, rel=1e-3)
    assert TestRun.objects.first().k == pytest.approx(2.834e-5, rel=1e-3)
