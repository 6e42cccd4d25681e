"""From the floating-point search for a scaling to weights that pass the exact test."""

from contextlib import suppress
from math import log

import numpy as np
from gmpy2 import mpq

from ...exact.matrix import components
from ...exact.rationals import Rational, Vector, power_of_two, round_down, scattered
from ..guess.floats import Array, Breakdown
from .barrier import Barrier
from .findings import Findings
from .floating import FloatCopy, in_floats
from .scalings import try_scaling
from .short import simplest_near
from .ties import Ties, find_ties

_SHARP_UP_TO = 120  # above this order, exact tests are slow, and most so near the boundary
_SHARP_GAP, _ROUGH_GAP = 1e-7, 2e-2
_NEGLIGIBLE = 1e-10  # as an eigenvalue of S
_TOLERANCES = [mpq(1, 10**k) for k in (3, 5, 7, 9, 11)]


def search_scaling(found: Findings) -> Vector | None:
    """Add the best scaling that is found. Return a vector that is near to refuting a better one."""
    ties = find_ties(found)
    if ties is None:
        return None
    if not ties.kept or max(ties.groups) == 0:  # S = 0, or there is only one d to try
        try_scaling(found, _from_one(found, ties.weights))
        return None
    copy = FloatCopy(found.M.submatrix(ties.kept, ties.kept), [ties.weights[i] for i in ties.kept])
    with in_floats(found.n, found.run):
        offsets = np.array([_log(weight) for weight in ties.weights])
        barrier = Barrier(copy.A, np.array(ties.groups), np.array(ties.kept), offsets, found.run)
        least = barrier.find_definite()
        if least > _NEGLIGIBLE:
            _from_definite(found, barrier, ties)
        elif least > -100 * _NEGLIGIBLE:
            _try_simple_weights(found, barrier, ties)
        return scattered(found.n, ties.kept, copy.exact(barrier.weakest()[1]))
    return None


def _from_definite(found: Findings, barrier: Barrier, ties: Ties) -> None:
    fallback = _rounded(barrier, ties)
    if found.bracketing and not found.within(0):
        sharp = found.n <= _SHARP_UP_TO
        with suppress(Breakdown, np.linalg.LinAlgError):
            barrier.narrow(_SHARP_GAP if sharp else _ROUGH_GAP)
        d = _rounded(barrier, ties)
        if sharp:
            _try_simple_weights(found, barrier, ties)
        if found.improved_by(max(d) / min(d)):
            try_scaling(found, d)
    if found.best is None or not found.knows_whether_p:
        try_scaling(found, fallback)


def rounded_weights(barrier: Barrier) -> Vector:
    """The factor of each group, with as few bits as keep S definite."""
    least = barrier.weakest()[0]
    for bits in range(4, 60, 4):
        factors = [round_down(_exp(u - barrier.logs.min()), bits) for u in barrier.u]
        u = np.array([_log(factor) for factor in factors])
        if barrier.weakest(u)[0] > least / 2:
            break
    return factors


def _rounded(barrier: Barrier, ties: Ties) -> Vector:
    factors = rounded_weights(barrier)
    return [weight * factors[group] for weight, group in zip(ties.weights, ties.groups)]


def _try_simple_weights(found: Findings, barrier: Barrier, ties: Ties) -> None:
    """The best scaling leaves S singular, so only its exact value will do. Guess that."""
    d = _from_one(found, [_exp(value) for value in barrier.logs])
    # The least weight of each group is the likeliest to be simple, and fixes the others.
    leaders = {ties.groups[i]: i for i in sorted(range(found.n), key=d.__getitem__, reverse=True)}
    tried = []
    for tolerance in _TOLERANCES:
        factors = {g: simplest_near(d[i], tolerance) / ties.weights[i] for g, i in leaders.items()}
        simple = [weight * factors[group] for weight, group in zip(ties.weights, ties.groups)]
        u: Array = np.array([_log(factors[group]) for group in range(len(factors))])
        useful = simple not in tried and found.improved_by(max(simple) / min(simple))
        if useful and barrier.weakest(u)[0] > -_NEGLIGIBLE and try_scaling(found, simple):
            return
        tried.append(simple)


def _from_one(found: Findings, d: Vector) -> Vector:
    """The same scaling, with the least weight 1 in each part of a block-diagonal matrix."""
    M, result = found.M, list(d)
    near = {i: [*M.nonzeros_of(i), *M.transposed.nonzeros_of(i)] for i in range(found.n)}
    for block in components(near, near):
        least = min(d[i] for i in block)
        for i in block:
            result[i] /= least
    return result


def _log(value: Rational) -> float:
    return log(int(value.numerator)) - log(int(value.denominator))


def _exp(value: float) -> Rational:
    whole, rest = divmod(float(value) / log(2), 1)
    return power_of_two(int(whole)) * mpq(2**rest)
