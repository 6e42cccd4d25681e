"""The JSON form of an LCP."""

from typing import Any

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import Vector, decimal_text, to_json_list
from ...model.lcp import Problem
from ...text import counted, quoted
from ..keys import known_fields
from ..matrix.bounds import read_bounds
from ..reading import Reading
from .parts import Parts

_KEYS = ("kind", "name", "M", "q", "start", "covering", "lb", "ub")
# Keys that would change the problem, and so cannot be passed over like a comment.
_BOUNDS = ("l", "u", "lo", "hi", "lower", "upper", "bounds")


def parts_from_json(document: dict[str, Any], reading: Reading) -> Parts:
    fields, unknown = known_fields(document, _KEYS)
    if "M" not in fields:
        hint = '; an LP or QP needs "kind": "qp"' if "c" in document else ""
        raise InputError(f'the key "M" is missing{hint}')
    for key in unknown:
        if key.lower() in _BOUNDS:
            raise InputError(f"the key {quoted(key)} sets bounds, but is neither lb nor ub")
    if unknown:
        listed = ", ".join(map(quoted, unknown[:5])) + (", ..." if len(unknown) > 5 else "")
        reading.notes.append(f"Unknown keys were ignored: {listed}.")
    name = fields.get("name")
    if name is not None and not isinstance(name, str):
        raise InputError("name must be a string")

    def vector(key: str) -> Vector | None:
        return None if fields.get(key) is None else reading.converter.vector(fields[key], key)

    q = vector("q")
    M = _matrix(fields["M"], q, reading)
    lb, ub = (
        None
        if fields.get(key) is None
        else read_bounds(fields[key], M.height, key, sign, reading.converter)
        for key, sign in (("lb", -1), ("ub", 1))
    )
    return Parts(M, q, name, vector("start"), vector("covering"), lb, ub)


def lcp_json(problem: Problem) -> dict[str, Any]:
    vectors = {"start": problem.start, "covering": problem.covering}
    return problem.fields() | {k: to_json_list(v) for k, v in vectors.items() if v is not None}


def _matrix(value: Any, q: Vector | None, reading: Reading) -> Matrix:
    if not isinstance(value, dict):
        return reading.converter.matrix(value, "M")
    fields, unknown = known_fields(value, ("n", "entries"))
    if unknown or len(fields) < 2:
        raise InputError('a sparse M must have exactly the keys "n" and "entries"')
    n = reading.converter.index(fields["n"], "M.n")
    if n < 1:
        raise InputError("M.n must be a positive integer")
    if q is not None and n != len(q):
        raise InputError(f"q has {counted(len(q), 'entry')}, but M.n is {decimal_text(n, 15)}")
    return reading.converter.entries(fields["entries"], n, n, "M.entries")
