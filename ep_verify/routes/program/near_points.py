"""Points that nearly meet a program's optimality conditions, from floating point."""

from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from ...exact.rationals import Rational, Vector
from ...methods.guess import clarabel
from ...methods.guess.near import near_points
from ...methods.run import Run
from ...model.bounds import nearest_bound
from ...reductions.kkt import Kkt

_REFINEMENTS = 4


def program_points(kkt: Kkt, goal: Rational, run: Run) -> Iterator[Vector]:
    """Each is an (x, z, y) within its bounds. The caller stops at the first within the goal."""
    run.floats_used, lcp = True, kkt.problem
    with np.errstate(all="ignore"):
        first = clarabel.proposed(kkt.program, False, run)
    if first is not None:
        for proposal in islice(
            chain([first], clarabel.refinements(kkt, first.v, run)), _REFINEMENTS
        ):
            pairs = zip(proposal.basic, lcp.with_bounds(proposal.v))
            yield lcp.clipped(
                [value[0] if basic else nearest_bound(*value) for basic, value in pairs]
            )
    yield from near_points(lcp, goal, run)
