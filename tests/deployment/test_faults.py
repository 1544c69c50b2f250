import pytest
from django.db import OperationalError, connection

from permeability_app.models import Lab, TestRun


def save(browser, run, user, remarks):
    browser.raise_request_exception = False
    body = {
        "user": user.pk,
        "version": run.version,
        "draft": {"sheet": run.sheet | {"remarks": remarks}},
    }
    return browser.post(
        f"/tests/{run.pk}/save/", body, "application/json", headers={"X-Requested-With": "fetch"}
    )


@pytest.mark.skipif(connection.vendor != "sqlite", reason="only SQLite can be told its size")
def test_a_full_disk_is_named_and_the_save_can_be_sent_again(
    real_commits, make_run, people, browser_of
):
    run, browser, remarks = make_run(), browser_of("technician"), "x" * 5_000_000
    with connection.cursor() as cursor:
        cursor.execute("PRAGMA max_page_count = 1")  # as large as it is now
        try:
            response = save(browser, run, people.technician, remarks)
        finally:
            cursor.execute("PRAGMA max_page_count = 4294967294")
    assert response.status_code == 503 and "disk is full" in response.text
    assert save(browser, run, people.technician, remarks).json() == {"version": run.version + 1}
    assert TestRun.objects.get().sheet["remarks"] == remarks


@pytest.mark.parametrize(
    ("language", "words"), [("en", "cannot reach its database"), ("fa", "پایگاه داده")]
)
def test_a_lost_database_is_named_without_asking_it(
    language, words, browser_of, monkeypatch, django_assert_num_queries
):
    def lost():
        raise OperationalError("server closed the connection unexpectedly")

    browser = browser_of("technician")
    browser.raise_request_exception = False
    monkeypatch.setattr(Lab, "current", lost)
    with django_assert_num_queries(0):
        response = browser.get("/", headers={"Accept-Language": language})
    assert response.status_code == 503 and words in response.text
