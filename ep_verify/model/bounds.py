"""Bounds on variables, for LCPs and programs alike."""

from typing import TypeAlias

from ..exact.rationals import ZERO, Rational, to_json

Bound: TypeAlias = Rational | None  # None where a variable has no bound on that side
Bounds: TypeAlias = list[Bound]


def bounds_json(bounds: Bounds) -> list[int | str | None]:
    return [None if v is None else to_json(v) for v in bounds]


def within(value: Rational, lower: Bound, upper: Bound) -> bool:
    return (lower is None or value >= lower) and (upper is None or value <= upper)


def clipped(value: Rational, lower: Bound, upper: Bound) -> Rational:
    if lower is not None and value < lower:
        return lower
    return upper if upper is not None and value > upper else value


def nearest_bound(value: Rational, lower: Bound, upper: Bound) -> Rational:
    """For a free variable, 0."""
    if lower is None or upper is None:
        return lower or upper or ZERO
    return lower if value - lower <= upper - value else upper
