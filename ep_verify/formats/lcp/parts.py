"""What a file holds of an LCP, before q is found and the sizes are compared."""

from dataclasses import dataclass

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import Vector
from ...model.bounds import Bounds


@dataclass(frozen=True)
class Parts:
    M: Matrix  # with q as one more column, where `q` is None and no other file gives it
    q: Vector | None = None
    name: str | None = None
    start: Vector | None = None
    covering: Vector | None = None
    lb: Bounds | None = None
    ub: Bounds | None = None


def find_key(keys: list[str], wanted: str) -> str | None:
    """The key that is `wanted` but for letter case and spaces. An exact match goes first."""
    if wanted in keys:
        return wanted
    matches = [key for key in keys if key.strip().lower() == wanted.lower()]
    if len(matches) > 1:
        raise InputError(f"both {matches[0]!r} and {matches[1]!r} could be {wanted}")
    return matches[0] if matches else None
