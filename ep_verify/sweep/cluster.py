"""A Dask cluster as the workers. It needs epverify, but no share in the file system."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from itertools import islice
from typing import Any

from ..errors import InputError, InternalError

_CONNECT_SECONDS = 10


def on_cluster(
    function: Callable[[Any], Any], tasks: Iterable[tuple[str, Any]], address: str
) -> Iterator[tuple[str, Any]]:
    """Yield (key, result) as tasks end. Where the cluster loses one, the result is an error."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install 'epverify[dask]'") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("--scheduler needs an address")
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"cannot reach the scheduler {address}: {error}") from None

    waiting = iter(tasks)
    keys: dict[Any, str] = {}
    with client:
        running = as_completed(loop=client.loop)

        def top_up() -> None:
            """Keep each thread busy, with few problems in memory. The cluster may grow."""
            room = 2 * max(sum(client.nthreads().values()), 4) - len(keys)
            for key, argument in islice(waiting, max(room, 0)):
                future = client.submit(function, argument, pure=False)
                keys[future] = key
                running.add(future)

        top_up()
        for future in running:
            try:
                result = future.result()
            except (Exception, CancelledError) as error:
                result = InternalError(f"the cluster lost the task: {error}")
            yield keys.pop(future), result
            top_up()
