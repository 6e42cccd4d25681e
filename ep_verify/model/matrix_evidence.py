"""The proofs that a matrix is sufficient. docs/classify.md states their conditions."""

from dataclasses import dataclass
from typing import Any, ClassVar

from ..exact.matrix import Matrix
from ..exact.rationals import (
    ZERO,
    Rational,
    Vector,
    from_json,
    from_json_list,
    to_json,
    to_json_list,
)
from .lcp_evidence import Witness, witness_from_fields
from .program_evidence import Convexity

Json = dict[str, Any]


@dataclass(frozen=True)
class Scaling:
    """DM + M'D is positive semidefinite for D = diag(d), and definite if this is strict."""

    name: ClassVar[str] = "scaling"
    d: Vector
    convexity: Convexity | None  # None where it is diagonally dominant
    strict: bool

    @property
    def kappa(self) -> Rational:
        return (max(self.d) / min(self.d) - 1) / 4

    def numbers(self) -> Vector:
        return self.d + (self.convexity.numbers() if self.convexity else [])

    def value(self) -> Any:
        return {"d": to_json_list(self.d)} | (self.convexity.fields() if self.convexity else {})


@dataclass(frozen=True)
class Orthants:
    """A vector for each sign vector. A strict proof needs none for the rows."""

    name: ClassVar[str] = "orthants"
    kappa: ClassVar[None] = None
    column: list[Vector]
    row: list[Vector] | None = None

    @property
    def strict(self) -> bool:
        return self.row is None

    def numbers(self) -> Vector:
        return [v for z in self.column + (self.row or []) for v in z]

    def value(self) -> Any:
        return {side: list(map(to_json_list, zs)) for side, zs in vars(self).items() if zs}


@dataclass(frozen=True)
class Pivots:
    """A tree in preorder: the index of a pivot, or a strict scaling of what is left."""

    name: ClassVar[str] = "pivots"
    strict: ClassVar[bool] = True
    kappa: ClassVar[None] = None
    tree: list[int | Scaling]

    @property
    def leaves(self) -> list[Scaling]:
        return [node for node in self.tree if isinstance(node, Scaling)]

    def numbers(self) -> Vector:
        return [v for leaf in self.leaves for v in leaf.numbers()]

    def value(self) -> Any:
        return [node.value() if isinstance(node, Scaling) else node for node in self.tree]


@dataclass(frozen=True)
class Faces:
    """The checker's own search finds no vector against P*(kappa)."""

    name: ClassVar[str] = "faces"
    strict: ClassVar[bool] = False
    kappa: Rational

    def numbers(self) -> Vector:
        return [self.kappa]

    def value(self) -> Any:
        return to_json(self.kappa)


Proof = Scaling | Orthants | Pivots | Faces


@dataclass(frozen=True)
class Sufficient:
    """The claim about a matrix alone, and also the `sufficiency` of a solution."""

    claim: ClassVar[str] = "sufficient"
    proofs: tuple[Proof, ...]
    p_matrix: bool = False
    handicap_at_most: Rational | None = None
    handicap_at_least: Rational | None = None
    dx: Vector | None = None  # kappa(dx) is at least `handicap_at_least`
    not_p_matrix: Vector | None = None  # not 0, and all its products are 0

    def numbers(self) -> Vector:
        own = (self.dx or []) + (self.not_p_matrix or [])
        return [v for proof in self.proofs for v in proof.numbers()] + own

    def fields(self) -> Json:
        """What is proved stands before the proofs."""
        fields: Json = {"p_matrix": True} if self.p_matrix else {}
        for key, write in _OPTIONAL.items():
            if getattr(self, key) is not None:
                fields[key] = write[0](getattr(self, key))
        return fields | {"strict_" * p.strict + p.name: p.value() for p in self.proofs}


# How each optional number or vector is written, and read back.
_OPTIONAL: dict[str, tuple[Any, Any]] = {
    "handicap_at_least": (to_json, from_json),
    "handicap_at_most": (to_json, from_json),
    "dx": (to_json_list, from_json_list),
    "not_p_matrix": (to_json_list, from_json_list),
}


def evidence_from(certificate: Json) -> Sufficient | Witness:
    """The evidence of a valid certificate about a matrix alone."""
    if certificate["claim"] == Sufficient.claim:
        return proof_from(certificate)
    return witness_from_fields(certificate)


def proof_from(fields: Json) -> Sufficient:
    """From a valid `sufficient` certificate, or the `sufficiency` of a valid solution."""
    proofs: list[Proof] = []
    for key, value in fields.items():
        if key.endswith(Scaling.name):
            proofs.append(_scaling_from(value, key != Scaling.name))
        elif key.endswith(Pivots.name):
            proofs.append(Pivots([v if type(v) is int else _scaling_from(v, True) for v in value]))
        elif key.endswith(Orthants.name):
            proofs.append(Orthants(**{k: list(map(from_json_list, v)) for k, v in value.items()}))
        elif key == Faces.name:
            proofs.append(Faces(from_json(value)))
    optional = {key: read(fields[key]) for key, (_, read) in _OPTIONAL.items() if key in fields}
    return Sufficient(tuple(proofs), "p_matrix" in fields, **optional)


def _scaling_from(value: Json, strict: bool) -> Scaling:
    return Scaling(from_json_list(value["d"]), Convexity.from_fields(value), strict)


def bracket(evidence: Sufficient | Witness) -> tuple[Rational | None, Rational | None]:
    """The bounds on the handicap. A matrix that is not sufficient has neither."""
    if isinstance(evidence, Witness):
        return evidence.kappa, None
    return evidence.handicap_at_least or ZERO, evidence.handicap_at_most


def is_p_matrix(evidence: Sufficient | Witness) -> bool | None:
    """None where the evidence leaves that open."""
    if isinstance(evidence, Witness):
        return False if evidence.kappa is None else None
    return evidence.p_matrix or (False if evidence.not_p_matrix else None)


def two_solutions(
    M: Matrix, evidence: Sufficient | Witness
) -> tuple[Vector, Vector, Vector] | None:
    """A q and two of its solutions: the two parts of a u != 0 that has no positive product."""
    if isinstance(evidence, Sufficient):
        u = evidence.not_p_matrix
    else:
        u = evidence.dx if evidence.kappa is None and evidence.side == "column" else None
    if u is None:
        return None
    plus, minus = ([max(sign * v, ZERO) for v in u] for sign in (1, -1))
    return [max(y, ZERO) - a for y, a in zip(M.times(u), M.times(plus))], plus, minus
