import pytest

from permeability_app.models import Instrument
from permeability_app.reports.of_run import heading_of
from tests.samples import constant_head


@pytest.fixture
def thermometer(browser_of):
    form = {"name": "T-9", "values": '{"temperature_uncertainty": "0.2 degC"}'}
    form |= {"calibrations-TOTAL_FORMS": 2, "calibrations-INITIAL_FORMS": 0}
    for index, (done, due) in enumerate(
        (("2023-01-01", "2023-12-31"), ("۱۴۰۳/۰۱/۰۱", "1403/12/30"))
    ):
        form |= {f"calibrations-{index}-done_on": done, f"calibrations-{index}-due_on": due}
    browser_of("technician").post("/instruments/new/?type=thermometer", form)
    return Instrument.objects.get()


@pytest.mark.parametrize(
    ("day", "is_out"),  # the Jalali year 1403 ran from 20 March 2024 to 20 March 2025
    [("2023-12-31", False), ("2024-03-19", True), ("2025-03-20", False), ("2025-03-21", True)],
)
def test_calibration_is_judged_on_the_date_of_test(
    thermometer, make_run, people, lab, site, browser_of, day, is_out
):
    sheet = constant_head(tested_on=day)
    draft = {
        "sheet": sheet,
        "sample": site.sample.pk,
        "instruments": {"thermometer": thermometer.pk},
    }
    run, browser = make_run(), browser_of("technician")
    body = {"user": people.technician.pk, "draft": draft, "version": 1}
    assert (
        bool(browser.post(f"/tests/{run.pk}/preview/", body, "application/json").json()["notices"])
        == is_out
    )
    browser.post(f"/tests/{run.pk}/save/", body, "application/json")
    browser.post(f"/tests/{run.pk}/submit/", {"version": 2})
    assert (
        "T-9 was out of calibration" in browser_of("supervisor").get(run.get_absolute_url()).text
    ) == is_out
    run.refresh_from_db()
    heading = heading_of(run, lab)
    assert (heading.instruments[0]["name"], bool(heading.notices)) == ("T-9", is_out)
    register = browser.get(thermometer.get_absolute_url())
    assert list(register.context["page"]) == [run]
    assert ("Out of calibration" in register.text) == is_out


def test_an_instruments_history_is_readable(thermometer, browser_of):
    page = browser_of("technician").get(f"/instruments/{thermometer.pk}/history/").text
    assert "Calibrations" in page and "2025-03-20" in page and "0.2" in page
