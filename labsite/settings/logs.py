"""Every line of the server's log has its time, and a fault that goes on does not flood it."""

import logging
import time
from threading import Lock

from django.db import InterfaceError, OperationalError

QUIET_FOR = 60  # seconds
MOST_REMEMBERED = 200


class WithoutRepeats(logging.Filter):
    """Lets each fault through once a minute, with a count of those held back since."""

    def __init__(self) -> None:
        super().__init__()
        self._seen: dict[object, tuple[float, int]] = {}
        self._lock = Lock()

    def filter(self, record: logging.LogRecord) -> bool:
        fault, now = self._fault_of(record), time.monotonic()
        with self._lock:
            shown_at, held = self._seen.pop(fault, (-QUIET_FOR - 1.0, 0))
            is_due = now - shown_at > QUIET_FOR
            self._seen[fault] = (now, 0) if is_due else (shown_at, held + 1)
            if len(self._seen) > MOST_REMEMBERED:
                del self._seen[next(iter(self._seen))]
        if is_due and held:
            record.msg, record.args = f"{record.getMessage()} ({held} more like it before this)", ()
        return is_due

    @staticmethod
    def _fault_of(record: logging.LogRecord) -> object:
        """What makes two records the same. A database's trouble is also cut down to one line."""
        error = record.exc_info[1] if record.exc_info else None
        if isinstance(error, OperationalError | InterfaceError):
            reason = str(error).partition("\n")[0]
            record.msg, record.args = f"The database cannot be used: {reason}", ()
            record.exc_info = record.exc_text = None
            return reason
        if record.name.startswith("psycopg"):
            record.msg, record.args = record.getMessage().partition("\n")[0], ()
        trace = error.__traceback__ if error else None
        while trace and trace.tb_next:
            trace = trace.tb_next
        if trace:
            return type(error), trace.tb_frame.f_code.co_filename, trace.tb_lineno
        return record.pathname, record.lineno


LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"once": {"()": WithoutRepeats}},
    "formatters": {
        "plain": {
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
            "datefmt": "%Y-%m-%d %H:%M:%S%z",
        }
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["once"]}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},  # it warns whenever a request has to wait
    },
}
