"""The rows of a claim about a matrix."""

from typing import Any

from ...exact.rationals import from_json_list, hadamard

Json = dict[str, Any]


def parts(problem: Any, certificate: Json) -> dict[str, list[Json]]:
    """The vector dx with its products, if there is one. The problem is anything with an M."""
    if "dx" not in certificate:
        return {}
    dx, side = from_json_list(certificate["dx"]), certificate.get("side", "column")
    M = problem.M if side == "column" else problem.M.transposed
    pairs = enumerate(zip(dx, hadamard(dx, M.times(dx))))
    rows = [{"name": f"dx[{i}]", "value": v, "product": p, "side": side} for i, (v, p) in pairs]
    return {"component": rows}
