"""Make evidence short: on the coarsest grid that still checks, and always within the size bound."""

from collections.abc import Callable
from dataclasses import replace

from ...exact.matrix import Matrix, identity, stacked, with_column
from ...exact.meter import charge
from ...exact.rationals import ONE, Vector, encoding_size, longest_bits, on_grid, primitive
from ...model.lcp import Problem, is_farkas_vector
from ...model.lcp_evidence import (
    Enclosure,
    Evidence,
    Infeasible,
    NearSolution,
    NoSolution,
    Solution,
    Witness,
)
from ..rounding.witnesses import witness_from
from .vertices import stationary_witness, vertex_with_same_signs

# Long vectors mostly owe their length to equations that no grid meets, so the search stops here.
_FINEST_GRID = 4096


def shrink(problem: Problem, evidence: Evidence) -> Evidence:
    if isinstance(evidence, NoSolution):
        return evidence  # each leaf is basic already, and no bound holds for their number
    if isinstance(evidence, NearSolution | Enclosure):
        return evidence  # found on a grid
    if isinstance(evidence, Infeasible):
        evidence = Infeasible(_coarsest_farkas_vector(problem, evidence.z))
    elif isinstance(evidence, Witness):
        evidence = _coarsest_witness(problem.M, evidence)
    if encoding_size(evidence.numbers()) <= problem.size_bound(evidence):
        return evidence
    return basic_evidence(problem, evidence)


def basic_evidence(problem: Problem, evidence: Solution | Infeasible | Witness) -> Evidence:
    """Evidence for at least this claim whose entries are ratios of minors (docs/sizes.md)."""
    M, n = problem.M, problem.n
    if isinstance(evidence, Solution):
        forms = stacked(identity(n + 1), with_column(M, problem.q))
        *scaled, tau = vertex_with_same_signs(forms, [*evidence.x, ONE])
        x = [v / tau for v in scaled]
        d = evidence.tangent and vertex_with_same_signs(stacked(identity(n), M), evidence.tangent)
        return Solution(x, problem.slack(x), evidence.partition, d)
    if isinstance(evidence, Infeasible):
        forms = stacked(identity(n), with_column(M, problem.q).transposed)
        return Infeasible(vertex_with_same_signs(forms, evidence.z))
    if evidence.kappa_bound is not None:
        dx = stationary_witness(M, evidence.dx, evidence.kappa_bound)
        evidence = witness_from(M, dx, evidence.kappa_bound) or evidence
        if evidence.kappa_bound is not None:
            return evidence  # otherwise the walk has led to a stronger claim, with a tighter bound
    forms = stacked(identity(n), M.transposed if evidence.side == "row" else M)
    return replace(evidence, dx=vertex_with_same_signs(forms, evidence.dx))


def _coarsest_farkas_vector(problem: Problem, z: Vector) -> Vector:
    z = primitive(z)
    if longest_bits(z) == 1:
        return z
    # Rounding mostly breaks an equation of M'z = 0, and a few of them show that at little cost.
    columns = problem.M.transposed
    tight = Matrix([row for row, v in zip(columns.rows, columns.times(z)) if not v][:8], problem.n)
    return _coarsest(
        z, lambda v: max(tight.times(v), default=0) <= 0 and is_farkas_vector(problem, v)
    )


def _coarsest_witness(M: Matrix, witness: Witness) -> Witness:
    if witness.side == "row":
        return replace(witness, dx=primitive(witness.dx))

    def same_claim(dx: Vector) -> Witness | None:
        found = witness_from(M, dx, witness.kappa_bound)
        return found if found and found.claim == witness.claim else None

    return same_claim(_coarsest(witness.dx, lambda dx: bool(same_claim(dx)))) or witness


def _coarsest(vector: Vector, accepts: Callable[[Vector], bool]) -> Vector:
    """A short integer vector in about the same direction that is still accepted."""
    best = primitive(vector)
    largest = max(map(abs, best))

    def rounded(bits: int) -> Vector:
        charge()
        return primitive(on_grid([v / largest for v in best], bits))

    too_coarse, bits = -1, 0
    while not accepts(rounded(bits)):
        too_coarse, bits = bits, 2 * bits + 1
        if bits >= min(longest_bits(best), _FINEST_GRID):
            return best
    while bits - too_coarse > 1:
        middle = (bits + too_coarse) // 2
        too_coarse, bits = (too_coarse, middle) if accepts(rounded(middle)) else (middle, bits)
    return min(best, rounded(bits), key=encoding_size)
