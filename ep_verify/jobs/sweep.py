"""A sweep. This process alone reads and writes files, so a worker's death can spoil none."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..formats.options import STANDARD_STREAM, ReadOptions
from ..formats.output import remove_partial_files, write_atomically
from ..formats.problems import ProblemFiles
from ..formats.source import Source
from ..model.settings import Settings
from .destination import earlier_at, replacement_notes, require_free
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
                require_free(target, [*files.paths, covering_path])
            except InputError as error:
                unread.append((path, Ending(*describe_failure(error))))
            else:
                earlier = earlier_at(target)
                yield path, Task(files, read_options, settings, covering, earlier=earlier)

    for path, ending in mapper(tasks()):
        if isinstance(ending, Exception):
            ending = Ending(*describe_failure(ending))
        elif ending.certificate is not None:
            try:
                replaced = replacement_notes(targets[path], ending.certificate)
                write_atomically(targets[path], ending.certificate)
                ending = replace(ending, notes=(*ending.notes, *replaced))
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
