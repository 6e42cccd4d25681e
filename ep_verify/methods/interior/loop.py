"""The one loop: centre the start, then take a method's steps under the watchdog."""

from collections.abc import Generator, Iterator

from gmpy2 import mpq

from ...errors import LimitReached
from .centring import centring_step
from .method import Method
from .points import Point
from .turns import nearest_centre_step, steps_for_turns

# A point that is closer than this to the boundary takes too long to centre.
_RESCUE_CENTRALITY = mpq(1, 2**10)
_LONG_CENTRING_STEPS = 64


class NotCentred(LimitReached):
    """No step brings the start any closer to the central path."""


def iterates(method: Method, start: Point, steps: str) -> Iterator[Point]:
    """The points after each iteration, without end. A witness ends it by `WitnessFound`."""
    point = yield from _centred(method, start, _LONG_CENTRING_STEPS if steps == "practical" else 0)
    textbook_steps = 1
    while True:
        if steps == "practical":
            point = yield from _long_steps(method, point)
        for _ in range(textbook_steps):
            point = method.textbook_step(point)
            yield point
        # Long steps that have failed tend to fail again, so they wait longer each time.
        textbook_steps = min(2 * textbook_steps, 64)


def _centred(method: Method, point: Point, long_steps: int) -> Generator[Point, None, Point]:
    """Enter the neighbourhood. Only the steps at a fixed mu come with a guarantee."""
    while not method.in_neighbourhood(point):
        long = long_steps > 0 and point.spread > 2
        long_steps -= 1
        following = (nearest_centre_step if long else centring_step)(method.space, point)
        if following is point and not long:
            raise NotCentred("the start cannot be centred; give a more central one, or none")
        if following is point:
            long_steps = 0
        else:
            yield (point := following)
    return point


def _long_steps(method: Method, anchor: Point) -> Generator[Point, None, Point]:
    """Take long steps while they beat the guarantee; return the last good point inside the
    neighbourhood. At most `patience` steps are spent on each guaranteed decrease."""
    point, best, gap_to_beat, idle = anchor, anchor, anchor.gap, 0
    while idle < method.patience + _extra_steps(method):
        if point.centrality < method.least_centrality:
            following: Point | None = nearest_centre_step(method.space, point)
        else:
            following = method.practical_step(point)
        if following is None:
            break
        point = following
        yield point
        idle += 1
        if point.gap <= (1 - method.guaranteed_decrease()) * gap_to_beat:
            gap_to_beat, idle = point.gap, 0
        if point.gap < best.gap and point.centrality >= _RESCUE_CENTRALITY:
            best = point
        if point.gap < anchor.gap and method.in_neighbourhood(point):
            anchor = point
    return (yield from _rescued(method, best, anchor))


def _rescued(method: Method, point: Point, anchor: Point) -> Generator[Point, None, Point]:
    """The point after a bounded number of centring steps if that beats the anchor, or else it."""
    for _ in range(method.rescue_steps + _extra_steps(method)):
        if point.gap >= anchor.gap:
            break
        if method.in_neighbourhood(point):
            return point
        step = nearest_centre_step if point.spread > 2 else centring_step
        point = step(method.space, point)
        yield point
    return anchor


def _extra_steps(method: Method) -> int:
    return steps_for_turns(method.space) if method.rescue_steps else 0
