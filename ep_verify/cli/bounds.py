"""`epverify bounds`."""

from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..formats.options import ReadOptions
from ..text import abridged, noted
from .common import checked, ended_by_ctrl_c, input_options, say

if TYPE_CHECKING:
    from ..model.lcp import Problem
    from ..study.accounting import Bounds, Needs


@click.command(short_help="Show what the theory guarantees, beside what a run needed.")
@click.argument("problem")
@click.argument("certificate", required=False)
@click.option(
    "--kappa", metavar="K", default="0", show_default=True, help="Assume that M is P*(K)."
)
@input_options
def bounds(problem: str, certificate: str | None, kappa: str, read_options: ReadOptions) -> None:
    """Print the bounds of Illés, Peng, Roos and Terlaky on rounding for the LCP in PROBLEM.

    With a CERTIFICATE of that problem, what its run needed stands beside them. The exit code is 1
    if the certificate is invalid, or is about another problem.

    \b
    Example: epverify bounds lcp.json lcp.cert.json --kappa 1/4
    """
    from ..formats import read_problem
    from ..formats.matrix.arrays import Converter
    from ..model.lcp import Problem
    from ..study.accounting import bounds_of, needs_of

    handicap = Converter("decimal").scalar(kappa, "kappa")
    if handicap < 0:
        raise InputError("kappa must be at least 0")
    with ended_by_ctrl_c():
        notes: list[str] = []
        lcp = read_problem(problem, read_options, notes)
        say(*noted(*notes), err=True)
        if not isinstance(lcp, Problem):
            raise InputError("the bounds belong to an LCP, but this is an LP or QP")
        document = None if certificate is None else checked(certificate, lcp)[0]
        theory = bounds_of(lcp, handicap)
        needs = None if document is None else needs_of(lcp, document, theory.scale)
    say(*_heading(lcp, theory), "", *_table(theory, needs), "", *_remarks(theory, needs))


def _heading(problem: "Problem", theory: "Bounds") -> list[str]:
    from ..report.summary.frame import problem_line

    lines = [
        problem_line(problem),
        f"Input size: L = {problem.encoding_size} bits",
    ]
    if theory.scale != 1:
        lines.append(
            f"M and q times {_text(theory.scale)} are integers. The norm, pi, sigma and nu are for "
            "those; mu is in the problem's own units."
        )
    return lines


def _table(theory: "Bounds", needs: "Needs | None") -> list[str]:
    def needed(name: str) -> str:
        value = getattr(needs, name, None)
        ran = needs is not None and (needs.iterations or name == "sigma_at_least")
        return _text(value) if ran and value is not None else ""

    rows = [
        ("", "theory", "" if needs is None else "certificate"),
        ("kappa", _text(theory.kappa), needed("largest_kappa")),
        ("||M||, the largest row sum", _text(theory.norm), ""),
        ("pi(M)", _text(theory.pi), ""),
        ("sigma is at least", _text(theory.sigma_at_least), needed("sigma_at_least")),
        ("nu is at most", _text(theory.nu_at_most), ""),
        ("mu at the start", _text(theory.first_mu), ""),
        ("mu that shows the partition", _text(theory.partition_mu), ""),
        ("mu that allows rounding", _text(theory.rounding_mu), needed("last_mu")),
        ("iterations to the partition", _text(theory.partition_iterations), ""),
        ("iterations to rounding", _text(theory.rounding_iterations), needed("iterations")),
    ]
    if bits := needed("longest_bits"):
        rows.append(("bits in an iterate", "", bits))
    return [f"{name:<30}{bound:>14}{actual:>14}".rstrip() for name, bound, actual in rows]


def _remarks(theory: "Bounds", needs: "Needs | None") -> list[str]:
    lines = ["The iterations are those of Dikin's affine scaling, if M is P*(kappa)."]
    if theory.unmet_assumptions:
        lines.append(f"Outside the paper's assumptions: {'; '.join(theory.unmet_assumptions)}.")
    if needs is None:
        return lines
    method = "" if needs.method is None else f", by the method {abridged(needs.method)}"
    lines.append(f"The certificate is valid, and claims {needs.claim}{method}.")
    if needs.iterations:
        lines.append("Its kappa is the largest that the run met, and its mu is the run's last.")
        lines.append("Its figures, other than sigma, come from its provenance and are not checked.")
    else:
        lines.append("It records no exact interior-point iteration.")
    if needs.claim in ("infeasible", "no-solution"):
        lines.append("There is no solution to round to, so these bounds do not apply.")
    elif needs.refutes(theory.kappa):
        lines.append("It proves that M is not P*(kappa), so these bounds do not hold.")
    elif (needs.largest_kappa or 0) > theory.kappa:
        lines.append("Its run met a larger kappa than is assumed, so these bounds do not hold.")
    return lines


def _text(value: Any) -> str:
    from gmpy2 import mpq

    from ..exact.rationals import decimal_text

    whole = value.denominator == 1 and abs(value) < 10**6
    return str(value) if whole else decimal_text(mpq(value))
