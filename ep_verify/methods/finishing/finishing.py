"""The finishing step: from any solution to a maximally complementary one. See docs/proofs.md."""

from collections.abc import Iterator

from ...exact.matrix import Matrix, components
from ...exact.rationals import ONE, ZERO, Vector, moved, primitive, round_down
from ...model.lcp import Problem
from ...model.lcp_evidence import Partition, Solution
from ..rounding.projection import is_tangent, with_partition
from ..run import Run

_LARGE = 1000  # from here, a sparse solve makes a tangent long whatever it starts from


def finish(problem: Problem, solution: Solution, run: Run) -> Solution:
    """Add the partition and the tangent, moving x if need be. That succeeds for every sufficient
    M; otherwise the solution may come back as it is."""
    if finished := with_partition(problem, solution, None, run):
        return finished

    tangent, move = [ZERO] * problem.n, [ZERO] * problem.n
    for B, zeros in _independent_parts(problem.M, Partition.of(solution.x, solution.s)):
        part = problem.M.submatrix(B + zeros, B + zeros)
        for i, d_i, e_i in zip(B + zeros, *_tangent_and_move(part, len(B), run)):
            tangent[i], move[i] = d_i, e_i
    x = _short_step(problem, solution, move) if any(move) else solution.x
    s = problem.slack(x)
    partition = Partition.of(x, s)
    if not partition.T:
        return Solution(x, s, partition)
    if not is_tangent(problem.M, partition, tangent):
        return solution
    if problem.n >= _LARGE and not problem.M.stored_densely:
        return Solution(x, s, partition, primitive(tangent))
    shorter = with_partition(problem, Solution(x, s), moved(x, ONE, tangent), run)
    return shorter or Solution(x, s, partition, primitive(tangent))


def _independent_parts(M: Matrix, partition: Partition) -> Iterator[tuple[list[int], list[int]]]:
    """The connected components of M on B and T that meet T, each as its B and its T."""
    neighbours: dict[int, list[int]] = {i: [] for i in partition.B + partition.T}
    for i, linked in neighbours.items():
        for j in M.nonzeros_of(i).keys() & neighbours.keys():
            linked.append(j)
            neighbours[j].append(i)
    zeros = set(partition.T)
    for members in components(neighbours, partition.T):
        yield [i for i in members if i not in zeros], [i for i in members if i in zeros]


def _tangent_and_move(M: Matrix, positive: int, run: Run) -> tuple[Vector, Vector]:
    """For a solution whose first `positive` indices are B, and whose others are zero pairs."""
    from .cones import inner_direction, pivoted_tangent  # which loads the exact LP solvers

    B, zeros = tuple(range(positive)), tuple(range(positive, M.height))
    no_move = [ZERO] * M.height
    if tangent := pivoted_tangent(M, B, zeros, run):
        return tangent, no_move
    tangent = inner_direction(M, B, zeros, (), run)
    growth = M.times(tangent)
    T = tuple(i for i in zeros if tangent[i] and growth[i])
    others = tuple(sorted(set(zeros) - set(T)))
    return tangent, inner_direction(M, B, others, T, run) if others else no_move


def _short_step(problem: Problem, solution: Solution, direction: Vector) -> Vector:
    """Move along the direction, not so far that anything positive reaches zero."""
    rates = zip(solution.x + solution.s, direction + problem.M.times(direction))
    room = [value / -rate / 2 for value, rate in rates if rate < 0]
    unit = ONE / max(ONE, *map(abs, direction))
    return moved(solution.x, round_down(min([unit, *room]), 1), direction)
