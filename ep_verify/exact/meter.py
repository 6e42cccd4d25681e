"""The clock of the solve at work, for arithmetic that knows nothing of solves."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

_PACE = 32  # items between two looks at the clock

_meter: ContextVar[Callable[[float], None] | None] = ContextVar("meter", default=None)
_watcher: ContextVar[Callable[[str, float], None] | None] = ContextVar("watcher", default=None)


@contextmanager
def watched(watcher: Callable[[str, float], None]) -> Iterator[None]:
    """Inside this block, `progress` calls the watcher."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def progress(task: str, done: float) -> None:
    """Say what share of a long task is done."""
    if (watcher := _watcher.get()) is not None:
        watcher(task, min(max(done, 0), 1))


@contextmanager
def metered(meter: Callable[[float], None] | None) -> Iterator[None]:
    """Inside this block, `charge` calls the meter, which raises to stop the work."""
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def charge(work: float = 0) -> None:
    """Announce the next piece of work, in rough microseconds."""
    if (meter := _meter.get()) is not None:
        meter(work)


def paced(items: Iterable[T]) -> Iterator[T]:
    """The items of a loop whose turns may be slow, as those on long numbers are."""
    for count, item in enumerate(items, 1):
        if not count % _PACE:
            charge()
        yield item
