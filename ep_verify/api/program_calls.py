"""`ep_verify.solve_qp`, and what it returns."""

from collections.abc import Callable
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from typing import Any

from ..certify.seal import QpAnswer
from ..formats.matrix.arrays import Converter
from ..formats.program.qp_json import program_from_parts
from ..methods.run import Run
from ..model.program_evidence import Conflict, Optimal, Unbounded
from ..pipeline import solve_program
from ..report.summary.lcp import run_lines, short_vector
from ..report.summary.program import summary_lines
from .calls import Progress, observer_for
from .certified import Certified, as_fraction, as_fractions
from .options import settings_from


class QpOutcome(StrEnum):
    """The claim of the certificate. Each member equals its text, such as "optimal"."""

    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    NOT_CONVEX = "not-convex"


class QpResult(Certified):
    """A checked answer about a program. Whatever does not belong to its outcome is None.

    The multipliers prove an optimum, or that the program is infeasible. At a minimum they satisfy
    Px + q + G'z + A'y + z_box = 0, as in qpsolvers; at a maximum, P and q change sign.
    """

    def __init__(self, answer: QpAnswer, stage: str, summary: list[str]) -> None:
        super().__init__(answer.certificate.data, stage, summary)
        self._finding = answer.finding
        self.outcome = QpOutcome(answer.finding.claim)

    @property
    def objective(self) -> Fraction | None:
        """The optimal value, with the constant."""
        return as_fraction(self._finding.objective) if isinstance(self._finding, Optimal) else None

    @cached_property
    def x(self) -> list[Fraction] | None:
        """The optimum, or the feasible point at which the ray of an unbounded program starts."""
        return (
            as_fractions(self._finding.x)
            if isinstance(self._finding, Optimal | Unbounded)
            else None
        )

    @cached_property
    def z(self) -> list[Fraction] | None:
        """The multipliers of Gx <= h."""
        return self._multipliers("z")

    @cached_property
    def y(self) -> list[Fraction] | None:
        """The multipliers of Ax = b."""
        return self._multipliers("y")

    @cached_property
    def z_lb(self) -> list[Fraction] | None:
        """The multipliers of x >= lb."""
        return self._multipliers("z_lb")

    @cached_property
    def z_ub(self) -> list[Fraction] | None:
        """The multipliers of x <= ub."""
        return self._multipliers("z_ub")

    @cached_property
    def z_box(self) -> list[Fraction] | None:
        """z_ub - z_lb."""
        if self.z_lb is None or self.z_ub is None:
            return None
        return [upper - lower for lower, upper in zip(self.z_lb, self.z_ub)]

    @cached_property
    def ray(self) -> list[Fraction] | None:
        """The direction in which an unbounded program improves without end."""
        return as_fractions(self._finding.ray) if isinstance(self._finding, Unbounded) else None

    @cached_property
    def witness(self) -> list[Fraction] | None:
        """The vector along which the objective curves the wrong way, if it is not convex."""
        return as_fractions(self._finding.numbers()) if self.outcome == "not-convex" else None

    def __repr__(self) -> str:
        found = self._finding
        if isinstance(found, Optimal):
            value = short_vector([found.objective])[1:-1]
            detail = f"objective = {value}, x = {short_vector(found.x)}"
        elif isinstance(found, Conflict):
            detail = f"{sum(map(bool, found.numbers()))} of the constraints conflict"
        elif isinstance(found, Unbounded):
            detail = f"x = {short_vector(found.x)}, ray = {short_vector(found.ray)}"
        else:
            detail = f"witness = {short_vector(found.x)}"
        return f"<QpResult {self.outcome}: {detail}>"

    def _multipliers(self, key: str) -> list[Fraction] | None:
        if not isinstance(self._finding, Optimal | Conflict):
            return None
        return as_fractions(getattr(self._finding.multipliers, key))


def solve_qp(
    P: Any,
    q: Any,
    G: Any = None,
    h: Any = None,
    A: Any = None,
    b: Any = None,
    lb: Any = None,
    ub: Any = None,
    *,
    constant: Any = 0,
    sense: str = "min",
    method: str = "auto",
    steps: str = "practical",
    time_limit: float | None = None,
    use_float: bool = True,
    floats: str = "binary",
    name: str | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> QpResult:
    """Minimise x'Px/2 + q'x + constant subject to Gx <= h, Ax = b and lb <= x <= ub, exactly.

    The first eight arguments are those of `qpsolvers.solve_qp`. `P=None` makes an LP, and
    `sense="max"` maximises. A variable is free unless it has a bound. None or an infinity in lb or
    ub means no bound, and a single number bounds every variable. P stands for itself, so give both
    triangles. Types of numbers and the other options are as in `solve`.

    The checker has passed the result. Its `outcome` is "optimal", "infeasible", "unbounded", or
    "not-convex", which leaves the program open. Raises `InputError` for bad input, and
    `LimitReached` where a limit leaves no certificate.

    >>> solve_qp([[2, 0], [0, 4]], [0, 0], A=[[1, 1]], b=[1])
    <QpResult optimal: objective = 2/3, x = (2/3, 1/3)>
    """
    converter = Converter(floats)
    parts = {"P": P, "c": converter.vector(q, "q"), "G": G, "h": h, "A": A, "b": b}
    parts |= {"lb": lb, "ub": ub, "constant": constant, "sense": sense, "name": name}
    program = program_from_parts(parts, converter)
    settings = settings_from(method=method, steps=steps, time_limit=time_limit, use_float=use_float)
    run = Run(settings, observer_for(progress))
    answer = solve_program(program, run)
    lines = [*converter.notes, *summary_lines(program, answer), *run_lines(answer.certificate, run)]
    return QpResult(answer, run.stage, lines)
