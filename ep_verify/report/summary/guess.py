"""The verdict on the user's own x."""

from collections.abc import Callable

from ...certify.seal import Answer
from ...exact.rationals import decimal_text
from ...reductions.judged_guess import Judgement
from ..numbers import exact_and_decimal


def guess_lines(
    answer: Answer, judged: Judgement, data: str, place: Callable[[int], str]
) -> list[str]:
    """`data` names what a distance is measured in, and `place` an index of the judgement."""
    used = "led to the answer" if answer.record.stage == "guess" else "did not lead to the answer"
    lines = [f"Guess: it {used}.{_comparison(answer)}"]
    subject = "Its own distance"
    if judged.outside is not None:
        i, excess = judged.outside
        lines.append(f"  It breaks its bounds, most at {place(i)}, by {decimal_text(excess, 3)}.")
        subject = "Moved onto them, its distance"
    lines.append(f"  {subject} in {data} is {exact_and_decimal(judged.distance, 3)}")
    lines[-1] += f", the worst at {place(judged.worst)}." if judged.distance else "."
    if judged.snapped < judged.distance:
        snapped = decimal_text(judged.snapped, 3)
        lines.append(f"  With the entries that are nearly on a bound put on it, that is {snapped}.")
    return lines


def _comparison(answer: Answer) -> str:
    if answer.verdict.claim not in ("solution", "optimal", "near-solution", "near-optimal"):
        return " There is no x to compare it with."
    which = "certified" if hasattr(answer.evidence, "distance") else "exact"
    errors = [abs(a - b) for a, b in zip(answer.record.settings.guess or (), answer.evidence.x)]
    if not (worst := max(errors)):
        return f" It is the {which} x."
    place = f"the largest difference, at x[{errors.index(worst)}]"
    return f" Its distance from the {which} x is {decimal_text(worst, 3)} ({place})."
