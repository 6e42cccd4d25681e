"""The papers' parameters, through the public API."""

from fractions import Fraction

import pytest

import ep_verify

M, Q = [[2, 1, 0], [-1, 2, 1], [0, 1, 3]], [-5, -6, 2]


def gaps(method, **options):
    trace = []
    result = ep_verify.solve(M, Q, method=method, progress=trace.append, **options)
    assert result.x == [Fraction(4, 5), Fraction(17, 5), 0]
    return [step.gap for step in trace]


@pytest.mark.parametrize(
    ("method", "steps", "parameter"),
    [
        ("predictor-corrector", "practical", {"gamma": 0.5}),
        ("affine-scaling", "practical", {"degree": 0}),
        ("affine-scaling", "textbook", {"degree": "5/2"}),
        ("affine-scaling", "textbook", {"tau": Fraction(11, 10)}),
        ("affine-scaling", "practical", {"rho": "0.9"}),
        ("mehrotra", "textbook", {"gamma": "1/4"}),
        ("mehrotra", "textbook", {"beta": "1/100"}),
        ("aet-sqrt", "textbook", {"beta": "1/2"}),
        ("aet-sqrt", "practical", {"rho": "1/2"}),
        ("aet-sqrt", "practical", {"phi": "t"}),
        ("aet-square", "textbook", {"tau": "1/1000"}),
        ("aet-square", "practical", {"rho": "0.99"}),
        ("aet-square", "practical", {"phi": "t"}),
    ],
    ids=str,
)
def test_a_parameter_changes_the_run_but_not_the_answer(method, steps, parameter):
    assert gaps(method, steps=steps, **parameter) != gaps(method, steps=steps)


@pytest.mark.parametrize(
    ("method", "parameter", "reason"),
    [
        ("predictor-corrector", {"gamma": 1}, "gamma must lie strictly between 0 and 1"),
        ("predictor-corrector", {"phi": "t"}, "has no parameter phi; it has gamma"),
        ("affine-scaling", {"degree": -1}, "degree must lie between 0 and"),
        ("affine-scaling", {"tau": 1}, "tau must exceed 1"),
        ("affine-scaling", {"rho": 0}, "rho must lie"),
        ("mehrotra", {"gamma": "1/3"}, "gamma must lie strictly between 0 and 1/3"),
        ("mehrotra", {"gamma": 0.2, "beta": 0.1}, "beta must be at least gamma"),
        ("aet-sqrt", {"beta": 1}, "beta must lie"),
        ("aet-sqrt", {"gamma": 0.1}, "has no parameter gamma"),
        ("aet-square", {"tau": 0.5}, "tau must lie strictly between 0 and 1/2"),
        ("aet-square", {"rho": "fast"}, "rho"),
        ("lemke", {"degree": 1}, "belongs to an interior-point method"),
    ],
    ids=str,
)
def test_a_bad_parameter_is_refused(method, parameter, reason):
    with pytest.raises(ep_verify.InputError, match=reason):
        ep_verify.solve(M, Q, method=method, **parameter)
