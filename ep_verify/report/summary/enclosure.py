"""An enclosure, for people."""

from ...exact.rationals import Rational, decimal_text
from ...model.enclosures import widths_of
from ...model.lcp import Problem
from ...model.lcp_evidence import Enclosure
from ...text import counted
from ..numbers import exact_and_decimal, index_set, interval

_MOST_LINES = 12


def enclosure_lines(problem: Problem, box: Enclosure) -> list[str]:
    shown = problem.n if problem.n <= _MOST_LINES else _MOST_LINES - 2
    lines = [f"  x[{i}] {_place(box.lower[i], box.upper[i])}" for i in range(shown)]
    if problem.n > shown:
        lines.append(f"  ... and {counted(problem.n - shown, 'more entry')} in the certificate")
    width, relative = (decimal_text(v, 2) for v in widths_of(box))
    sets = f"B = {index_set(box.inside)}, N = {index_set(box.held)}"
    if undecided := box.undecided:
        sets += f"; undecided: {index_set(undecided)}"
    return [
        *lines,
        f"Width: about {width} in the widest entry, which is {relative} of the largest |x_i|",
        f"Proved for each solution in the box: {sets}",
    ]


def _place(lower: Rational, upper: Rational) -> str:
    return f"= {exact_and_decimal(lower)}" if lower == upper else f"in {interval(lower, upper)}"
