"""The JSON form of a problem as text for people: one row of a matrix to a line."""

import json
from typing import Any

from ..model.lcp import Problem
from ..model.problem import AnyProblem
from .lcp.lcp_json import lcp_json


def problem_text(problem: AnyProblem) -> str:
    document = lcp_json(problem) if isinstance(problem, Problem) else problem.fields()
    lines = (f"  {json.dumps(key)}: {_value_text(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _value_text(value: Any) -> str:
    if isinstance(value, dict) and "entries" in value:
        return f'{{"n": {value["n"]}, "entries": {_value_text(value["entries"])}}}'
    if isinstance(value, list) and value and isinstance(value[0], list | tuple):
        return "[\n" + ",\n".join(f"    {json.dumps(row)}" for row in value) + "\n  ]"
    return json.dumps(value)
