"""Drawing makes many objects that all die together, so one collection afterwards is enough."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Timer


@contextmanager
def collecting_afterwards(delay: float = 0) -> Iterator[None]:
    """With a delay, the person who waits for the drawing does not wait for the collection too."""
    gc.disable()
    try:
        yield
    finally:
        if delay:
            Timer(delay, gc.enable).start()
        else:
            gc.enable()
