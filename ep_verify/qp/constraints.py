"""A program's rows and bounds as its author wrote them, for people to read."""

from collections.abc import Iterator
from typing import NamedTuple

from ..exact.rationals import ONE, ZERO, Rational, Vector
from .model import QuadraticProgram


class Constraint(NamedTuple):
    index: int  # of its multiplier, in the order (z, y, z_lb, z_ub)
    name: str  # of the row, or of the variable that the bound belongs to
    is_bound: bool
    terms: dict[int, Rational]
    relation: str  # "<=", "=" or ">="
    side: Rational

    def value(self, x: Vector) -> Rational:
        return sum((a * x[j] for j, a in self.terms.items()), ZERO)


def constraints(program: QuadraticProgram) -> Iterator[Constraint]:
    names, n, m, p = program.labels, program.n, len(program.h), len(program.b)
    for i, side in enumerate(program.h):
        terms = program.G.nonzeros_of(i)
        if i in names.negated:
            yield Constraint(i, names.G[i], False, {j: -a for j, a in terms.items()}, ">=", -side)
        else:
            yield Constraint(i, names.G[i], False, terms, "<=", side)
    for i, side in enumerate(program.b):
        yield Constraint(m + i, names.A[i], False, program.A.nonzeros_of(i), "=", side)
    for j, (lower, upper) in enumerate(zip(program.lb, program.ub)):
        if lower is not None:
            yield Constraint(m + p + j, names.x[j], True, {j: ONE}, ">=", lower)
        if upper is not None:
            yield Constraint(m + p + n + j, names.x[j], True, {j: ONE}, "<=", upper)
