"""The picture of a comparison: the gap, kappa and bits by iteration. It needs matplotlib."""

import io
import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..exact.rationals import Rational
from ..text import abridged
from .comparison import Trial

# Okabe and Ito's colours, with a marker each, so that the lines also differ in grey.
_COLOURS = ("#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9", "#000000")
_MARKERS = "os^Dv"
_MOST_MARKERS = 40


def picture(title: str, trials: Sequence[Trial], file_format: str) -> bytes:
    figure = Figure(figsize=(11, 3.9), layout="constrained")
    gap, kappa, bits = figure.subplots(1, 3, sharex=True)
    drawn = [trial for trial in trials if trial.steps]
    for trial, colour, marker in zip(drawn, cycle(_COLOURS), cycle(_MARKERS)):
        steps = trial.steps
        style = {"color": colour, "marker": marker, "markersize": 3, "linewidth": 1.2}
        style["markevery"] = 1 + len(steps) // _MOST_MARKERS
        iterations = [step.iteration for step in steps]
        gap.plot(iterations, [_log10(s.gap) for s in steps], label=_literal(trial.label), **style)
        kappa.plot(iterations, [_log10(1 + (s.kappa or 0)) for s in steps], **style)
        bits.plot(iterations, [s.bits for s in steps], **style)

    _dress(gap, "gap x's", powers_of_ten=True)
    _dress(kappa, "1 + estimate of kappa", powers_of_ten=True)
    _dress(bits, "bits in the iterate", powers_of_ten=False)
    kappa.set_ylim(bottom=-kappa.get_ylim()[1] / 30)
    bits.set_ylim(bottom=0)
    figure.suptitle(_literal(title))
    if drawn:
        figure.legend(loc="outside lower center", ncols=min(len(drawn), 5), frameon=False)
    file = io.BytesIO()
    figure.savefig(file, format=file_format, dpi=130)
    return file.getvalue()


def _dress(axes: Any, title: str, powers_of_ten: bool) -> None:
    axes.set_title(title, fontsize="medium")
    axes.set_xlabel("iteration")
    axes.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(7, integer=True))
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)
    if powers_of_ten:
        low, high = axes.get_ylim()
        axes.set_ylim(low, max(high, low + 2.2))  # room for two whole powers
        axes.yaxis.set_major_formatter(FuncFormatter(lambda k, _: f"$10^{{{round(k)}}}$"))


def _log10(value: Rational) -> float:
    """The values may lie far outside the range of a float, so their logarithms are drawn."""
    return math.log10(int(value.numerator)) - math.log10(int(value.denominator))


def _literal(text: str) -> str:
    return abridged(text, 80).replace("$", r"\$")
