"""The program: optimise x'Px/2 + c'x + constant subject to Gx <= h, Ax = b, lb <= x <= ub."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..checker.arithmetic import SIZE_CONSTANT
from ..errors import InputError
from ..exact.matrix import Matrix, matrix_json
from ..exact.rationals import ZERO, Rational, Vector, dot, encoding_size, to_json, to_json_list

Bounds = list[Rational | None]  # None where a variable has no bound on that side


@dataclass(frozen=True)
class Names:
    """What the model calls its variables and rows. A ranged row is two rows of G with one name."""

    x: tuple[str, ...]
    G: tuple[str, ...]
    A: tuple[str, ...]
    negated: frozenset[int] = frozenset()  # the rows of G that the model wrote with >=


@dataclass(frozen=True, eq=False)
class QuadraticProgram:
    """An LP has a P without entries. P is kept as given; x'Px depends on its symmetric part."""

    P: Matrix
    c: Vector
    G: Matrix
    h: Vector
    A: Matrix
    b: Vector
    lb: Bounds
    ub: Bounds
    constant: Rational = ZERO
    maximise: bool = False
    name: str | None = None
    names: Names | None = None
    notes: tuple[str, ...] = ()  # the conventions that the reader applied, for the summary

    @classmethod
    def of(
        cls,
        c: Vector,
        *,
        P: Matrix | None = None,
        G: Matrix | None = None,
        h: Vector | None = None,
        A: Matrix | None = None,
        b: Vector | None = None,
        lb: Bounds | None = None,
        ub: Bounds | None = None,
        constant: Rational = ZERO,
        maximise: bool = False,
        name: str | None = None,
        names: Names | None = None,
    ) -> "QuadraticProgram":
        """Build a program from the parts that it has."""
        n = len(c)
        for matrix, side, pair in ((G, h, "G and h"), (A, b, "A and b")):
            if (matrix is not None and matrix.height > 0) != bool(side):
                raise InputError(f"{pair} must be given together")
        no_rows = Matrix([], n)
        return cls(
            Matrix.from_entries(n, n, ()) if P is None else P,
            c,
            G if G is not None and h else no_rows,
            h or [],
            A if A is not None and b else no_rows,
            b or [],
            [None] * n if lb is None else lb,
            [None] * n if ub is None else ub,
            constant,
            maximise,
            name,
            names,
        )

    def __post_init__(self) -> None:
        n = self.n
        if n == 0:
            raise InputError("the program has no variables")
        for name, M, height, reason in (
            ("P", self.P, n, ""),
            ("G", self.G, len(self.h), f" and h has {len(self.h)} entries"),
            ("A", self.A, len(self.b), f" and b has {len(self.b)} entries"),
        ):
            if (M.height, M.width) != (height, n):
                shape = f"{name} is {M.height} by {M.width}"
                raise InputError(f"{shape}, but there are {n} variables{reason}")
        for name, bounds in (("lb", self.lb), ("ub", self.ub)):
            if len(bounds) != n:
                raise InputError(f"{name} has {len(bounds)} entries, but there are {n} variables")
        if self.names is not None:
            for name, count in (("x", n), ("G", len(self.h)), ("A", len(self.b))):
                if len(getattr(self.names, name)) != count:
                    raise InputError(f"names.{name} must have {count} entries")
            if not self.names.negated <= set(range(len(self.h))):
                raise InputError("names.negated must list rows of G")

    def __eq__(self, other: object) -> bool:
        """The same objective and the same constraints in the same order, whatever their names."""
        parts = ("maximise", "constant", "c", "h", "b", "lb", "ub", "G", "A", "symmetric_part")
        return isinstance(other, QuadraticProgram) and all(
            getattr(self, part) == getattr(other, part) for part in parts
        )

    @property
    def n(self) -> int:
        return len(self.c)

    @property
    def size(self) -> int:
        """The number of variables and rows."""
        return self.n + len(self.h) + len(self.b)

    @property
    def is_linear(self) -> bool:
        return self.symmetric_part.nonzero_count == 0

    @cached_property
    def is_symmetric(self) -> bool:
        return self.P.transposed == self.P

    @cached_property
    def symmetric_part(self) -> Matrix:
        """(P + P')/2."""
        if self.is_symmetric:
            return self.P
        sums: dict[tuple[int, int], Rational] = {}
        for i, j, value in self.P.entries():
            sums[i, j] = sums[j, i] = sums.get((i, j), ZERO) + (ZERO + value) / (1 if i == j else 2)
        return Matrix.from_entries(self.n, self.n, ((i, j, v) for (i, j), v in sums.items()))

    @cached_property
    def hessian(self) -> Matrix:
        """H in the equivalent minimisation of x'Hx/2 + g'x."""
        return self.symmetric_part.negated() if self.maximise else self.symmetric_part

    @cached_property
    def cost(self) -> Vector:
        """g in the equivalent minimisation of x'Hx/2 + g'x."""
        return [-v for v in self.c] if self.maximise else self.c

    @cached_property
    def labels(self) -> Names:
        """The model's names, or else the positions."""
        counts = (("x", self.n), ("G", len(self.h)), ("A", len(self.b)))
        x, G, A = (tuple(f"{part}[{i}]" for i in range(count)) for part, count in counts)
        return self.names or Names(x, G, A)

    @cached_property
    def encoding_size(self) -> int:
        """L, the size of all entries; an absent entry or bound counts as a zero."""
        bounds = [v or ZERO for v in self.lb + self.ub]
        vectors = encoding_size(self.c + self.h + self.b + bounds + [self.constant])
        return vectors + self.P.encoding_size + self.G.encoding_size + self.A.encoding_size

    def objective(self, x: Vector) -> Rational:
        return dot(x, self.P.times(x)) / 2 + dot(self.c, x) + self.constant


def program_json(program: QuadraticProgram) -> dict[str, Any]:
    """The program in the strict grammar of certificates, without the parts that it lacks."""
    document: dict[str, Any] = {"kind": "qp"}
    if program.name is not None:
        document["name"] = program.name
    if program.maximise:
        document["sense"] = "max"
    if program.P.nonzero_count:
        document["P"] = matrix_json(program.P)
    document["c"] = to_json_list(program.c)
    if program.constant != ZERO:
        document["constant"] = to_json(program.constant)
    if program.h:
        document |= {"G": matrix_json(program.G), "h": to_json_list(program.h)}
    if program.b:
        document |= {"A": matrix_json(program.A), "b": to_json_list(program.b)}
    for key, bounds in (("lb", program.lb), ("ub", program.ub)):
        if any(v is not None for v in bounds):
            document[key] = [None if v is None else to_json(v) for v in bounds]
    if (names := program.names) is not None:
        listed = {"x": list(names.x), "G": list(names.G), "A": list(names.A)}
        document["names"] = listed | {"negated": sorted(names.negated)}
    return document


def size_bound(program: QuadraticProgram) -> int:
    """U, the polynomial bound on the size of the evidence."""
    curved = sum(any(values) for _, values in program.hessian.rows)
    count = 3 * program.n + len(program.h) + len(program.b) + curved**2
    return SIZE_CONSTANT * count * program.encoding_size
