"""What the results of `solve` and `solve_qp` share. It loads no arithmetic, for `check`'s sake."""

import json
import os
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ..formats.output import write_atomically


class Certified:
    def __init__(self, data: bytes, stage: str, summary: list[str]) -> None:
        self._data = data  # the certificate, exactly as it was checked
        self._summary = summary
        self.stage = stage

    def to_dict(self) -> dict[str, Any]:
        """The certificate, as parsed JSON."""
        document: dict[str, Any] = json.loads(self._data)
        return document

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate. The file is replaced in one step, or not at all."""
        write_atomically(path, self._data)

    def __str__(self) -> str:
        return "\n".join(self._summary)


def as_fractions(values: Iterable[Any]) -> list[Fraction]:
    return [Fraction(int(v.numerator), int(v.denominator)) for v in values]


def as_fraction(value: Any) -> Fraction | None:
    return None if value is None else as_fractions([value])[0]
