"""The kernel function of a phi."""

import pytest
import sympy
from gmpy2 import mpq

from ep_verify.methods.interior.phi import transformation
from ep_verify.study.kernels import kernel_of


@pytest.mark.parametrize(
    ("phi", "kind", "closed", "convex", "barrier"),
    [
        ("t^2", "new", True, True, True),
        ("sqrt(t)", "new", True, True, True),
        ("t^3", "new", False, True, True),
        ("t", "classical", True, True, True),
        ("sqrt(t)", "classical", True, True, False),
        ("log(t)", "classical", True, False, False),
        ("(t - 0.999)^2", "classical", True, True, True),
    ],
)
def test_a_kernel_gives_the_direction_of_its_phi(phi, kind, closed, convex, barrier):
    kernel, t = kernel_of(phi, kind), sympy.Symbol("t")
    assert (kernel.psi is not None, kernel.convex, kernel.barrier) == (closed, convex, barrier)
    # The scaled right-hand side is v times the method's own a / xs, at xs / mu = v^2.
    slope = sympy.sympify(kernel.derivative).subs(t, 2)
    assert float(slope) == pytest.approx(float(-2 * transformation(phi, kind).rate(mpq(4))))
    for point, value in kernel.values.items() if closed else ():
        assert float(sympy.sympify(kernel.psi).subs(t, float(point))) == pytest.approx(value)


def test_both_types_agree_where_their_f_does():
    assert kernel_of("t", "new").psi == kernel_of("t - sqrt(t)", "classical").psi
