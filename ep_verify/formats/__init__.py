"""One reader or writer for each file format. Importing this package loads none of them."""

import os
from typing import TYPE_CHECKING

from .options import ReadOptions

if TYPE_CHECKING:
    from .problems import AnyProblem

__all__ = ["ReadOptions", "read_problem"]


def read_problem(
    path: str | os.PathLike[str], options: ReadOptions | None = None, notes: list[str] | None = None
) -> "AnyProblem":
    """Read an LCP, LP or QP, or raise `InputError`. Each choice made is added to `notes`."""
    from .problems import ProblemFiles, parse_problem
    from .reading import Reading

    reading = Reading.begin(options or ReadOptions())
    problem = parse_problem(ProblemFiles.read(os.fspath(path), reading.options), reading)
    if notes is not None:
        notes += reading.notes + reading.converter.notes
    return problem
