"""The steps by which a reader checks each claim about a matrix alone."""

from typing import Any

from ...model.matrix import MatrixProblem
from ...model.matrix_evidence import evidence_from
from . import witnesses
from .figures import LARGEST_SHOWN_MATRIX, cells
from .pages import Page
from .sufficiency import show_two_solutions, sufficiency


def state(page: Page, problem: MatrixProblem) -> None:
    shown = problem.n <= LARGEST_SHOWN_MATRIX
    page.paragraph(
        "The matrix.",
        f"$M$ is square, with $n = {problem.n}$, and indices start at 0. The products of a vector "
        "$x$ are $p_i = x_i (Mx)_i$." + ("" if shown else " The certificate holds $M$."),
    )
    if shown:
        page.matrices(M=cells(problem.M))


def _sufficient(page: Page, problem: MatrixProblem, certificate: dict[str, Any]) -> str:
    return sufficiency(page, problem.M, certificate)


def _witness(page: Page, problem: MatrixProblem, certificate: dict[str, Any]) -> str:
    conclusion = witnesses.PROOFS[certificate["claim"]](page, problem.M, certificate)
    return conclusion + show_two_solutions(page, problem.M, evidence_from(certificate))


PROOFS = {"sufficient": _sufficient, **dict.fromkeys(witnesses.PROOFS, _witness)}
