"""The size verdict on a parsed certificate that is valid. See docs/sizes.md."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from operator import mul
from typing import Any, NamedTuple

from ..checker import Verdict
from ..checker.arithmetic import SIZE_CONSTANT, shown, size
from ..checker.reader import Invalid, Json, number
from ..model.sizes import (
    ProgramData,
    bounds_height,
    height_from,
    lcp_bound,
    program_bound,
    weight_bits,
)

_WITNESSES = ("not-p-star-kappa", "not-sufficient", "not-p0")
_PROGRAM_CLAIMS = ("optimal", "infeasible", "unbounded", "not-convex")
_SHORT_TEXT = 600  # below every limit that Python can put on `int`


class Sharp(NamedTuple):
    """The sharp bound beside the evidence. A proof of sufficiency in a solution is set aside."""

    bits: int
    holds: bool
    partial: bool

    def __str__(self) -> str:
        aside = ", its proof of sufficiency aside" if self.partial else ""
        return f"{'within' if self.holds else 'beyond'} the sharp bound of {self.bits}{aside}"


def sharp_verdict(certificate: Json, verdict: Verdict, kappa: Any = None) -> Sharp | None:
    bound, partial = sharp_bound(certificate, kappa), "sufficiency" in certificate
    if bound is None:
        return None
    bits = verdict.evidence_bits
    if partial and bits > bound:
        bits = size([number(v, "x") for v in certificate["x"] + certificate.get("tangent", [])])
    return Sharp(bound, bits <= bound, partial)


def require_kappa(certificate: Json, kappa: Any) -> None:
    """Refuse a witness against another a priori bound than the user's, if there is one."""
    if kappa is not None and "kappa_bound" in certificate and _kappa_bound(certificate) != kappa:
        stated = shown(_kappa_bound(certificate), "another number")
        raise Invalid(f"kappa_bound is {stated}, which is not the kappa that is required")


def require_size(certificate: Json, verdict: Verdict, kappa: Any) -> None:
    bound = enforced_bound(certificate, verdict, kappa)
    if verdict.evidence_bits > bound:
        sizes = f"{verdict.evidence_bits} bits, beyond the polynomial bound of {bound}"
        hint = "; kappa_bound counts as input only with --kappa" if verdict.polynomial_size else ""
        raise Invalid(f"polynomial size is required, but the evidence has {sizes}{hint}")


def enforced_bound(certificate: Json, verdict: Verdict, kappa: Any) -> int:
    """What `--require-polynomial-size` allows. A certificate chooses its own `kappa_bound`, so
    that counts as input only where it is the user's `kappa`."""
    if "kappa_bound" not in certificate or _kappa_bound(certificate) == kappa:
        return verdict.bound_bits
    return SIZE_CONSTANT * len(certificate["dx"]) * verdict.problem_bits


def sharp_bound(certificate: Json, kappa: Any = None) -> int | None:
    """The size that suffices for this claim on this problem, or None where none is derived."""
    claim, problem = certificate["claim"], certificate["problem"]
    if "kind" in problem:
        if claim not in _PROGRAM_CLAIMS:
            return None
        return program_bound(claim, _program(problem), "convexity" in certificate)
    if claim in _WITNESSES:
        heights = sum(map(_height, _rows(problem["M"])))
        stated = _kappa_bound(certificate)
        weight = weight_bits(stated, fixed=stated == kappa)
        return lcp_bound(claim, len(certificate["dx"]), heights, weight=weight)
    if claim not in ("solution", "near-solution", "infeasible"):
        return None
    q, bounds = problem["q"], problem.get("lb", []) + problem.get("ub", [])
    heights = sum(_height([*row, q_i]) for row, q_i in zip(_rows(problem["M"]), q))
    heights += bounds_height(number(bound, "a bound") for bound in bounds if bound)
    return lcp_bound(claim, len(q), heights, "tangent" in certificate)


def _kappa_bound(certificate: Json) -> Fraction | int:
    return number(certificate.get("kappa_bound", 0), "kappa_bound")


def _rows(M: Any) -> Iterator[list[Any]]:
    """The stored values of each row, as they are written."""
    if type(M) is list:
        return iter(M)
    rows: list[list[Any]] = [[] for _ in range(M["n"])]
    for i, _, value in M["entries"]:
        rows[i].append(value)
    return iter(rows)


def _height(row: list[Any]) -> int:
    """`model.sizes.height` from the text, since a `Fraction` for each entry would be slow."""
    try:
        return int(sum(map(mul, row, row))).bit_length()
    except TypeError:  # some entry is a string
        squares: dict[int, int] = defaultdict(int)
    for value in row:
        if type(value) is int:
            squares[1] += value * value
        elif len(value) <= _SHORT_TEXT:
            top, _, bottom = value.partition("/")
            p, q = int(top), int(bottom or 1)
            common = gcd(p, q)
            squares[q // common] += (p // common) ** 2
        else:
            long = number(value, "an entry")
            squares[long.denominator] += long.numerator**2
    return height_from(squares)


def _program(problem: Json) -> ProgramData:
    from ..checker.qp import read_program

    qp = read_program(problem)
    G, A, lower, upper = (qp.constraints[key] for key in ("z", "y", "z_lb", "z_ub"))
    return ProgramData(qp.H, qp.g, G.C + A.C, G.d + A.d, lower.d + upper.d)
