"""What the results of `solve` and `solve_qp` share. It loads no arithmetic, for `check`'s sake."""

import json
import os
from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from ..formats.output import write_atomically
from ..jobs.destination import require_no_problem_at
from ..text import noted

if TYPE_CHECKING:
    from ..certify.seal import Answer


class Certified:
    def __init__(self, answer: "Answer", notes: Iterable[str] = ()) -> None:
        from ..report.summary.frame import summary

        self._data = answer.data
        self._problem, self._evidence = answer.problem, answer.evidence
        self._summary = [*noted(*notes), *summary(answer)]
        self.stage = answer.record.stage

    def to_dict(self) -> dict[str, Any]:
        """The certificate, as parsed JSON."""
        document: dict[str, Any] = json.loads(self._data)
        return document

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the certificate. The file is replaced in one step, and never if it is a problem."""
        require_no_problem_at(os.fspath(path))
        write_atomically(path, self._data)

    def to_numpy(self, name: str = "x") -> Any:
        """The vector of that name, such as "x" or "s", as an array of the nearest doubles."""
        import numpy as np

        values = getattr(self, name, None)
        if not isinstance(values, list):
            raise InputError(f"a result with the outcome {self._evidence.claim} has no {name}")
        try:
            return np.array(list(map(float, values)))
        except OverflowError:
            raise InputError(f"an entry of {name} is beyond the range of doubles") from None

    def __str__(self) -> str:
        return "\n".join(self._summary)


def as_fractions(values: Iterable[Any]) -> list[Fraction]:
    return [Fraction(int(v.numerator), int(v.denominator)) for v in values]


def as_fraction(value: Any) -> Fraction | None:
    return None if value is None else as_fractions([value])[0]


def exact_vector(path: str, doc: str, *claims: str) -> "cached_property[list[Fraction] | None]":
    """An attribute of a result: that part of the evidence for these claims, and otherwise None."""

    def read(result: Certified) -> list[Fraction] | None:
        evidence = result._evidence
        return as_fractions(attrgetter(path)(evidence)) if evidence.claim in claims else None

    read.__doc__ = doc
    return cached_property(read)
