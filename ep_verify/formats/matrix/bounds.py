"""Vectors in which an entry may be infinite: bounds, and the right-hand sides of inequalities."""

import math
from typing import Any

from ...errors import InputError
from ...exact.rationals import Rational
from ...model.bounds import Bounds
from ..text.numbers import with_ascii_signs
from .arrays import Converter


def is_single(value: Any) -> bool:
    return isinstance(value, str) or not hasattr(value, "__len__") or not getattr(value, "ndim", 1)


def read_bounds(value: Any, n: int, where: str, sign: int, converter: Converter) -> Bounds:
    if is_single(value):
        return read_limits([value], where, sign, converter) * n
    return read_limits(value, where, sign, converter)


def read_limits(values: Any, where: str, sign: int, converter: Converter) -> Bounds:
    """A vector in which infinity of the given sign, or null in a bound, means no limit."""
    if getattr(getattr(values, "dtype", None), "kind", None) == "f" and hasattr(values, "flat"):
        items = list(values.flat) if values.size == max(values.shape) else values
    else:
        items = values
    if not isinstance(items, list | tuple) and getattr(items, "dtype", None) != "object":
        return converter.vector(items, where)
    items = [v[0] if isinstance(v, list) and len(v) == 1 else v for v in items]
    for i, v in enumerate(items):
        if _is_infinite(v, -sign):
            raise InputError(f"{where}[{i}] is {-sign * math.inf:+}, which no x can meet")
    absent = [(v is None and where != "h") or _is_infinite(v, sign) for v in items]
    if not any(absent):
        return converter.vector(values, where)
    finite: list[Rational] = converter.vector([0 if a else v for a, v in zip(absent, items)], where)
    return [None if a else v for a, v in zip(absent, finite)]


def _is_infinite(value: Any, sign: int) -> bool:
    if isinstance(value, str):
        word = with_ascii_signs(value).strip().lower().removeprefix("+")
        return word in (("inf", "infinity") if sign > 0 else ("-inf", "-infinity"))
    return is_single(value) and bool(value == sign * math.inf)
