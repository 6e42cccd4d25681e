"""`ep_verify.solve`."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..errors import InputError
from ..exact.rationals import Vector
from ..formats.matrix.arrays import Converter
from ..methods.run import Run, Step
from ..model.lcp import Problem
from ..pipeline import solve_problem
from ..report.summary.lcp import lcp_summary
from ..text import noted
from .certified import as_fraction
from .options import settings_from
from .results import Result


@dataclass(frozen=True)
class Progress:
    """One step of a solve. Pivoting stages leave `gap`, `kappa` and `bits` at None."""

    stage: str
    iteration: int
    gap: Fraction | None  # x's after the iteration
    kappa: Fraction | None  # the running estimate
    bits: int | None  # the longest numerator or denominator in the iterate


def observer_for(progress: Callable[[Progress], object] | None) -> Callable[[Step], None] | None:
    if progress is None:
        return None
    if not callable(progress):
        raise InputError("progress must be a function of one argument")

    def observe(step: Step) -> None:
        gap, kappa = as_fraction(step.gap), as_fraction(step.kappa)
        progress(Progress(step.stage, step.iteration, gap, kappa, step.bits))

    return observe


def solve(
    M: Any,
    q: Any,
    *,
    method: str = "auto",
    steps: str = "practical",
    kappa: Any = None,
    time_limit: float | None = None,
    use_float: bool = True,
    floats: str = "binary",
    start: Any = None,
    guess: Any = None,
    covering: Any = None,
    name: str | None = None,
    progress: Callable[[Progress], object] | None = None,
    gamma: Any = None,
    beta: Any = None,
    tau: Any = None,
    rho: Any = None,
    degree: Any = None,
    phi: str | None = None,
) -> Result:
    """Find x >= 0 with s = Mx + q >= 0 and x_i s_i = 0, exactly, or prove why not.

    M and q are lists, NumPy arrays, or SciPy, SymPy or FLINT matrices. An entry is any real
    number, or text such as "0.1" or "1/3". A float stands for its exact binary value, or with
    `floats="decimal"` for the shortest decimal that rounds to it. The other options are those of
    `epverify solve`; `use_float=False` is `--no-float`. `progress` is called with each `Progress`.

    The checker has passed the result. Its `outcome` is a solution, a proof that none exists
    (`INFEASIBLE`, `NO_SOLUTION`), or a witness against M, which leaves solvability open.
    Raises `InputError` for bad input, and `LimitReached` where a limit leaves no certificate.

    >>> solve([[2, 1], [1, 2]], [-5, -6])
    <Result solution: x = (4/3, 7/3)>
    """
    converter = Converter(floats)

    def vector(value: Any, where: str) -> Vector | None:
        return None if value is None else converter.vector(value, where)

    if name is not None and not isinstance(name, str):
        raise InputError("name must be a string")
    problem = Problem(
        converter.matrix(M, "M"),
        converter.vector(q, "q"),
        name,
        vector(start, "start"),
        vector(covering, "covering"),
    )
    notes = converter.notes
    guessed = vector(guess, "guess")
    problem.require_length("guess", guessed)
    settings = settings_from(
        method=method,
        steps=steps,
        kappa=kappa,
        time_limit=time_limit,
        use_float=use_float,
        guess=guessed,
        gamma=gamma,
        beta=beta,
        tau=tau,
        rho=rho,
        degree=degree,
        phi=phi,
    )
    run = Run(settings, observer_for(progress))
    answer = solve_problem(problem, run)
    return Result(answer, run.stage, [*noted(*notes), *lcp_summary(problem, answer, run)])
