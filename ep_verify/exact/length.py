"""How long an exact vector may be, and the stop for one that no certificate could hold."""

from collections.abc import Iterable

from ..checker.reader import MAX_BYTES, MAX_DIGITS
from ..errors import LimitReached
from .rationals import Rational

_DIGITS_PER_BIT = 0.30103

ROOM_BITS = MAX_BYTES / _DIGITS_PER_BIT  # for all numerators and denominators together
LONGEST_BITS = MAX_DIGITS / _DIGITS_PER_BIT  # for one of them


class TooLong(LimitReached):
    """An estimate: `bits` in all, and `longest` in one numerator or denominator."""

    def __init__(self, bits: float, longest: float) -> None:
        self.bits, self.longest = bits, longest
        super().__init__(bits, longest)

    def __str__(self) -> str:
        digits, megabytes = _round(self.longest * _DIGITS_PER_BIT), _megabytes(self.bits)
        limit = f"{MAX_BYTES / 1e6:.0f} MB"
        if self.longest > LONGEST_BITS:
            limit += f" and numbers of {MAX_DIGITS:,} digits"
        return (
            f"the exact answer would take about {megabytes}, in numbers of up to {digits:,} "
            f"digits, and a certificate holds {limit} in all"
        )


def require_room(values: Iterable[Rational], other_bytes: int) -> None:
    lengths = [part.bit_length() for v in values for part in (v.numerator, v.denominator)]
    total, longest = sum(lengths), max(lengths)
    if total + (other_bytes + 2 * len(lengths)) / _DIGITS_PER_BIT > ROOM_BITS:
        raise TooLong(total, longest)
    if longest > LONGEST_BITS:
        raise TooLong(total, longest)


class Tally:
    """Watches a substitution, in which each entry may be longer than the last."""

    def __init__(self, count: int) -> None:
        self._count, self._seen, self._bits = count, 0, 0

    def add(self, value: Rational) -> None:
        self._seen += 1
        self._bits += (bits := value.numerator.bit_length() + value.denominator.bit_length())
        if self._bits > ROOM_BITS:
            growth = self._count / self._seen
            raise TooLong(self._bits * growth**2, bits * growth / 2)


def _round(value: float) -> int:
    """Two significant digits."""
    return int(float(f"{value:.2g}"))


def _megabytes(bits: float) -> str:
    megabytes = max(1, _round(bits * _DIGITS_PER_BIT / 1e6))
    return f"{megabytes:,} MB" if megabytes < 10_000 else f"{megabytes // 1000:,} GB"
