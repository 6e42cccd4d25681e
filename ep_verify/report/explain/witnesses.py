"""The steps by which a reader checks a witness against a matrix."""

from typing import Any

from ...exact.matrix import Matrix
from ...exact.rationals import Vector, from_json, from_json_list, hadamard
from ..numbers import number
from .figures import columns, worked_product
from .pages import Page

Json = dict[str, Any]


def _products(page: Page, M: Matrix, certificate: Json) -> Vector:
    by_rows = certificate.get("side") == "row"
    A, product = (M.transposed, "(M'dx)") if by_rows else (M, "(M dx)")
    dx = from_json_list(certificate["dx"])
    page.step("The certificate gives $dx$.")
    columns(page, {"dx_i": dx})
    page.step(f"Compute ${product[1:-1]}$, and the products $p_i = dx_i {product}_i$.")
    worked_product(page, product, A, dx)
    image = A.times(dx)
    p = hadamard(dx, image)
    columns(page, {"dx_i": dx, f"{product}_i": image, "p_i": p})
    return p


def kappa_steps(page: Page, M: Matrix, certificate: Json) -> str:
    """Return kappa(dx), as it is shown."""
    p = _products(page, M, certificate)
    page.step(
        "Let $P+$ be the sum of the positive $p_i$, and $S$ the sum of all. A $P*(K)$ matrix has "
        "$S + 4K P+ >= 0$ for every $dx$, so $K$ is at least $kappa(dx) = -S/(4P+)$."
    )
    positive = sum(v for v in p if v > 0)
    kappa = number(-sum(p) / (4 * positive))
    page.equations([f"P+ = {number(positive)}", f"S = {number(sum(p))}", f"kappa(dx) = {kappa}"])
    return kappa


def _not_p_star_kappa(page: Page, M: Matrix, certificate: Json) -> str:
    kappa, bound = kappa_steps(page, M, certificate), number(from_json(certificate["kappa_bound"]))
    return (
        f"$kappa(dx) > {bound}$, so $M$ is not $P*({bound})$, and its handicap is at least "
        f"${kappa}$."
    )


def _not_sufficient(page: Page, M: Matrix, certificate: Json) -> str:
    p = _products(page, M, certificate)
    page.step(f"No $p_i$ is positive, and $p_{p.index(min(p))} = {number(min(p))}$ is negative.")
    side = certificate["side"]
    return (
        f"Under a {side} sufficient matrix, products that are all at most zero are all zero. "
        f"So $M$ is not {side} sufficient, and not $P*(kappa)$ for any $kappa$."
    )


def _not_p0(page: Page, M: Matrix, certificate: Json) -> str:
    _products(page, M, certificate)
    page.step("$dx != 0$, and $p_i < 0$ wherever $dx_i != 0$.")
    return (
        "Under a $P0$ matrix, every $dx != 0$ has an index with $dx_i != 0$ and $p_i >= 0$. "
        "So $M$ is not $P0$, and not $P*(kappa)$ for any $kappa$."
    )


PROOFS = {
    "not-p-star-kappa": _not_p_star_kappa,
    "not-sufficient": _not_sufficient,
    "not-p0": _not_p0,
}
