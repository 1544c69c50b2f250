"""The page that previews a table: its questions, its plots, and the corrections that it keeps."""

import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from permeability_app.models import KnownLayout
from tests.exchange.table_files import FOLDER, LEFRANC
from tests.samples import pdf_pages

HEIGHTS = (FOLDER / "logger-height-above-sensor.csv").read_text()
FOREIGN = "Labor 2\nDruckhöhe;Wasser;Dauer\n59,5;500;60\n"
COLUMNS = {"header_row": "2", "field-0": "head", "field-1": "volume", "field-2": "time"}
CORRECTIONS = COLUMNS | {"unit-0": "cm", "unit-1": "mL", "unit-2": "s"}


def file_of(text, name="t.csv"):
    return SimpleUploadedFile(name, text.encode())


@pytest.fixture
def browser(browser_of):
    return browser_of("technician")


@pytest.fixture
def preview(browser, make_run):
    trials, levels = make_run(), make_run(sheet=LEFRANC)

    def send(text, into="trials", **said):
        run = trials if into == "trials" else levels
        form = {"file": file_of(text), "into": into, **said}
        return browser.post(f"/tests/{run.pk}/table/", form).json()

    return send


def use(browser, answer):
    assert browser.post("/tables/layouts/", {"layout": answer["layout"]}).status_code == 200


def test_corrections_are_remembered_once_the_rows_are_used_and_can_be_forgotten(preview, browser):
    corrected = preview(FOREIGN, **CORRECTIONS)
    following = "Another title\n" + FOREIGN.replace("500", "510")
    assert "rows" not in preview(following)
    use(browser, corrected)
    answer = preview(following)
    assert answer["rows"] == [{"head": "59,5 cm", "volume": "510 mL", "time": "60 s"}]
    assert "have been applied" in answer["html"]
    assert preview(following, **{"unit-1": "L"})["rows"][0]["volume"] == "510 L"
    assert "rows" not in preview(following.replace("Wasser", "Wasser (L)"))
    assert "rows" not in preview(following, forgets="yes")


def test_using_a_table_without_its_old_corrections_forgets_them(preview, browser):
    table = "Head (cm),Volume (mL),Time (s)\n59,500,60"
    assert preview(table)["layout"] == ""
    use(browser, preview(table, **{"unit-0": "mm"}))
    assert preview(table)["rows"][0]["head"] == "59 mm"
    use(browser, preview(table, forgets="yes"))
    assert preview(table)["rows"][0]["head"] == "59 cm" and not KnownLayout.objects.exists()


def test_a_unit_above_the_table_outranks_one_that_was_remembered(preview, browser):
    table = "DTW\nUNIT: {}\nTime (s),DTW\n0,4\n60,5"
    use(browser, preview(table.format("metr"), "readings", **{"unit-1": "m"}))
    assert preview(table.format("ft"), "readings")["rows"][0]["level"] == "4 ft"


def test_a_bare_level_is_asked_about_every_time(preview, browser):
    use(browser, preview(HEIGHTS, "readings", level_is="depth"))
    answer = preview(HEIGHTS, "readings")
    assert "rows" not in answer and "it was: Depth to water" in answer["html"]


def test_a_token_that_the_server_did_not_make_is_ignored(browser):
    use(browser, {"layout": '["key", {"units": {"0": "m"}}]'})
    assert not KnownLayout.objects.exists()


def test_the_record_is_plotted_before_and_after_its_questions_are_answered(preview):
    def plotted(answer):
        found = re.findall(r'data-points="([^"]*)"', answer["html"])
        return [json.loads(text.replace("&quot;", '"'))["times"] for text in found]

    (whole,) = plotted(preview(HEIGHTS, "readings"))
    assert len(whole) == 7
    said = {"level_is": "height", "sensor_depth": "۱۸۰۰", "sensor_depth_unit": "cm"}
    answer = preview(HEIGHTS, "readings", start=whole[1], end=whole[3], **said)
    assert plotted(answer) == [whole, whole[1:4]]
    assert answer["rows"][0] == {"time": "0 s", "level": "4.283 m"}


def test_a_record_that_contradicts_its_sheet_is_pointed_out(browser, make_run):
    run = make_run(sheet=LEFRANC | {"tested_on": "2025-01-01"})
    form = {
        "file": file_of(HEIGHTS),
        "into": "readings",
        "level_is": "height",
        "sensor_depth": "180",
    }
    html = browser.post(f"/tests/{run.pk}/table/", form).json()["html"]
    assert "below the bottom of the hole" in html and "The record is from 14 May 2024" in html


def test_answers_for_another_choice_are_kept_but_not_used(preview):
    answer = preview(HEIGHTS, "readings", level_is="depth", sensor_depth="18", dip_0="4")
    assert answer["rows"][0]["level"] == "14.000 m" and answer["conversion"] == ""


AIR = "Date Time,p1,p2\n2024-05-14 10:00,0,1\n2024-05-14 11:00,0,1"


def test_the_page_and_the_api_take_a_barometer_alike(preview, api_of):
    on_page = preview(
        HEIGHTS,
        "readings",
        level_is="absolute",
        barometer=file_of(AIR, "air.csv"),
        barometer_column="C",
        barometer_unit="m",
        dip_0="4",
        dip_time_0="10:00",
    )
    form = {"kind": "lefranc", "into": "readings", "file": file_of(HEIGHTS), "dips": "10:00=4 m"}
    form |= {"barometer": file_of(AIR, "air.csv"), "barometer_column": "p2:m"}
    by_api = api_of("technician").post("/api/v1/sheets/table/", form).json()
    assert by_api["rows"] == on_page["rows"] and by_api["rows"][-1]["level"] == "4.865 m"
    assert by_api["conversion"] == on_page["conversion"] and "17.000 m" in by_api["conversion"]


def test_the_conversion_is_shown_to_the_signer_and_printed(preview, make_run, browser_of):
    answer = preview(HEIGHTS, "readings", level_is="height", sensor_depth="18")
    sheet = LEFRANC | {"readings": answer["rows"], "conversion": answer["conversion"]}
    run, words = make_run("signed", sheet), "The sensor was 18 m below the top of the casing."
    assert words in " ".join(browser_of("supervisor").get(run.get_absolute_url()).text.split())
    pdf = browser_of("supervisor").get(f"/reports/{run.report.pk}.pdf").content
    assert words in " ".join(" ".join(pdf_pages(pdf)).split())


def test_a_projects_table_is_remembered_with_its_kind(browser, site, work):
    def send(text, **said):
        return browser.post(
            f"/projects/{site.project.pk}/import/", {"file": file_of(text), **said}
        ).json()

    said = {
        "what": "boreholes",
        "header_row": "1",
        "field-0": "name",
        "field-1": "depth",
        "unit-1": "m",
    }
    use(browser, send("Bohrung,Tiefe\nB7,20", **said))
    assert "have been applied" in send("Bohrung,Tiefe\nB8,25")["html"]
    assert "have been applied" not in send("Bohrung,Tiefe\nB8,25", what="schedule")["html"]
    send("Bohrung,Tiefe\nB8,25", do="import")
    work()
    assert site.project.boreholes.get(name="B8").depth == 25


@pytest.mark.parametrize("name", ["logger-short-year.csv", "logger-drawdown.csv", "h1-h2.csv"])
def test_readings_given_to_a_project_are_sent_to_their_test(browser, site, name):
    form = {"file": file_of((FOLDER / name).read_text())}
    assert (
        "Open that test"
        in browser.post(f"/projects/{site.project.pk}/import/", form).json()["html"]
    )
