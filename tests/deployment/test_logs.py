import logging

import pytest
from django.db import OperationalError

from labsite.settings import logs


@pytest.fixture
def log(caplog):
    caplog.handler.addFilter(once := logs.WithoutRepeats())
    yield logging.getLogger("outage")
    caplog.handler.removeFilter(once)


def fail(log, error):
    try:
        raise error
    except Exception:
        log.exception("Service Unavailable: %s", "/tests/1/save/")


def test_an_outage_is_one_line_a_minute_with_a_count(log, caplog, monkeypatch):
    for second in range(0, 91):
        monkeypatch.setattr(logs.time, "monotonic", lambda second=second: 1000 + second)
        fail(log, OperationalError("connection refused\n\tIs the server running?"))
    first, second = caplog.text.splitlines()
    assert first.endswith("The database cannot be used: connection refused")
    assert second.endswith("(60 more like it before this)")


def test_other_faults_keep_their_tracebacks_and_do_not_hide_each_other(log, caplog):
    for error in (KeyError("k"), KeyError("k"), ZeroDivisionError()):
        fail(log, error)
    assert caplog.text.count("Traceback") == 2 and "ZeroDivisionError" in caplog.text


def test_every_line_starts_with_its_time(settings):
    plain = settings.LOGGING["formatters"]["plain"]
    record = logging.makeLogRecord({"created": 86400, "msg": "Hello"})
    assert (
        logging.Formatter(plain["format"], plain["datefmt"]).format(record).startswith("1970-01-0")
    )
