"""The rows of each claim about an LCP."""

from collections.abc import Callable
from typing import Any

from ...exact.rationals import Vector, from_json_list
from ...model.enclosures import stated_box
from ...model.lcp import Problem
from ...model.lcp_evidence import tree_from
from ...model.refutations import case_text, leaves
from . import matrix

Json = dict[str, Any]
Parts = dict[str, list[Json]]


def parts(problem: Problem, certificate: Json) -> Parts:
    return _PARTS.get(certificate["claim"], matrix.parts)(problem, certificate)


def _point(problem: Problem, certificate: Json) -> Parts:
    x = from_json_list(certificate["x"])
    s = problem.slack(x)
    rows = [{"name": f"x[{i}]", "value": x[i], "slack": s[i]} for i in range(problem.n)]
    if "distance" in certificate:
        for row, error in zip(rows, problem.errors(x, s)):
            row["error"] = error
    else:
        sets = {i: name for name, v in certificate.get("partition", {}).items() for i in v}
        for i, row in enumerate(rows):
            row["partition"] = sets.get(i)
    if problem.bounded:
        for row, (value, low, high) in zip(rows, problem.with_bounds(x)):
            ends = [name for name, end in (("lb", low), ("ub", high)) if value == end]
            row["at_bound"] = "both" if len(ends) == 2 else next(iter(ends), None)
    return {"variable": rows}


def _enclosure(problem: Problem, certificate: Json) -> Parts:
    box = stated_box(problem, certificate).proved()
    sets = dict.fromkeys(box.inside, "B") | dict.fromkeys(box.held, "N")
    rows = [
        {"name": f"x[{i}]", "lower": a, "upper": b, "partition": sets.get(i)}
        for i, (a, b) in enumerate(zip(box.lower, box.upper))
    ]
    return {"variable": rows}


def _infeasible(problem: Problem, certificate: Json) -> Parts:
    return {"row": _weights(from_json_list(certificate["z"]))}


def _no_solution(problem: Problem, certificate: Json) -> Parts:
    rows = [
        row | {"case": ", ".join(case_text(problem, case))}
        for case, z in leaves(problem, tree_from(certificate["tree"]))
        for row in _weights(z)
    ]
    return {"row": rows}


def _weights(z: Vector) -> list[Json]:
    return [{"name": f"s[{i}]", "multiplier": v} for i, v in enumerate(z)]


_PARTS: dict[str, Callable[[Any, Json], Parts]] = {
    "solution": _point,
    "near-solution": _point,
    "enclosure": _enclosure,
    "infeasible": _infeasible,
    "no-solution": _no_solution,
}
