"""What the pipeline needs of a problem and of its evidence, whatever their kind."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any, ClassVar, Protocol

from ..exact.rationals import Vector, to_json_list


class AnyEvidence(Protocol):
    @property
    def claim(self) -> str: ...

    def numbers(self) -> Vector:
        """All that counts towards its size."""

    def fields(self) -> dict[str, Any]:
        """Its keys in a certificate."""


class Vectors:
    """Evidence whose attributes are all vectors, and keys of the certificate."""

    def numbers(self) -> Vector:
        return [v for vector in vars(self).values() for v in vector]

    def fields(self) -> dict[str, Any]:
        return {key: to_json_list(vector) for key, vector in vars(self).items()}


class AnyProblem(Protocol):
    kind: ClassVar[str]  # its row in the tables of the formats, the pipeline and the reports
    noun: ClassVar[str]

    @property
    def name(self) -> str | None: ...

    @property
    def n(self) -> int: ...

    @property
    def description(self) -> str: ...

    @property
    def encoding_size(self) -> int:
        """L, the size of all its numbers."""

    def size_bound(self, evidence: Any) -> int:
        """U, the polynomial bound on the size of the evidence."""

    def fields(self) -> dict[str, Any]:
        """The `problem` of a certificate."""

    def difference(self, other: Any) -> str | None:
        """Where it differs from another problem of its kind. Names do not count."""


def module_for(problem: AnyProblem, table: Mapping[str, str], package: str | None) -> Any:
    """The module in a table's row for this kind. The other kinds' modules are never loaded."""
    return import_module(table[problem.kind], package)
