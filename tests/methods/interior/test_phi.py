"""The user's phi: its grammar, its conditions, and the direction derived from it."""

import random

import pytest
import sympy
from gmpy2 import mpq
from lcp_samples import enumerate_answer, make_problem, solved, tiny_sufficient

from ep_verify.errors import InputError
from ep_verify.methods.interior.phi import transformation
from ep_verify.methods.interior.phi.derivation import derived
from ep_verify.methods.interior.phi.grammar import parse, t
from ep_verify.methods.interior.phi.transformation import BUILT_IN

U = [mpq(3, 4), mpq(1), mpq(3, 2), mpq(40)]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("t ** 2 - t", t**2 - t),
        ("-t^-1", -1 / t),
        ("t^2^3", t**8),
        ("1 - t - t", 1 - 2 * t),
        ("t / 2 / 3", t / 6),
        ("0.1*t + .5", t / 10 + sympy.Rational(1, 2)),
        ("t^1.01", t ** sympy.Rational(101, 100)),
        ("ln(1 + exp(t)) * sqrt(t)", sympy.log(1 + sympy.exp(t)) * sympy.sqrt(t)),
    ],
)
def test_text_is_read_as_mathematics(text, meaning):
    assert parse(text) == meaning


def test_text_is_never_run_as_python(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match="found 'open' at character 1"):
        transformation("open('marker', 'w')", "classical")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("text", "kind", "reason"),
    [
        ("", "classical", "found the end"),
        ("2t", "classical", r"one of \+ - \* / \^, but found 't' at character 2"),
        ("(t", "classical", "found the end"),
        ("x^2", "classical", "found 'x'"),
        ("t.real", "classical", r"found '\.'"),
        ("2^t", "classical", "exponent must be a rational"),
        ("9^9^9^9", "classical", "may reach 64"),
        ("(t^9)^9", "classical", "may reach 64"),
        ("12^0.001 * t", "classical", "constant's exponent"),
        ("t+" * 100 + "t", "classical", "longer than"),
        ("t - t", "classical", "must depend on t"),
        ("t / 0", "classical", "not a real function"),
        ("sqrt(-t)", "new", "not a real function"),
        ("-t", "classical", r"phi'\(t\) > 0, but does not at t = 1$"),
        ("t - t^2/8", "classical", "does not at t = 4$"),
        ("1/(2 - t)", "classical", "undefined or too large at t = 2$"),
        ("1/(2.01 - t)", "classical", "not continuous"),
        ("t/(1 + t)", "new", r"\(10\) in the paper"),
        ("log(t)", "new", "no predictor"),
        ("exp(t)", "new", "no predictor"),
    ],
)
def test_a_bad_phi_is_refused_with_the_reason(text, kind, reason):
    with pytest.raises(InputError, match=reason):
        transformation(text, kind)


@pytest.mark.parametrize(("kind", "text"), BUILT_IN)
def test_the_papers_formulas_equal_the_derived_ones(kind, text):
    written, computed = BUILT_IN[kind, text], derived(text, kind)
    pairs = [(written.rate(u), computed.rate(u)) for u in U]
    pairs += [(written.floor, computed.floor), (written.slope, computed.slope)]
    pairs += [(written.level(mpq(1, 10)), computed.level(mpq(1, 10)))]
    assert all(abs(a - b) < mpq(1, 2**28) for a, b in pairs)


def test_a_new_phi_gets_the_right_hand_side_of_each_paper():
    classical, new = transformation("t^3", "classical"), transformation("t^4", "new")
    for u in U:
        assert abs(u * classical.rate(u) - (1 - u**3) / (3 * u**2)) < mpq(1, 2**100)  # (4.2)
        assert abs(u * new.rate(u) - (u**2 - u**4) / (4 * u**3 - 2 * u)) < mpq(1, 2**100)  # (9)
    assert new.slope == mpq(1, 4)
    assert 0 < new.floor**2 - mpq(1, 2) < mpq(1, 2**28)


@pytest.mark.parametrize(
    ("method", "phi", "steps", "count"),
    [
        ("aet-sqrt", "log(t)", "practical", 12),
        ("aet-sqrt", "exp(t^2)", "practical", 12),
        ("aet-sqrt", "t^2 - t", "practical", 12),
        ("aet-sqrt", "t - sqrt(t)", "textbook", 6),
        ("aet-sqrt", "-1/t", "textbook", 12),
        ("aet-square", "t", "practical", 12),
        ("aet-square", "t^2 + sqrt(t)", "practical", 12),
        ("aet-square", "t^3", "textbook", 2),
    ],
)
def test_the_answer_does_not_depend_on_phi(method, phi, steps, count):
    for seed in range(count):
        M, q = tiny_sufficient(random.Random(seed))
        options = {"method": method, "steps": steps, "parameters": {"phi": phi}}
        evidence, _ = solved(make_problem(M, q), kappa="inf", **options)
        assert (evidence.claim, getattr(evidence, "partition", None)) == enumerate_answer(M, q)
