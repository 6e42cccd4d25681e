"""The accounting of Illés, Peng, Roos and Terlaky, "A strongly polynomial rounding procedure
yielding a maximally complementary solution for P*(kappa) linear complementarity problems".

The paper needs integer data, so M and q are multiplied by their common denominator. That keeps x
and kappa, and multiplies s and mu. Irrational figures are rounded to the safe side.
"""

from dataclasses import dataclass
from math import prod
from typing import Any

import gmpy2
from gmpy2 import lcm, mpq, mpz

from ..errors import InputError
from ..exact.rationals import ONE, Integer, Rational, round_up, sqrt_up
from ..formats.text.numbers import parse_number
from ..model.lcp import Problem
from ..routes.lcp.path_following import given_start

TAU = 2  # the bound on max(xs) / min(xs) in Theorems 4.2, 5.1 and 5.2


@dataclass(frozen=True)
class Bounds:
    kappa: Rational
    scale: Integer  # the common denominator; the next four figures are for the scaled data
    norm: Rational  # the largest absolute row sum of M
    pi: Rational  # the product of the lengths of M's non-zero columns
    sigma_at_least: Rational
    nu_at_most: Rational
    first_mu: Rational  # the start's, or 1; this and the other mu are in the problem's own units
    partition_mu: Rational
    rounding_mu: Rational
    partition_iterations: Integer
    rounding_iterations: Integer
    unmet_assumptions: list[str]


@dataclass(frozen=True)
class Needs:
    """What a run needed. The checker vouches for the first three; the rest is provenance."""

    claim: str
    witness_kappa: Rational | None  # kappa(dx), for the claim not-p-star-kappa
    sigma_at_least: Rational | None  # from the solution's positive entries, for the scaled data
    method: str | None
    iterations: Rational | None
    last_mu: Rational | None
    largest_kappa: Rational | None
    longest_bits: Rational | None

    def refutes(self, kappa: Rational) -> bool:
        """Whether the certificate proves that M is not P*(kappa)."""
        return self.claim in ("not-sufficient", "not-p0") or (self.witness_kappa or 0) > kappa


def needs_of(problem: Problem, certificate: dict[str, Any], scale: Integer) -> Needs:
    """For a valid certificate of this problem."""
    sigma = None
    if "partition" in certificate:
        x = list(map(mpq, certificate["x"]))
        sigma = min(filter(None, x + [scale * s for s in problem.slack(x)]), default=None)
    record = certificate.get("provenance", {})
    method = record.get("method")
    figures = ("iterations", "last_mu", "largest_kappa", "longest_bits")
    return Needs(
        certificate["claim"],
        mpq(certificate["kappa"]) if "kappa" in certificate else None,
        sigma,
        method if isinstance(method, str) else None,
        *(_figure(record.get(name)) for name in figures),
    )


def _figure(value: Any) -> Rational | None:
    """Provenance may hold anything."""
    if type(value) is int:
        return mpq(value)
    try:
        return mpq(parse_number(value)) if isinstance(value, str) else None
    except InputError:
        return None


def bounds_of(problem: Problem, kappa: Rational) -> Bounds:
    n, k = problem.n, 1 + 4 * kappa
    scale = lcm(*problem.M.integer_form[1], *(v.denominator for v in problem.q))
    squares = [sum(v * v for v in values) * scale**2 for _, values in problem.M.transposed.rows]
    # The exact product has as many bits as the whole input, so each factor is rounded up.
    pi = sqrt_up(prod((round_up(mpq(square), 64) for square in squares if square), start=ONE), 48)
    norm = max(ONE, *(scale * mpq(sum(map(abs, values))) for _, values in problem.M.rows))
    sigma, nu = 1 / pi, n * pi  # Lemmas 3.2 and 3.6
    partition_mu = sigma**2 / (n**2 * TAU**3 * nu**2 * k**2) / scale  # (23)
    rounding_mu = sigma**2 / (8 * n**3 * k**2 * nu**2 * norm**2 * pi**2) / scale  # (29)

    if problem.start is None:
        first_mu = spread = ONE
    else:
        start = given_start(problem)
        first_mu, spread = start.mu, start.spread
    assumptions = {
        "n is less than 4": n < 4,
        "q is 0": not any(problem.q),
        "M has a zero column": not all(squares),
        "the problem gives no start, so one with mu = 1 is assumed": problem.start is None,
        f"the start has max(xs) > {TAU} min(xs)": spread > TAU,
    }
    return Bounds(
        kappa,
        scale,
        norm,
        pi,
        sigma,
        nu,
        first_mu,
        partition_mu,
        rounding_mu,
        _iterations(n, k, first_mu / partition_mu),  # Theorem 4.2
        _iterations(n, k, first_mu / rounding_mu),  # Theorem 5.2
        [assumption for assumption, unmet in assumptions.items() if unmet],
    )


def _iterations(n: int, k: Rational, drop: Rational) -> Integer:
    """(24): what Dikin's affine scaling needs at most to divide mu by `drop`."""
    with gmpy2.context(round=gmpy2.RoundUp, emax=gmpy2.get_emax_max()):
        logarithm = mpq(gmpy2.log(gmpy2.mpfr(max(drop, ONE))))
    return mpz(-(-3 * k * n * logarithm // 1))
