"""The linear complementarity problem: find x >= 0 with s = Mx + q >= 0 and x_i s_i = 0."""

from dataclasses import dataclass
from functools import cached_property
from operator import add

from .errors import InputError
from .exact.matrix import Matrix
from .exact.rationals import Vector, encoding_size
from .plain import counted


@dataclass(frozen=True)
class Problem:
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

    def slack(self, x: Vector) -> Vector:
        return list(map(add, self.M.times(x), self.q))
