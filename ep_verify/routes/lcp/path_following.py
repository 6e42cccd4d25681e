"""From M and q alone to evidence: the start, the growing bound, and the attempts to round."""

from collections.abc import Iterator

from gmpy2 import mpq

from ...errors import InputError
from ...exact.matrix import stacked
from ...exact.rationals import ONE, exponent, longest_bits, moved, scattered
from ...methods.feasibility import feasible_point
from ...methods.interior.embedding import Embedding, bounds_every_vertex, first_bound
from ...methods.interior.kappa import KappaTest, WitnessFound
from ...methods.interior.loop import iterates
from ...methods.interior.method import Method
from ...methods.interior.points import Point
from ...methods.interior.space import Space
from ...methods.rounding.partition import PartitionGuesser, restricted
from ...methods.rounding.projection import project, with_partition
from ...methods.run import Run, Step
from ...model.lcp import Problem
from ...model.lcp_evidence import Evidence, Infeasible, Partition, Solution
from ...model.settings import DEFAULT_KAPPA_BOUND

# Once mu has fallen by this many bits, and again at each doubling, look for a basic solution.
_BITS_BEFORE_BASIC_SOLUTION = 64


def solve_interior(problem: Problem, method: type[Method], run: Run) -> Evidence:
    """A solution (maximally complementary if rounding showed it), a Farkas vector or a witness."""
    bound = run.settings.kappa_bound
    kappa_test = KappaTest(problem.M, None if bound is None else mpq(bound), run)
    try:
        if problem.start is None:
            return _solve_embedded(problem, method, kappa_test, run)
        space = Space(problem, kappa_test, run)
        return _follow(method(space, run.settings.parameters), given_start(problem))
    except WitnessFound as found:
        return found.witness


def given_start(problem: Problem) -> Point:
    x = problem.start or []
    start = Point(x, problem.slack(x))
    for name, vector in (("x", start.x), ("s = Mx + q", start.s)):
        for i, value in enumerate(vector):
            if value <= 0:
                raise InputError(f"start is not strictly feasible: {name} <= 0 at index {i}")
    return start


def _solve_embedded(
    problem: Problem, method: type[Method], kappa_test: KappaTest, run: Run
) -> Solution | Infeasible:
    U, feasible = first_bound(problem), None
    while True:
        embedding = Embedding(problem, U, kappa_test, run)
        solution = _follow(method(embedding, run.settings.parameters), embedding.start())
        if bounds_every_vertex(problem, U) and any(solution.x[problem.n :]):
            # In a basic solution y cannot be tiny, which the argument below needs.
            solution = _basic_solution(embedding, Point(solution.x, solution.s)) or solution
        x, y = solution.x[: problem.n], solution.x[problem.n :]
        if not any(y):
            return Solution(x, problem.slack(x)) if y else solution

        # The bound is in the way. Either nothing is feasible, or U is too small, or kappa(x - f)
        # grows with U for a feasible f, until it passes any bound on kappa.
        feasible = feasible or feasible_point(problem.M, problem.q, run)
        if isinstance(feasible, Infeasible):
            return feasible
        if kappa_test.bound is None and bounds_every_vertex(problem, U):
            # A sufficient M would have a solution below U, so only a witness can end this run.
            kappa_test.bound = mpq(DEFAULT_KAPPA_BOUND)
        kappa_test.examine(moved(x, -ONE, feasible))
        U *= U


def _follow(method: Method, start: Point) -> Solution:
    """Iterate until a point rounds to a solution: of the problem, or else of its embedding."""
    space, run = method.space, method.space.run
    guesser = PartitionGuesser()
    depth = _BITS_BEFORE_BASIC_SOLUTION
    points = _reported(iterates(method, start, run.settings.steps), space)
    while True:
        point = next(points)
        partition = guesser.worth_trying(point.x, point.s, point.mu)
        if method.accuracy is not None and point.gap >= method.accuracy * start.mu:
            continue
        if partition is not None and (solution := _round(space, point, partition)):
            return solution
        if exponent(start.mu / point.mu) >= depth:
            depth *= 2
            if solution := _basic_solution(space, point):
                return solution


def _reported(points: Iterator[Point], space: Space) -> Iterator[Point]:
    run = space.run
    for point in points:
        bits = longest_bits(point.x + point.s)
        run.iterations += 1
        run.longest_bits, run.last_mu = max(run.longest_bits, bits), point.mu
        run.report(Step(run.stage, run.iterations, point.gap, space.kappa, bits))
        yield point


def _round(space: Space, point: Point, partition: Partition) -> Solution | None:
    """Round on the problem itself, which may succeed even while the bound U is in the way."""
    problem, run = space.problem, space.run
    near = point.x[: problem.n]
    solution = project(problem, restricted(partition, problem.n), near, run)
    if solution is not None:
        proved = with_partition(problem, solution, near, run) if run.settings.maximal else None
        return proved or solution
    if isinstance(space, Embedding) and max(partition.B + partition.T, default=0) >= problem.n:
        return project(space.as_problem, partition, point.x, run)  # some y_i does not vanish
    return None


def _basic_solution(space: Space, point: Point) -> Solution | None:
    """Solve the LP on the face that the point leans to. For any M, sufficient or not, that face
    holds a solution once mu is small enough."""
    problem = space.as_problem if isinstance(space, Embedding) else space.problem
    B = [i for i in range(problem.n) if point.x[i] > point.s[i]]
    columns = problem.M.submatrix(range(problem.n), B)
    A = stacked(columns, problem.M.submatrix(B, B).negated())
    x_B = feasible_point(A, problem.q + [-problem.q[i] for i in B], space.run)
    if isinstance(x_B, Infeasible):
        return None
    x = scattered(problem.n, B, x_B)
    return Solution(x, problem.slack(x))
