"""A sweep. This process alone reads and writes files, so a worker's death can spoil none."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import Any

from ..errors import InputError
from ..formats.options import STANDARD_STREAM, ReadOptions
from ..formats.output import remove_partial_files, require_writable, write_atomically
from ..formats.problems import ProblemFiles
from ..formats.source import Source, read_bytes
from ..model.settings import Settings
from .exit_codes import describe_failure
from .task import Ending, Task

# Performs each (key, task), and yields (key, ending or exception) as they end.
Mapper = Callable[[Iterable[tuple[str, Task]]], Iterator[tuple[str, Any]]]


def sweep(
    targets: dict[str, str],
    read_options: ReadOptions,
    settings: Settings,
    covering_path: str | None,
    mapper: Mapper,
) -> Iterator[tuple[str, Ending]]:
    for key, path in read_options.vector_paths.items():
        if path == STANDARD_STREAM:
            raise InputError(f"a sweep cannot read {key} from standard input")
    covering = None if covering_path is None else Source.read(covering_path)
    _prepare_folders(targets.values())
    unread: list[tuple[str, Ending]] = []

    def tasks() -> Iterator[tuple[str, Task]]:
        for path, target in targets.items():
            try:
                files = ProblemFiles.read(path, read_options)
                require_writable(target, [*files.paths, covering_path])
            except InputError as error:
                unread.append((path, Ending(*describe_failure(error))))
            else:
                yield (
                    path,
                    Task(
                        files, read_options, settings, covering, None, _earlier(target), resume=True
                    ),
                )

    for path, ending in mapper(tasks()):
        if isinstance(ending, Exception):
            ending = Ending(*describe_failure(ending))
        elif ending.certificate is not None:
            try:
                write_atomically(targets[path], ending.certificate)
            except InputError as error:
                ending = Ending(*describe_failure(error))
        yield from unread
        unread.clear()
        yield path, ending
    yield from unread


def _prepare_folders(targets: Iterable[str]) -> None:
    names = defaultdict(list)
    for target in targets:
        folder, name = os.path.split(target)
        names[folder or "."].append(name)
    for folder in names:
        try:
            os.makedirs(folder, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
        remove_partial_files(folder, names[folder])


def _earlier(target: str) -> bytes | None:
    with suppress(InputError):
        return read_bytes(target) if os.path.isfile(target) else None
    return None
