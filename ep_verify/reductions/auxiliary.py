"""Two LPs that always have an optimum, and whose optima decide whether a program has one."""

from ..exact.matrix import Matrix, stacked
from ..exact.rationals import ONE, ZERO, Vector
from ..model.program import QuadraticProgram
from ..model.program_evidence import Conflict, Optimal


def least_violation(program: QuadraticProgram) -> QuadraticProgram:
    """Minimise the total by which an x within its bounds breaks the rows."""
    n, m, p = program.n, len(program.h), len(program.b)
    width = n + m + 2 * p
    G = [([*row, n + i], [*values, -1]) for i, (row, values) in enumerate(program.G.rows)]
    A = [
        ([*row, n + m + i, n + m + p + i], [*values, -1, 1])
        for i, (row, values) in enumerate(program.A.rows)
    ]
    return QuadraticProgram.of(
        [ZERO] * n + [ONE] * (width - n),
        G=Matrix(G, width),
        h=program.h,
        A=Matrix(A, width),
        b=program.b,
        lb=program.lb + [ZERO] * (width - n),
        ub=program.ub + [None] * (width - n),
    )


def point_or_conflict(program: QuadraticProgram, violation: Optimal) -> Vector | Conflict:
    """Read the optimum of `least_violation`: if it is positive, its multipliers are a proof."""
    n, u = program.n, violation.multipliers
    if violation.objective == 0:
        return violation.x[:n]
    return Conflict(u._replace(z_lb=u.z_lb[:n], z_ub=u.z_ub[:n]))


def steepest_ray(program: QuadraticProgram) -> QuadraticProgram:
    """Minimise g'd over the rays d of the constraints that have Hd = 0 and entries in [-1, 1]."""
    curved = [row for row in program.hessian.rows if any(row[1])]
    A = stacked(program.A, Matrix(curved, program.n))
    return QuadraticProgram.of(
        program.cost,
        G=program.G,
        h=[ZERO] * len(program.h),
        A=A,
        b=[ZERO] * A.height,
        lb=[-ONE if bound is None else ZERO for bound in program.lb],
        ub=[ONE if bound is None else ZERO for bound in program.ub],
    )
