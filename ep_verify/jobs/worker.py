"""Local worker processes.

The standard pools fail or hang as a whole when one worker dies, and their workers outlive a
killed parent. Here a death costs one task, and each worker ends with its parent.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from multiprocessing.connection import wait
from typing import Any

from ..errors import InternalError


def in_processes(
    function: Callable[[Any], Any], tasks: Iterable[tuple[str, Any]], jobs: int
) -> Iterator[tuple[str, Any]]:
    """Yield (key, result) as tasks end. Where a worker dies, the result is an `InternalError`."""
    waiting = iter(tasks)
    idle: list[_Worker] = []
    busy: dict[Any, tuple[_Worker, str]] = {}
    try:
        while True:
            while len(busy) < jobs and (task := next(waiting, None)) is not None:
                worker = idle.pop() if idle else _Worker(function, shared_cores=jobs > 1)
                busy[worker.pipe] = worker, task[0]
                with suppress(OSError):  # a dead worker shows when its answer is read
                    worker.pipe.send(task[1])
            if not busy:
                return
            for pipe in wait(list(busy)):
                worker, key = busy[pipe]
                try:
                    result = worker.pipe.recv()
                    idle.append(worker)
                except (EOFError, OSError):
                    result = InternalError(f"the worker died with exit status {worker.stop()}")
                del busy[pipe]
                yield key, result
    finally:
        for worker in [*idle, *(worker for worker, _ in busy.values())]:
            worker.stop()


class _Worker:
    def __init__(self, function: Callable[[Any], Any], shared_cores: bool) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        arguments = function, far_end, shared_cores
        self._process = context.Process(target=_serve, args=arguments, daemon=True)
        with _ctrl_c_blocked():
            self._process.start()
        far_end.close()

    def stop(self) -> int | None:
        self._process.kill()
        self._process.join()
        self.pipe.close()
        return self._process.exitcode


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A child inherits the block, so Ctrl-C cannot raise in it while it imports its modules."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    resource_tracker.ensure_running()  # its start would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(function: Callable[[Any], Any], pipe: Any, shared_cores: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers Ctrl-C
    if shared_cores:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    threading.Thread(target=_end_with_parent, daemon=True).start()
    with suppress(EOFError, OSError):
        while True:
            pipe.send(function(pipe.recv()))


def _end_with_parent() -> None:
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)
