"""One BLAS thread for mid-sized matrices. More gain little, and lose much on a busy machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

_ONE_THREAD_SIZES = range(100, 1500)  # below these, BLAS starts no thread anyway

_limited = Lock()


@contextmanager
def blas_threads_for(n: int) -> Iterator[None]:
    # The limit is the whole process's, so only one solve at a time may set and restore it.
    if n not in _ONE_THREAD_SIZES or not _limited.acquire(blocking=False):
        yield
        return
    try:
        with _controller().limit(limits=1, user_api="blas"):
            yield
    finally:
        _limited.release()


@cache
def _controller() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
