"""What every explanation says, around the steps of its proof."""

from typing import Any

from ...certify.sizes import sharp_verdict
from ...checker import Verdict
from ...formats.problems import stated_problem
from ...model.problem import module_for
from .pages import LatexPage, TextPage

# Each has `state(page, problem)`, and in `PROOFS` the steps for each claim.
_KINDS = {"lcp": ".lcp", "qp": ".program", "matrix": ".matrix"}


def explain(certificate: dict[str, Any], verdict: Verdict, latex: bool) -> str:
    """Explain a certificate that the checker has passed."""
    problem = stated_problem(certificate["problem"])
    kind = module_for(problem, _KINDS, __package__)
    page = LatexPage() if latex else TextPage()
    page.title(verdict.claim, problem.name)
    kind.state(page, problem)
    page.paragraph("Conclusion.", kind.PROOFS[verdict.claim](page, problem, certificate))
    side = "within" if verdict.polynomial_size else "beyond"
    sharp = f", and {found}" if (found := sharp_verdict(certificate, verdict)) else ""
    page.paragraph(
        "Size.",
        f"The problem has {verdict.problem_bits} bits and the evidence {verdict.evidence_bits}, "
        f"which is {side} the polynomial bound of {verdict.bound_bits}{sharp}.",
    )
    return str(page)
