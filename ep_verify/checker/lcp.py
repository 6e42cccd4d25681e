"""The claims about the problem: find x >= 0 with s = Mx + q >= 0 and x_i s_i = 0 for all i."""

from collections.abc import Container
from fractions import Fraction
from typing import Any

from .arithmetic import dot, matrix_size, multiply, require_each, shown, signs, size, transpose
from .reader import Json, Proof, Rows, Vector, fields, index, matrix, number, require, vector

NAME = "an LCP"
OPEN = "Whether the LCP has a solution is left open."


def verify(prove: Any, certificate: Json) -> tuple[Proof, int, int]:
    """Return the proof, the problem's size L, and the size bound without its constant."""
    problem = certificate["problem"]
    fields(problem, "problem", ("M", "q"), ("name",))
    require(type(problem["q"]) is list and problem["q"] != [], "q is not a non-empty list")
    n = len(problem["q"])
    M, q = matrix(problem["M"], n, n, "M"), vector(problem["q"], n, "q")
    L = matrix_size(M, n) + size(q)
    bound = [number(certificate[key], key) for key in certificate if key == "kappa_bound"]
    return prove(M, q, certificate), L, n * (L + n * size(bound))


def solution(M: Rows, q: Vector, certificate: Json) -> Proof:
    x = vector(certificate["x"], len(q), "x")
    s = signs(M, x, q)
    require_each((x_i >= 0 for x_i in x), "x >= 0")
    require_each((s_i >= 0 for s_i in s), "s = Mx + q >= 0")
    require_each((x_i == 0 or s_i == 0 for x_i, s_i in zip(x, s)), "x_i s_i = 0")
    if "partition" not in certificate:
        require("tangent" not in certificate, "a tangent needs a partition")
        return "x solves the LCP.", x

    classes = ["B" if x_i > 0 else "N" if s_i > 0 else "T" for x_i, s_i in zip(x, s)]
    check_partition(certificate["partition"], classes)
    if "T" not in classes:
        require("tangent" not in certificate, "a tangent needs a non-empty T")
        return "x solves the LCP, and is strictly, so maximally, complementary.", x

    require("tangent" in certificate, "a non-empty T needs a tangent")
    d = vector(certificate["tangent"], len(q), "tangent")
    check_tangent(d, signs(M, d), classes)
    maximal = "(B, N, T) is the optimal partition and x is maximally complementary"
    return f"x solves the LCP. If M is sufficient, which is not proved here, {maximal}.", x + d


def check_partition(partition: Any, classes: list[str]) -> None:
    fields(partition, "partition", ("B", "N", "T"), ())
    for name, listed in partition.items():
        require(type(listed) is list, f"partition.{name} is not a list")
        members = {index(i, len(classes), f"an entry of partition.{name}") for i in listed}
        agrees = ((i in members) == (c == name) for i, c in enumerate(classes))
        require_each(agrees, f"partition.{name} agrees with x and s")
        require(listed == sorted(members), f"partition.{name} is not strictly ascending")


def check_tangent(d: Vector, Md: Vector, classes: list[str]) -> None:
    require_each((v == 0 or c != "N" for v, c in zip(d, classes)), "tangent: d_N = 0")
    require_each((v == 0 or c != "B" for v, c in zip(Md, classes)), "tangent: (Md)_B = 0")
    require_each((v > 0 or c != "T" for v, c in zip(d, classes)), "tangent: d_T > 0")
    require_each((v > 0 or c != "T" for v, c in zip(Md, classes)), "tangent: (Md)_T > 0")


def check_farkas(
    Mt: Rows, q: Vector, z: Vector, fixed: Container[tuple[str, int]], at: str
) -> None:
    """No x has x >= 0 and s >= 0 with the `fixed` variables, such as ("s", 3), at zero."""
    require_each((v >= 0 or ("s", i) in fixed for i, v in enumerate(z)), f"{at}z >= 0")
    Mtz = signs(Mt, z)
    require_each((v <= 0 or ("x", j) in fixed for j, v in enumerate(Mtz)), f"{at}M'z <= 0")
    require(dot(q, z) < 0, f"{at}q'z < 0 fails")


def infeasible(M: Rows, q: Vector, certificate: Json) -> Proof:
    z = vector(certificate["z"], len(q), "z")
    check_farkas(transpose(M, len(q)), q, z, (), "")
    return "no x has x >= 0 and Mx + q >= 0, so the LCP has no solution.", z


def no_solution(M: Rows, q: Vector, certificate: Json) -> Proof:
    require(type(certificate["tree"]) is list, "tree is not a list")
    n, Mt = len(q), transpose(M, len(q))
    evidence: Vector = []
    fixed: dict[tuple[str, int], bool] = {}  # the variables at zero in this node, oldest first
    waiting: list[tuple[int, int]] = []  # each s_i = 0 subtree to come: (len(fixed) above it, i)
    whole = False
    for k, node in enumerate(certificate["tree"]):
        at = f"tree[{k}]"
        require(not whole, f"{at} comes after the end of the tree")
        if type(node) is dict and "branch" in node:
            fields(node, at, ("branch",), ())
            i = index(node["branch"], n, f"{at}.branch")
            waiting.append((len(fixed), i))
            fixed["x", i] = True
            continue
        fields(node, at, ("z",), ())
        z = vector(node["z"], n, f"{at}.z")
        check_farkas(Mt, q, z, fixed, f"{at}: ")
        evidence += z
        whole = not waiting
        if waiting:
            above, i = waiting.pop()
            fixed = dict.fromkeys([*list(fixed)[:above], ("s", i)], True)
    require(whole, "the tree ends before every branch has its two subtrees")
    return "no x solves the LCP.", evidence


def read_products(M: Rows, certificate: Json) -> tuple[Vector, Vector]:
    """Return dx and the products p_i = dx_i (M dx)_i."""
    dx = vector(certificate["dx"], len(M), "dx")
    return dx, [a * b for a, b in zip(dx, multiply(M, dx))]


def not_p_star_kappa(M: Rows, q: Vector, certificate: Json) -> Proof:
    dx, p = read_products(M, certificate)
    kappa = number(certificate["kappa"], "kappa")
    bound = number(certificate["kappa_bound"], "kappa_bound")
    positive = sum(p_i for p_i in p if p_i > 0)
    require(positive > 0, "P+ > 0 fails")
    require(kappa == Fraction(-sum(p), 4 * positive), "kappa = kappa(dx) fails")
    require(kappa > bound, "kappa > kappa_bound fails")
    require(bound >= 0, "kappa_bound >= 0 fails")
    K, k = shown(bound, "kappa_bound"), shown(kappa, "kappa")
    return f"M is not P*({K}); its handicap is at least {k}. {OPEN}", dx


def not_sufficient(M: Rows, q: Vector, certificate: Json) -> Proof:
    side = certificate["side"]
    require(side in ("column", "row"), 'side is not "column" or "row"')
    dx, p = read_products(M if side == "column" else transpose(M, len(q)), certificate)
    require_each((p_i <= 0 for p_i in p), "p_i <= 0")
    require(any(p_i < 0 for p_i in p), "some p_i < 0 fails")
    return f"M is not {side} sufficient, so not P*(kappa) for any kappa. {OPEN}", dx


def not_p0(M: Rows, q: Vector, certificate: Json) -> Proof:
    dx, p = read_products(M, certificate)
    require(any(dx), "dx != 0 fails")
    require_each((p_i < 0 or v == 0 for v, p_i in zip(dx, p)), "p_i < 0 where dx_i != 0")
    return f"M is not P0, so not P*(kappa) for any kappa. {OPEN}", dx


# Each claim's proof, its required keys and its optional keys.
CLAIMS: dict[str, tuple[Any, tuple[str, ...], tuple[str, ...]]] = {
    "solution": (solution, ("x",), ("partition", "tangent")),
    "infeasible": (infeasible, ("z",), ()),
    "no-solution": (no_solution, ("tree",), ()),
    "not-p-star-kappa": (not_p_star_kappa, ("dx", "kappa", "kappa_bound"), ()),
    "not-sufficient": (not_sufficient, ("dx", "side"), ()),
    "not-p0": (not_p0, ("dx",), ()),
}
