"""Tasks in worker processes, each under a deadline that no native call can outlast.

The standard pools fail or hang as a whole when one worker dies, and cannot stop one task. Here a
death costs one task, and not even that one's best answer so far.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import wait
from time import monotonic
from typing import Any, NamedTuple

from ..errors import LimitReached
from .worker import Returned, Worker

_LONGEST_WAIT = 0.5  # seconds


class Alarm(NamedTuple):
    """From a worker: kill me in so many seconds, and give this as the reason."""

    seconds: float
    reason: Exception | None = None


class Bequest(NamedTuple):
    """From a worker: should a limit end me, another can finish my task from this."""

    state: bytes


@dataclass
class _Job:
    key: str
    argument: Any
    worker: Worker
    deadline: float = math.inf
    reason: Exception | None = None
    bequest: bytes | None = None


def in_processes(
    function: Callable[[Any], Any],
    tasks: Iterable[tuple[str, Any]],
    jobs: int,
    listener: Callable[[Any], None] | None = None,
    heir: Callable[[Any, bytes, LimitReached], Any] | None = None,
) -> Iterator[tuple[str, Any]]:
    """Yield (key, result) as tasks end. Where a worker is lost, the result is an exception.

    `listener` gets the workers' other messages, and None while they are silent. `heir` makes the
    argument that finishes a lost task.
    """
    waiting = iter(tasks)
    idle: list[Worker] = []
    busy: dict[Any, _Job] = {}

    def begin(key: str, argument: Any) -> None:
        worker = idle.pop() if (reused := bool(idle)) else Worker(function, argument, jobs > 1)
        busy[worker.pipe] = _Job(key, argument, worker)
        if reused:
            with suppress(OSError):  # a dead worker shows when its answer is read
                worker.pipe.send(argument)

    try:
        while True:
            while len(busy) < jobs and (task := next(waiting, None)) is not None:
                begin(*task)
            if not busy:
                return
            soonest = min(job.deadline for job in busy.values()) - monotonic()
            ready = wait(list(busy), min(max(soonest, 0), _LONGEST_WAIT))
            if listener is not None and not ready:
                listener(None)
            for pipe, job in list(busy.items()):
                if (end := _news_of(job, pipe in ready, listener)) is None:
                    continue
                del busy[pipe]
                if isinstance(end, Returned):
                    idle.append(job.worker)
                    yield job.key, end.value
                elif heir and job.bequest is not None and isinstance(end, LimitReached):
                    begin(job.key, heir(job.argument, job.bequest, end))
                else:
                    yield job.key, end
    finally:
        for worker in [*idle, *(job.worker for job in busy.values())]:
            worker.stop()


def _news_of(
    job: _Job, has_spoken: bool, listener: Callable[[Any], None] | None
) -> Returned | Exception | None:
    """How the job has ended, if it has."""
    if not has_spoken:
        if monotonic() < job.deadline or job.worker.pipe.poll():
            return None
        job.worker.stop()
        return job.reason
    try:
        message = job.worker.pipe.recv()
    except (EOFError, OSError):
        return job.worker.cause_of_death()
    if isinstance(message, Returned):
        return message
    if isinstance(message, Alarm):
        job.deadline, job.reason = monotonic() + message.seconds, message.reason
    elif isinstance(message, Bequest):
        job.bequest = message.state
    elif listener is not None:
        listener(message)
    return None
