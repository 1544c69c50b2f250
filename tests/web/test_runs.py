import pytest

from permeability_app.models import Lab
from tests.samples import PASSWORD, constant_head


def ask(browser, run, verb, user, sheet, **more):
    body = {"user": user.pk, "draft": {"sheet": sheet}, **more}
    return browser.post(f"/tests/{run.pk}/{verb}/", body, "application/json")


def test_a_preview_saves_nothing_and_shows_the_date_in_words(make_run, people, browser_of):
    run = make_run()
    Lab.objects.update(date_order="mdy")
    sheet = constant_head(length="17.2 cm", tested_on="03/04/2025")
    answer = ask(browser_of("technician"), run, "preview", people.technician, sheet).json()
    assert "2.83" in answer["result"] and "2.83" in answer["rows"]["trials.0"]["k20"]
    assert answer["dates"] == {"tested_on": "4 March 2025"}
    run.refresh_from_db()
    assert run.version == 1


def test_a_record_before_saturation_is_plotted_before_there_is_a_result(
    make_run, people, browser_of
):
    readings = [{"time": f"{n} min", "volume": f"{n} L"} for n in range(3)]
    sheet = constant_head(trials=[], series=[{"phase": "before_saturation", "readings": readings}])
    answer = ask(browser_of("technician"), make_run(), "charts", people.technician, sheet).json()
    assert answer["html"].count("<img") == 1


def test_readings_are_not_saved_under_whoever_signed_in_next(make_run, people, browser_of):
    sheet = constant_head(length="9 cm")
    assert (
        ask(
            browser_of("colleague"), make_run(), "save", people.technician, sheet, version=1
        ).status_code
        == 401
    )


@pytest.mark.parametrize("body", ["[]", "{", '{"user": %d}', '{"user": %d, "draft": {"sheet": 1}}'])
@pytest.mark.parametrize("verb", ["save", "preview", "compare", "copy"])
def test_a_malformed_request_gets_a_message(make_run, people, browser_of, verb, body):
    body = body.replace("%d", str(people.technician.pk))
    response = browser_of("technician").post(
        f"/tests/{make_run().pk}/{verb}/", body, "application/json"
    )
    assert response.status_code == 400 and response.json()["message"]


@pytest.mark.parametrize(("mine", "is_settled"), [("9 cm", True), ("9.5 cm", False)])
def test_a_change_that_the_server_holds_already_is_no_clash(
    make_run, people, browser_of, mine, is_settled
):
    run = make_run(sheet=constant_head(length="9 cm", remarks="From the other tab"))
    base = {"sheet": constant_head()}
    browser, sheet = browser_of("technician"), constant_head(length=mine)
    answer = ask(browser, run, "compare", people.technician, sheet, base=base).json()
    assert answer["same"] is is_settled


def test_a_stale_return_keeps_the_comment(make_run, browser_of):
    run = make_run("submitted")
    page = browser_of("supervisor").post(
        f"/tests/{run.pk}/return/", {"version": 1, "comment": "Check h"}
    )
    assert "Someone changed this" in page.text and "Check h" in page.text


def test_a_wrong_password_signs_nothing(quick_pdf, make_run, browser_of):
    run, browser = make_run("submitted"), browser_of("supervisor")
    url = f"/tests/{run.pk}/sign/"
    assert "password is wrong" in browser.post(url, {"version": run.version, "password": "no"}).text
    page = browser.post(url, {"version": run.version, "password": PASSWORD}, follow=True)
    assert "Signed as report" in page.text


def test_users_text_stays_text(make_run, site, browser_of):
    site.sample.name = site.sample.description = "<script>x</script>"
    site.sample.save()
    for status in ("draft", "submitted"):
        run = make_run(status, constant_head(remarks="</script><script>x</script>"))
        for url in (
            "/",
            run.get_absolute_url(),
            f"/tests/{run.pk}/history/",
            site.sample.get_absolute_url(),
        ):
            assert "<script>x" not in browser_of("technician").get(url).text
