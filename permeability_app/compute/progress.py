"""How a long calculation tells its caller how far it is, and how the caller stops it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float], None]

_watcher: ContextVar[Watcher] = ContextVar("watcher", default=lambda share: None)


class NotConverged(ArithmeticError):
    """The calculation found no answer that can be trusted."""


class TooIntricate(NotConverged):
    """The mesh would need more points than one calculation is allowed."""


def reached(share: float) -> None:
    """Tell the watcher what fraction of the work is done. If it raises, the calculation ends."""
    _watcher.get()(share)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Send the progress of the calculations in this block to `watcher`, as a fraction of 1."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """Count this block's progress, from 0 to 1, as the part of the whole from `start` to `end`."""
    outer = _watcher.get()
    outer(start)
    with watched_by(lambda share: outer(start + share * (end - start))):
        yield
