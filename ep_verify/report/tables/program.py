"""The rows of each claim about a program, in the model's own names."""

from typing import Any

from ...exact.rationals import from_json_list
from ...model.program import QuadraticProgram
from ...model.program_evidence import Multipliers
from ..constraints import Constraint, constraints, values_at

Json = dict[str, Any]

_RELATIONS = {"<=": "at most", "=": "equal to", ">=": "at least"}  # a cell with = is a formula


def parts(program: QuadraticProgram, certificate: Json) -> dict[str, list[Json]]:
    vectors = {key: from_json_list(certificate[key]) for key in ("x", "ray") if key in certificate}
    variables: list[Json] = [{"name": name} for name in program.labels.x]
    for key, values in vectors.items():
        for row, value in zip(variables, values):
            row["value" if key == "x" else key] = value
    if certificate["claim"] == "not-convex":
        return {"variable": variables}
    weights = Multipliers.from_fields(certificate).numbers() if "z" in certificate else None
    value_of = values_at(vectors.get("x", []))

    def described(constraint: Constraint) -> Json:
        row = {"name": constraint.name}
        if "x" in vectors:
            row["value"] = value_of(constraint)
        row |= {"relation": _RELATIONS[constraint.relation], "limit": constraint.side}
        if "x" in vectors:
            gap = constraint.side - row["value"]
            row["slack"] = -gap if constraint.relation == ">=" else gap
        return row if weights is None else row | {"multiplier": weights[constraint.slot]}

    listed = list(constraints(program))
    return {
        "variable": variables if vectors else [],
        "row": [described(c) for c in listed if not c.is_bound],
        "bound": [described(c) for c in listed if c.is_bound],
    }
