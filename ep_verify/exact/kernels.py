"""The kernel of a matrix as sparse vectors, in time that follows their entries."""

from operator import itemgetter

from .elimination import Elimination
from .length import ROOM_BITS, TooLong
from .matrix import Matrix
from .meter import charge, paced
from .rationals import ONE, ZERO, Rational, encoding_size, longest_bits
from .systems import LinearSystem

SparseVector = dict[int, Rational]

_ENTRY_BITS = 180  # the room that an entry takes beside its value: five million fill a certificate


def sparse_kernel(A: Matrix) -> dict[int, SparseVector]:
    """A basis, by free column: each vector is 1 in its own, and 0 in the others.

    Raises `TooLong` where no certificate could hold it.
    """
    # Of equally cheap pivots the first is taken, and short columns keep the vectors short.
    order = sorted(range(A.width), key=lambda j: len(A.transposed.rows[j][0]))
    kernel: dict[int, SparseVector] = {}
    combinations = _combinations(A.submatrix(range(A.height), order))
    for j, combination in sorted(zip(order, combinations), key=itemgetter(0)):
        for free, value in paced(combination.items()):
            kernel.setdefault(order[free], {})[j] = value
    return dict(sorted(kernel.items()))


def _combinations(A: Matrix) -> list[SparseVector]:
    """Each coordinate of a vector in the kernel, as a combination of the free ones."""
    elimination = Elimination(A)
    elimination.run()
    fixed = {j for _, j, _, _ in elimination.pivots}.union(elimination.columns)
    terms: list[SparseVector] = [{} if j in fixed else {j: ONE} for j in range(A.width)]
    core = LinearSystem(elimination.dense_core())
    for k, vector in zip(core.free, core.kernel()):
        for j, value in zip(elimination.columns, vector):
            if value:
                terms[j][elimination.columns[k]] = value
    bits = 0
    for done, (_, j, row, _) in enumerate(reversed(elimination.pivots), 1):
        charge(sum(len(terms[k]) for k in row))
        total: SparseVector = {}
        for k, entry in row.items():
            for free, value in terms[k].items():
                total[free] = total.get(free, ZERO) - entry * value
        terms[j] = {free: value / row[j] for free, value in total.items() if value}
        bits += _ENTRY_BITS * len(terms[j]) + encoding_size(list(terms[j].values()))
        if bits > ROOM_BITS:
            raise TooLong(bits * len(elimination.pivots) / done, longest_bits(terms[j].values()))
    return terms
