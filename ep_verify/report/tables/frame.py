"""One table of an answer, written as CSV or as JSON."""

import csv
import io
import json
from collections.abc import Iterator
from typing import Any

from ...checker import Verdict
from ...exact.rationals import Rational, decimal_text, from_json
from ...formats.problems import stated_problem
from ...model.problem import module_for
from ...text import plain

# Each has `parts(problem, certificate)`: by the name of each part, its rows. A row has a name,
# and cells that are rationals or text.
_KINDS = {"lcp": ".lcp", "qp": ".program", "matrix": ".matrix"}
_SCALARS = (
    *("objective", "distance", "kappa", "kappa_bound"),
    *("handicap_at_least", "handicap_at_most"),
)
# A spreadsheet takes a cell that starts with one of these for a formula.
_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")

Json = dict[str, Any]


def as_json(certificate: Json, verdict: Verdict) -> str:
    problem = stated_problem(certificate["problem"])
    parts = module_for(problem, _KINDS, __package__).parts(problem, certificate)
    document = {"claim": verdict.claim, "statement": verdict.statement, "name": problem.name}
    document |= _cells(_scalars(certificate))
    listed = {f"{part}s": list(map(_cells, rows)) for part, rows in parts.items()}
    return json.dumps(document | listed, indent=2) + "\n"


def as_csv(certificate: Json, verdict: Verdict) -> str:
    """Each row repeats the claim, so that no excerpt of a near answer passes for an exact one."""
    rows = list(_flat_rows(certificate))
    columns = dict.fromkeys(key for row in rows for key in row)
    text = io.StringIO()
    writer = csv.DictWriter(text, ["claim", *columns], lineterminator="\n")
    writer.writeheader()
    writer.writerows({"claim": verdict.claim} | row for row in rows)
    return text.getvalue()


def _flat_rows(certificate: Json) -> Iterator[Json]:
    problem = stated_problem(certificate["problem"])
    parts = module_for(problem, _KINDS, __package__).parts(problem, certificate)
    for part, rows in parts.items():
        for row in rows:
            texts = {key: _inert(v) for key, v in row.items() if isinstance(v, str)}
            yield {"part": part} | _cells(row | texts)
    for key, value in _scalars(certificate).items():
        yield {"part": key, "name": key} | _cells({"value": value})


def _scalars(certificate: Json) -> Json:
    return {key: from_json(certificate[key]) for key in _SCALARS if key in certificate}


def _cells(row: Json) -> Json:
    """Each number twice: exactly as text, and as a decimal."""
    cells: Json = {}
    for key, value in row.items():
        if value is None or isinstance(value, str):
            cells[key] = value
        else:
            cells |= {key: str(value), f"{key}_decimal": _decimal(value)}
    return cells


def _decimal(value: Rational) -> float | str:
    """The nearest double. Beyond their range, 17 digits as text."""
    if value and not 1e-300 < abs(value) < 1e300:
        return decimal_text(value, 17)
    return int(value.numerator) / int(value.denominator)


def _inert(text: str) -> str:
    text = plain(text)
    return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
