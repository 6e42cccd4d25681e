"""The steps by which a reader checks each claim about an LCP."""

from collections.abc import Iterator
from typing import Any

from ...exact.rationals import Vector, dot, from_json_list, hadamard
from ...model.lcp import Problem
from ...text import counted
from ..numbers import index_set, number
from . import witnesses
from .figures import LARGEST_SHOWN_MATRIX, columns, worked_product, worked_sum
from .pages import Page
from .sufficiency import sufficiency

Json = dict[str, Any]

_MOST_LEAVES = 32
_OPEN = "Whether the LCP has a solution is left open."


def state(page: Page, problem: Problem) -> None:
    shown = problem.n <= LARGEST_SHOWN_MATRIX
    page.paragraph(
        "The problem.",
        "Find $x >= 0$ with $s = Mx + q >= 0$ and $x_i s_i = 0$ for all $i$. Indices start at 0, "
        f"and $n = {problem.n}$." + ("" if shown else " The certificate holds $M$ and $q$."),
    )
    if shown:
        M = [list(map(number, row)) for row in problem.M.dense_rows()]
        page.matrices(M=M, q=[[number(v)] for v in problem.q])


def _solution(page: Page, problem: Problem, certificate: Json) -> str:
    x = from_json_list(certificate["x"])
    page.step("The certificate gives $x$. No entry is negative.")
    columns(page, {"x_i": x})
    page.step("Compute $s = Mx + q$. No entry is negative.")
    worked_product(page, "s", problem.M, x, problem.q)
    page.step("In each row, $x_i$ or $s_i$ is zero, so $x_i s_i = 0$.")
    s = problem.slack(x)
    columns(page, {"x_i": x, "s_i": s, "x_i s_i": hadamard(x, s)})
    if "partition" not in certificate:
        return "$x$ solves the LCP."
    B, N, T = (index_set(certificate["partition"][name], 40) for name in "BNT")
    page.step(
        f"Read off the partition: $x_i > 0$ on $B = {B}$, $s_i > 0$ on $N = {N}$, "
        f"and both are zero on $T = {T}$."
    )
    if "tangent" not in certificate:
        return "$x$ solves the LCP. As $T$ is empty, it is strictly, so maximally, complementary."
    d = from_json_list(certificate["tangent"])
    page.step(
        "The certificate gives a tangent $d$. Compute $Md$, and see that $d_N = 0$, $(Md)_B = 0$, "
        "$d_T > 0$ and $(Md)_T > 0$."
    )
    worked_product(page, "(Md)", problem.M, d)
    sets = ["B" if a else "N" if b else "T" for a, b in zip(x, s)]
    columns(page, {"B, N, T": sets, "d_i": d, "(Md)_i": problem.M.times(d)})
    proved = "sufficiency" in certificate
    reason = "As $M$ is sufficient" if proved else "If $M$ is sufficient, which is not proved here"
    return (
        f"$x$ solves the LCP. {reason}, $(B, N, T)$ is the "
        "optimal partition and $x$ is maximally complementary: a solution $y$ that was positive, "
        "or had a positive slack, anywhere on $T$ would let $kappa(y - x - td)$ grow without "
        "bound as $t > 0$ shrinks."
    )


def _infeasible(page: Page, problem: Problem, certificate: Json) -> str:
    z = from_json_list(certificate["z"])
    page.step("The certificate gives $z$. No entry is negative.")
    columns(page, {"z_i": z})
    page.step("Compute $M'z$. No entry is positive.")
    if problem.n > LARGEST_SHOWN_MATRIX:
        columns(page, {"(M'z)_i": problem.M.transposed.times(z)})
    worked_product(page, "(M'z)", problem.M.transposed, z)
    page.step("Compute $q'z$. It is negative.")
    page.equations([worked_sum("q'z", problem.q, z)])
    return (
        "Any $x >= 0$ has $z's = (M'z)'x + q'z < 0$, while $s >= 0$ would give $z's >= 0$. "
        "So no $x$ has $x >= 0$ and $s >= 0$, and the LCP has no solution."
    )


def _leaves(tree: list[Json]) -> Iterator[tuple[list[str], Vector]]:
    """Each leaf's z, with the variables that its path sets to zero."""
    path: list[str] = []
    for node in tree:
        if "branch" in node:
            path.append(f"x_{node['branch']}")
            continue
        yield list(path), from_json_list(node["z"])
        while path and path[-1][0] == "s":
            path.pop()
        if path:
            path[-1] = "s" + path[-1][1:]


def _no_solution(page: Page, problem: Problem, certificate: Json) -> str:
    count = sum("z" in node for node in certificate["tree"])
    page.paragraph(
        "The argument.",
        "A solution has $x_i = 0$ or $s_i = 0$ for each $i$. The certificate splits on that choice "
        f"into {counted(count, 'case')}, and gives a vector $z$ for each. It has $z_i >= 0$ unless "
        "the case sets $s_i = 0$, and $(M'z)_i <= 0$ unless the case sets $x_i = 0$. A solution in "
        "that case would have $0 <= z's = (M'z)'x + q'z <= q'z$, so $q'z < 0$ rules the case out.",
    )
    for _, (path, z) in zip(range(_MOST_LEAVES), _leaves(certificate["tree"])):
        case = ", ".join(f"${variable} = 0$" for variable in path)
        page.step(
            f"The case {case or 'with no condition'} has $q'z = {number(dot(problem.q, z))}$."
        )
        columns(page, {"z_i": z, "(M'z)_i": problem.M.transposed.times(z)})
    if count > _MOST_LEAVES:
        page.paragraph("", f"The other {count - _MOST_LEAVES} cases are left out here.")
    return "Every solution falls into one of the cases, and each is ruled out. So there is none."


def _witness(page: Page, problem: Problem, certificate: Json) -> str:
    return f"{witnesses.PROOFS[certificate['claim']](page, problem.M, certificate)} {_OPEN}"


def _with_sufficiency(page: Page, problem: Problem, certificate: Json) -> str:
    conclusion = _solution(page, problem, certificate)
    if "sufficiency" not in certificate:
        return conclusion
    page.paragraph("The matrix.", "The products of a vector $x$ are $p_i = x_i (Mx)_i$.")
    facts = sufficiency(page, problem.M, proof := certificate["sufficiency"])
    return f"{facts} {conclusion}" + " The solution is unique." * ("p_matrix" in proof)


PROOFS = {
    "solution": _with_sufficiency,
    "infeasible": _infeasible,
    "no-solution": _no_solution,
    **dict.fromkeys(witnesses.PROOFS, _witness),
}
