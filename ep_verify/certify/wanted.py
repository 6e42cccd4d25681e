"""The problem that a user requires a certificate to be about."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ..errors import InputError
from ..formats import ReadOptions, read_problem

if TYPE_CHECKING:
    from ..model.problem import AnyProblem


class Wanted(NamedTuple):
    """An LCP also stands for its matrix alone."""

    problem: "AnyProblem"
    lacking: str | None = None  # why a file that holds a matrix is not a whole problem

    @classmethod
    def read(cls, path: str | os.PathLike[str], options: ReadOptions, notes: list[str]) -> "Wanted":
        try:
            return cls(read_problem(path, options, notes))
        except InputError as error:
            try:
                matrix = read_problem(path, replace(options, matrix_only=True), notes)
            except InputError:
                raise error from None
            return cls(matrix, str(error))

    def of_kind(self, kind: str) -> "AnyProblem":
        from ..model.lcp import Problem
        from ..model.matrix import MatrixProblem

        if kind == MatrixProblem.kind and isinstance(self.problem, Problem):
            return MatrixProblem(self.problem.M)
        if kind != MatrixProblem.kind and self.lacking:
            raise InputError(self.lacking)
        return self.problem
