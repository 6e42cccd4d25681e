"""`ep_verify.classify`, and what it returns."""

import os
from fractions import Fraction
from functools import cached_property
from typing import Any, cast

from ..formats import ReadOptions, read_problem
from ..formats.lcp.from_values import matrix_from
from ..formats.matrix.arrays import Converter
from ..model.lcp_evidence import Witness
from ..model.matrix_evidence import Sufficient, bracket, is_p_matrix, two_solutions
from ..report.summary.matrix import short_bracket
from .certified import Certified, as_fraction, as_fractions
from .frame import answer_to
from .options import settings_from
from .results import Outcome

Fractions = list[Fraction]


class Classification(Certified):
    """The checked class of a matrix. Whatever is not proved is None."""

    _evidence: Sufficient | Witness

    @property
    def outcome(self) -> Outcome:
        """`SUFFICIENT`, `NOT_SUFFICIENT` or `NOT_P0`. `NOT_P_STAR_KAPPA` leaves the class open."""
        return Outcome(self._evidence.claim)

    @property
    def sufficient(self) -> bool | None:
        is_open = self.outcome is Outcome.NOT_P_STAR_KAPPA
        return None if is_open else self.outcome is Outcome.SUFFICIENT

    @property
    def p_matrix(self) -> bool | None:
        """Whether every principal minor is positive, so that each q has exactly one solution."""
        return is_p_matrix(self._evidence)

    @property
    def handicap_at_least(self) -> Fraction | None:
        """None only where M is not sufficient, and so has no handicap."""
        return as_fraction(bracket(self._evidence)[0])

    @property
    def handicap_at_most(self) -> Fraction | None:
        """A kappa for which M is P*(kappa)."""
        return as_fraction(bracket(self._evidence)[1])

    @cached_property
    def witness(self) -> Fractions | None:
        """The vector dx against the matrix, or the one that proves `handicap_at_least`."""
        return None if self._evidence.dx is None else as_fractions(self._evidence.dx)

    @cached_property
    def two_solutions(self) -> tuple[Fractions, Fractions, Fractions] | None:
        """A q, and two different x that solve its LCP."""
        example = two_solutions(self._problem.M, self._evidence)
        return example and cast(Any, tuple(map(as_fractions, example)))

    def __repr__(self) -> str:
        return f"<Classification {self.outcome}{short_bracket(self._evidence)}>"


def classify(
    M: Any,
    *,
    time_limit: float | None = None,
    use_float: bool = True,
    floats: str = "binary",
    name: str | None = None,
) -> Classification:
    """Prove that M is sufficient, and bracket its handicap, or prove that it is not.

    M is a square matrix of any type that `solve` takes, or the path of a file that holds a matrix
    or an LCP. The options are those of `solve`. The checker has passed the result. At a limit it
    holds what has been proved so far, and `LimitReached` is raised only where that is nothing.

    >>> classify([[1, 0], [-10, 1]])
    <Classification sufficient, a P-matrix, handicap 6>
    """
    converter, settings = (
        Converter(floats),
        settings_from(use_float=use_float, time_limit=time_limit),
    )
    notes: list[str] = []
    if isinstance(M, str | os.PathLike):
        read: Any = read_problem(M, ReadOptions(floats=floats, matrix_only=True), notes)
        M, name = read.M, read.name if name is None else name
    problem = matrix_from(M, converter, name)
    return Classification(answer_to(problem, settings, None), notes + converter.notes)
