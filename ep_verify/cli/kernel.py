"""`epverify kernel`."""

from typing import TYPE_CHECKING

import click

from .common import ended_by_ctrl_c, say

if TYPE_CHECKING:
    from ..study.kernels import Kernel


@click.command(short_help="Show the kernel function that a phi corresponds to.")
@click.argument("phi")
@click.option(
    "--method",
    type=click.Choice(("aet-square", "aet-sqrt")),
    default="aet-square",
    show_default=True,
    help="Whose transformation of the central path uses PHI.",
)
def kernel(phi: str, method: str) -> None:
    """Print the kernel function psi that gives the same search direction as PHI, a function of t.

    \b
    Example: epverify kernel 't^2'
    """
    from ..exact.rationals import decimal_text
    from ..study.kernels import kernel_of

    with ended_by_ctrl_c():
        found = kernel_of(phi, "new" if method == "aet-square" else "classical")
    values = (f"psi({decimal_text(t)}) = {value:.6g}" for t, value in found.values.items())
    say(
        f"{method} applies Newton's method to f(xs/mu) = f(1), with f(t) = {found.f}",
        f"psi'(t) = {found.derivative}",
        f"psi(t)  = {found.psi or 'the integral of that from 1 to t'}",
        f"It is defined for t > {decimal_text(found.xi)}, and {', '.join(values)}.",
        f"By sampling, {_kind(found)}.",
    )


def _kind(found: "Kernel") -> str:
    if not found.convex:
        return "psi is not convex, so it is no kernel function"
    if not found.barrier:
        return "psi is convex but finite at its lower end, so it is no coercive kernel function"
    return f"psi is a {'positive-asymptotic ' if found.xi else ''}kernel function"
