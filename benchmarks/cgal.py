"""CGAL's exact QP solver as a peer (Debian: libcgal-dev), in its fastest exact configuration."""

from dataclasses import replace
from pathlib import Path

from gmpy2 import lcm, mpq

from ep_verify.exact.matrix import stacked
from ep_verify.exact.rationals import Integer, Rational, over_one_denominator
from ep_verify.model.program import QuadraticProgram

from .drivers import PeerResult, built, run_driver

# In longer runs the integers outgrow a double, which defeats the filters.
_FILTER_SECONDS = 1


def available() -> bool:
    return all(_driver(doubles) is not None for doubles in (False, True))


def solve(program: QuadraticProgram, cap: float) -> PeerResult | None:
    """CGAL's answer within `cap` seconds, or None if CGAL is missing.

    CGAL is fastest on integers, so the rows, the objective and the bounds are scaled to integers
    first, outside the measured time. It runs with exact pricing. Where doubles hold the data, a
    short run is repeated with filtered pricing, and the faster valid one counts.
    """
    n, rows = program.n, stacked(program.G, program.A)
    # The variables of CGAL's program are x_j units[j], whose bounds are integers.
    units = [
        lcm(*(v.denominator for v in pair if v is not None)) for pair in zip(program.lb, program.ub)
    ]
    entries, sides = [], []
    for i, side in enumerate(program.h + program.b):
        row = rows.nonzeros_of(i)
        (*values, b), _ = over_one_denominator([*(_per(v, units[j]) for j, v in row.items()), side])
        entries += [(i, j, v) for j, v in zip(row, values)]
        sides.append((int(i >= len(program.h)), b))
    hessian = list(program.hessian.entries())
    costs = [_per(v, unit) for v, unit in zip(program.cost, units)]
    scaled, factor = over_one_denominator(
        costs + [_per(v, units[i] * units[j]) for i, j, v in hessian]
    )
    nonnegative = all(v == 0 for v in program.lb) and all(v is None for v in program.ub)
    lines = [
        (n, rows.height, int(program.is_linear), int(nonnegative)),
        (len(entries),),
        *entries,
        (len(hessian),),
        *((i, j, v) for (i, j, _), v in zip(hessian, scaled[n:])),
        *sides,
        scaled[:n],
        *(
            (0, 0) if v is None else (1, (v * unit).numerator)
            for v, unit in zip(program.lb + program.ub, units + units)
        ),
    ]
    if not available():
        return None
    text = "\n".join(" ".join(map(str, line)) for line in lines) + "\n"
    result = run_driver([str(_driver(doubles=False))], text, cap)
    if result.seconds < _FILTER_SECONDS and all(abs(v) <= 2**53 for line in lines for v in line):
        filtered = run_driver([str(_driver(doubles=True))], text, 2 * result.seconds + 1)
        if filtered.status == result.status and filtered.seconds < result.seconds:
            result = filtered
    if result.objective is None:
        return result
    sign = -1 if program.maximise else 1
    return replace(result, objective=sign * result.objective / factor + program.constant)


def _per(value: Rational, unit: Integer) -> Rational:
    return value if unit == 1 else mpq(value) / unit


def _driver(doubles: bool) -> Path | None:
    name, flags = ("cgal_double", ["-DINPUT_DOUBLE"]) if doubles else ("cgal_integer", [])
    return built(name, "cgal_driver.cpp", "g++", "-std=c++17", *flags, "-lmpfr", "-lgmp")
