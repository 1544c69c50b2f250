"""Drawing makes many objects that all die together, so one collection afterwards is enough.

Collections on the way would also move them to the oldest generation, where they would pile up.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Timer

_put_off: list[Timer] = []


@contextmanager
def collecting_afterwards(delay: float = 0) -> Iterator[None]:
    """With a delay, the person who waits for the drawing does not wait for the collection too."""
    with suppress(IndexError):
        _put_off.pop().cancel()
        gc.collect(0)
    gc.disable()
    try:
        yield
    finally:
        if delay:
            _put_off.append(timer := Timer(delay, gc.enable))
            timer.start()
        else:
            gc.enable()
