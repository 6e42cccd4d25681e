"""What `ep_verify.solve` returns."""

from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from ..model.lcp_evidence import Infeasible, NoSolution, Partition, Solution, Witness
from ..report.numbers import short_vector
from .certified import Certified, as_fraction, as_fractions, exact_vector


class Outcome(StrEnum):
    """The claim of the certificate. Each member equals its text, such as "solution"."""

    SOLUTION = "solution"
    NEAR_SOLUTION = "near-solution"
    ENCLOSURE = "enclosure"
    INFEASIBLE = "infeasible"
    NO_SOLUTION = "no-solution"
    NOT_P_STAR_KAPPA = "not-p-star-kappa"
    NOT_SUFFICIENT = "not-sufficient"
    NOT_P0 = "not-p0"
    SUFFICIENT = "sufficient"  # from `classify` only


class Result(Certified):
    """A checked answer. Whatever does not belong to its outcome is None."""

    x = exact_vector("x", "The solution.", "solution")
    s = exact_vector("s", "Its slack Mx + q.", "solution")

    @property
    def outcome(self) -> Outcome:
        return Outcome(self._evidence.claim)

    @property
    def partition(self) -> Partition | None:
        """The indices (B, N, T), where the solution is claimed to be maximally complementary."""
        return self._evidence.partition if isinstance(self._evidence, Solution) else None

    @property
    def sufficient(self) -> bool | None:
        """True where the solution carries a proof that M is sufficient."""
        return getattr(self._evidence, "sufficiency", None) and True

    @property
    def unique(self) -> bool | None:
        """True where that proof shows M to be a P-matrix, so that there is no other solution."""
        return (self.sufficient and self._evidence.sufficiency.p_matrix) or None

    @cached_property
    def witness(self) -> list[Fraction] | None:
        """The Farkas vector z of an infeasible problem, or the vector dx against the matrix."""
        if isinstance(self._evidence, Infeasible | Witness):
            return as_fractions(self._evidence.numbers())
        return None

    @property
    def kappa(self) -> Fraction | None:
        """kappa(dx), a lower bound on the handicap of M, for `NOT_P_STAR_KAPPA`."""
        return as_fraction(self._evidence.kappa) if isinstance(self._evidence, Witness) else None

    def __repr__(self) -> str:
        evidence = self._evidence
        if isinstance(evidence, NoSolution):
            detail = f"a tree of {len(evidence.tree)} nodes"
        elif isinstance(evidence, Solution):
            detail = f"x = {short_vector(evidence.x)}"
        else:
            name = "z" if isinstance(evidence, Infeasible) else "dx"
            detail = f"{name} = {short_vector(evidence.numbers())}"
        return f"<Result {self.outcome}: {detail}>"
