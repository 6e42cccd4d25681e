"""One reader or writer for each file format. Importing this package loads none of them."""

import os
from typing import TYPE_CHECKING

from .options import ReadOptions

if TYPE_CHECKING:
    from ..model.problem import AnyProblem

__all__ = ["ReadOptions", "read_problem"]


def read_problem(
    path: str | os.PathLike[str], options: ReadOptions | None = None, notes: list[str] | None = None
) -> "AnyProblem":
    """Read an LCP, LP or QP, or raise `InputError`. Each choice made is added to `notes`."""
    from .problems import ProblemFiles

    options = options or ReadOptions()
    problem, choices = ProblemFiles.read(os.fspath(path), options).parsed(options)
    if notes is not None:
        notes += choices
    return problem
