"""A basis in floating point for a large problem, with any bounds."""

from contextlib import suppress

import numpy as np

from ...exact.meter import progress
from ..run import Run
from .bounded_interior import bounded_iterates
from .floats import Array, Breakdown, FloatProblem
from .pivoting import block_pivoting, first_basis

_DAMPING = 1e-14
# Pivoting takes over once an iterate is this close, and moves this share of the variables at most.
_CLOSE = 1e-7
_FEW_MOVES = 0.002
_ATTEMPTS = 4
_USUAL_DIGITS = 12  # of the error, by then


def settled_basis(floats: FloatProblem, start: Array, run: Run) -> tuple[Array, Array]:
    """A basis and its x, or `Breakdown`.

    Block pivoting moves the edge of a contact region by one cell at a time, and so only finishes
    what an interior-point run has begun, unless the edges are near already.
    """
    run.enter("float-pivoting")
    with suppress(Breakdown):
        return block_pivoting(floats, first_basis(floats, start), run, start)
    run.enter("float-interior")
    previous, attempts, due = None, 0, _CLOSE
    for point in bounded_iterates(floats, run, _DAMPING):
        progress(run.stage, -np.log10(point.error + 1e-300) / _USUAL_DIGITS)
        moves, previous = np.count_nonzero(point.basis != previous), point.basis
        if point.error < due and moves <= 1 + _FEW_MOVES * floats.n:
            with suppress(Breakdown):
                return block_pivoting(floats, point.basis, run, point.x)
            attempts, due = attempts + 1, point.error / 100
            if attempts == _ATTEMPTS:
                break
    raise Breakdown


def widened(floats: FloatProblem, basis: Array, x: Array) -> Array:
    """The basis, and each variable that nothing holds at its bound. Where x fades away, as far from
    the strike of an option, it is still positive when doubles no longer tell."""
    s = floats.times(x) + floats.q
    return basis | ((x < floats.ub) & (s <= 0)) | ((x > floats.lb) & (s >= 0))
