"""An LCP from the arguments of a Python call."""

from typing import Any

from ...errors import InputError
from ...model.lcp import Problem
from ..matrix.arrays import Converter
from ..matrix.bounds import read_bounds


def lcp_from(
    M: Any,
    q: Any,
    converter: Converter,
    lb: Any = None,
    ub: Any = None,
    name: Any = None,
    **vectors: Any,
) -> Problem:
    """`vectors` are `start` and `covering`. None means absent."""
    if name is not None and not isinstance(name, str):
        raise InputError("name must be a string")
    matrix, constants = converter.matrix(M, "M"), converter.vector(q, "q")
    given = {key: converter.vector(v, key) for key, v in vectors.items() if v is not None}
    for key, value, sign in (("lb", lb, -1), ("ub", ub, 1)):
        if value is not None:
            given[key] = read_bounds(value, matrix.height, key, sign, converter)
    return Problem(matrix, constants, name, **given)
