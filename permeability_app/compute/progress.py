"""How a long calculation tells its caller how far it is, and how the caller stops it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Watcher = Callable[[float], None]

_watcher: ContextVar[Watcher] = ContextVar("watcher", default=lambda share: None)


class NotConverged(ArithmeticError):
    """There is no answer that can be trusted."""


class TooIntricate(NotConverged):
    """The mesh would need more points than one calculation is allowed."""


def reached(share: float) -> None:
    """Whatever the watcher raises ends the calculation."""
    _watcher.get()(share)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


@contextmanager
def stage(start: float, end: float) -> Iterator[None]:
    """What is inside counts from 0 to 1, and makes up this part of the whole."""
    outer = _watcher.get()
    outer(start)
    with watched_by(lambda share: outer(start + share * (end - start))):
        yield
