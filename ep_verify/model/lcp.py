"""The linear complementarity problem: find x >= 0 with s = Mx + q >= 0 and x_i s_i = 0."""

from dataclasses import dataclass
from functools import cached_property
from operator import add
from typing import Any, ClassVar

from ..checker.arithmetic import SIZE_CONSTANT
from ..errors import InputError
from ..exact.matrix import Matrix, matrix_json
from ..exact.rationals import ONE, Vector, dot, encoding_size, to_json_list
from ..text import counted
from .lcp_evidence import Evidence, Witness


@dataclass(frozen=True)
class Problem:
    kind: ClassVar[str] = "lcp"
    noun: ClassVar[str] = "an LCP"
    M: Matrix
    q: Vector
    name: str | None = None
    start: Vector | None = None  # a strictly feasible x for the interior-point methods
    covering: Vector | None = None  # a covering vector for Lemke's method

    def __post_init__(self) -> None:
        if self.M.height != self.M.width:
            raise InputError(f"M must be square, but it is {self.M.height} by {self.M.width}")
        if self.M.height == 0:
            raise InputError("M is empty")
        vectors = {"q": self.q, "start": self.start, "the covering vector": self.covering}
        for name, vector in vectors.items():
            self.require_length(name, vector)

    def require_length(self, name: str, vector: Vector | None) -> None:
        if vector is not None and len(vector) != self.n:
            length = counted(len(vector), "entry")
            raise InputError(f"{name} has {length}, but M is {self.n} by {self.n}")

    @property
    def n(self) -> int:
        return self.M.height

    @cached_property
    def encoding_size(self) -> int:
        """L, the size of all entries of M and q."""
        return self.M.encoding_size + encoding_size(self.q)

    @property
    def description(self) -> str:
        return f"an LCP with n = {self.n}"

    def size_bound(self, evidence: Evidence) -> int:
        bound = evidence.kappa_bound if isinstance(evidence, Witness) else None
        kappa_bits = 0 if bound is None else encoding_size([bound])
        return SIZE_CONSTANT * self.n * (self.encoding_size + self.n * kappa_bits)

    def fields(self) -> dict[str, Any]:
        named = {} if self.name is None else {"name": self.name}
        return named | {"M": matrix_json(self.M), "q": to_json_list(self.q)}

    def difference(self, other: "Problem") -> str | None:
        if self.n != other.n:
            return f"its n is {self.n}, not {other.n}"
        if place := self.M.first_difference(other.M):
            return "M[{}][{}] differs".format(*place)
        return next((f"q[{i}] differs" for i in range(self.n) if self.q[i] != other.q[i]), None)

    def slack(self, x: Vector) -> Vector:
        return list(map(add, self.M.times(x), self.q))


def covering_vector(problem: Problem) -> Vector:
    if problem.covering is None:
        return [ONE] * problem.n
    for i, (d_i, q_i) in enumerate(zip(problem.covering, problem.q)):
        if d_i < 0:
            raise InputError(f"the covering vector is negative at index {i}")
        if d_i == 0 and q_i < 0:
            raise InputError(f"the covering vector must be positive at index {i}, where q < 0")
    return problem.covering


def is_farkas_vector(problem: Problem, z: Vector) -> bool:
    if min(z) < 0 or dot(problem.q, z) >= 0:
        return False
    return all(v <= 0 for v in problem.M.transposed.times(z))
