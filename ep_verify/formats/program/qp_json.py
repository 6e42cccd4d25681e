"""The JSON form of a program, which is also the `problem` of its certificate."""

from typing import Any

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import Vector
from ...model.program import Names, QuadraticProgram
from ..keys import only_known_fields
from ..matrix.arrays import Converter
from ..matrix.bounds import is_single, read_bounds, read_limits
from .mps_sections import SENSES

_KEYS = ("kind", "name", "sense", "P", "c", "constant", "G", "h", "A", "b", "lb", "ub", "names")


def program_from_json(document: dict[str, Any]) -> QuadraticProgram:
    parts = only_known_fields(document, _KEYS, "a program")
    if _word(parts.pop("kind", "qp")).lower() not in ("qp", "lp"):
        raise InputError('kind must be "qp"')
    return program_from_parts(parts, Converter())


def program_from_parts(given: dict[str, Any], converter: Converter) -> QuadraticProgram:
    """Read the parts of the JSON form from JSON values or from arrays. None means absent."""
    parts = {key: value for key, value in given.items() if value is not None}
    if "c" not in parts:
        raise InputError("a program needs c, its linear costs")
    c = converter.vector(parts["c"], "c")
    n = len(c)
    for matrix, side in (("G", "h"), ("A", "b")):
        if isinstance(parts.get(matrix), dict) and side not in parts:
            raise InputError(f"{matrix} and {side} must be given together")
    h, b = (_side(parts.get(key, []), key, converter) for key in ("h", "b"))
    P, G, A = (
        _matrix(parts[key], height, n, key, converter) if key in parts else None
        for key, height in (("P", n), ("G", len(h)), ("A", len(b)))
    )
    sense = _word(parts.get("sense", "min")).upper()
    if sense not in SENSES:
        raise InputError('sense must be "min" or "max"')
    if not isinstance(parts.get("name", ""), str):
        raise InputError("name must be a string")
    names = _names(parts["names"]) if "names" in parts else None
    if G is not None and None in h and G.height == len(h):  # rows with h = inf ask nothing
        if names is not None:
            raise InputError("h must be finite where the rows have names")
        kept = [i for i, side in enumerate(h) if side is not None]
        labels = (("x", range(n)), ("G", kept), ("A", range(len(b))))
        x, rows, equations = (tuple(f"{key}[{i}]" for i in indices) for key, indices in labels)
        G, h = Matrix([G.rows[i] for i in kept], G.width), [h[i] for i in kept]
        names = Names(x, rows, equations)
    return QuadraticProgram.of(
        c,
        P=P if P is not None and P.height else None,
        G=G,
        h=h,
        A=A,
        b=b,
        lb=read_bounds(parts["lb"], n, "lb", -1, converter) if "lb" in parts else None,
        ub=read_bounds(parts["ub"], n, "ub", 1, converter) if "ub" in parts else None,
        constant=converter.scalar(parts.get("constant", 0), "constant"),
        maximise=SENSES[sense],
        name=parts.get("name"),
        names=names,
    )


def _word(value: Any) -> str:
    return value.strip() if isinstance(value, str) else ""


def _matrix(value: Any, height: int, n: int, where: str, converter: Converter) -> Matrix:
    if isinstance(value, dict):
        layout = only_known_fields(value, ("n", "entries"), where)
        if len(layout) < 2 or converter.index(layout["n"], f"{where}.n") != n:
            raise InputError(f'a sparse {where} needs "entries", and "n": {n} for its columns')
        return converter.entries(layout["entries"], height, n, f"{where}.entries")
    flat = isinstance(value, list | tuple) and len(value) > 0 and all(map(is_single, value))
    if flat or getattr(value, "ndim", 2) == 1:  # one row may stand alone, as in qpsolvers
        row = converter.vector(value, where)
        return Matrix.from_rows([row] if row else [], len(row) or n)
    return converter.matrix(value, where, n)


def _side(value: Any, where: str, converter: Converter) -> Vector:
    values = [value] if is_single(value) else value
    return (
        read_limits(values, where, 1, converter)
        if where == "h"
        else converter.vector(values, where)
    )


def _names(value: Any) -> Names:
    parts = only_known_fields(value, ("x", "G", "A", "negated"), "names")
    for key, listed in parts.items():
        kind = int if key == "negated" else str
        if not isinstance(listed, list | tuple) or any(type(v) is not kind for v in listed):
            what = "indices" if key == "negated" else "strings"
            raise InputError(f"names.{key} must be a list of {what}")
    x, G, A = (tuple(parts.get(key, ())) for key in ("x", "G", "A"))
    return Names(x, G, A, frozenset(parts.get("negated", ())))
