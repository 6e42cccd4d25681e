"""The finishing step: from any solution to a maximally complementary one. See docs/proofs.md."""

from collections.abc import Sequence

from ..evidence import Partition, Solution
from ..exact.matrix import Matrix
from ..exact.rationals import (
    ONE,
    ZERO,
    Vector,
    exponent,
    moved,
    power_of_two,
    primitive,
    round_down,
    scattered,
)
from ..exact.systems import LinearSystem, rank_profile
from ..linear_programs import cone_interior
from ..pivoting.repair import repair
from ..problem import Problem
from ..run import Run
from .projection import is_tangent, linear_system, with_partition


def finish(problem: Problem, solution: Solution, run: Run) -> Solution:
    """Add the partition and the tangent, moving x if need be. That succeeds for every sufficient
    M; otherwise the solution may come back as it is."""
    if solution.partition is not None or not run.settings.maximal:
        return solution
    if finished := with_partition(problem, solution, None, run) or _pivoted(problem, solution, run):
        return finished

    B, _, zeros = Partition.of(solution.x, solution.s)
    tangent = _inner_direction(problem.M, B, zeros, (), run)
    growth = problem.M.times(tangent)
    T = tuple(i for i in zeros if tangent[i] and growth[i])
    x = solution.x
    if len(T) < len(zeros):
        others = tuple(sorted(set(zeros) - set(T)))
        x = _short_step(problem, solution, _inner_direction(problem.M, B, others, T, run))
    s = problem.slack(x)
    partition = Partition.of(x, s)
    if not partition.T:
        return Solution(x, s, partition)
    if is_tangent(problem.M, partition, tangent):
        return Solution(x, s, partition, primitive(tangent))
    return solution


def _pivoted(problem: Problem, solution: Solution, run: Run) -> Solution | None:
    """Where x is maximal already, a few principal pivots often find a d with (Md)_B = 0, d_T >= 0
    and (Md)_T >= 1, far sooner than the LPs do. A small push makes it a tangent."""
    partition = B, _, T = Partition.of(solution.x, solution.s)
    M, support = problem.M, B + T
    on_T = [ZERO] * len(B) + [ONE] * len(T)
    local = Problem(M.submatrix(support, support), [-v for v in on_T])
    found = repair(local, range(len(support)), [ZERO] * len(support), run, unsigned=len(B))
    if found is None:
        return None
    push = linear_system(M, B, support, run).solve([ZERO] * len(B), on_T) or on_T
    step = power_of_two(-2 - exponent(max(ONE, *map(abs, local.M.times(push)[len(B) :]))))
    d = scattered(problem.n, support, moved(found.x, step, push))
    if not is_tangent(M, partition, d):
        return None
    shorter = with_partition(problem, solution, moved(solution.x, ONE, d), run)
    return shorter or Solution(solution.x, solution.s, partition, primitive(d))


def _inner_direction(
    M: Matrix, B: tuple[int, ...], open_pairs: tuple[int, ...], held: tuple[int, ...], run: Run
) -> Vector:
    """A relative interior point of the cone of d with (Md)_i = 0 on B and `held`, d_i >= 0 and
    (Md)_i >= 0 on `open_pairs`, and d_i = 0 outside B and `open_pairs`."""
    support = B + open_pairs
    system = linear_system(M, B + held, support, run)
    run.spend(system.work * len(system.free))
    run.require_dense_room(len(support), len(system.free))
    basis = [primitive(vector) for vector in system.kernel()]
    slopes = M.submatrix(open_pairs, support)
    forms = [vector[len(B) :] + slopes.times(vector) for vector in basis]
    weights = _widest_combination(Matrix.from_rows(forms, 2 * len(open_pairs)).transposed, run)
    combined = Matrix.from_rows(basis, len(support)).transposed.times(weights)
    return primitive(scattered(M.height, support, combined))


def _widest_combination(F: Matrix, run: Run) -> Vector:
    """A c, free in sign, with Fc >= 0 and as many positive entries as possible."""
    rows, columns = rank_profile(F)
    if not rows:
        return [ZERO] * F.width
    # The independent forms become the coordinates u >= 0; the other forms are then G u.
    square = F.submatrix(rows, columns)
    run.spend(LinearSystem(square).work * F.height)
    dependent = F.submatrix(sorted(set(range(F.height)) - set(rows)), columns)
    u = cone_interior(_in_coordinates(square, dependent.dense_rows()), run)
    return scattered(F.width, columns, LinearSystem(square).solve(u) or ())


def _in_coordinates(square: Matrix, forms: Sequence[Sequence[int]]) -> Matrix:
    system = LinearSystem(square.transposed)
    rows = (primitive(system.solve([ONE * v for v in form]) or ()) for form in forms)
    return Matrix.from_rows(rows, square.height)


def _short_step(problem: Problem, solution: Solution, direction: Vector) -> Vector:
    """Move along the direction, not so far that anything positive reaches zero."""
    rates = zip(solution.x + solution.s, direction + problem.M.times(direction))
    room = [value / -rate / 2 for value, rate in rates if rate < 0]
    unit = ONE / max(ONE, *map(abs, direction))
    return moved(solution.x, round_down(min([unit, *room]), 1), direction)
