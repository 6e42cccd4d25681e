"""What an interior-point method has to say. Everything else is written once, in the loop."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar

from ...errors import InputError
from ...exact.rationals import Rational
from .points import Point
from .space import Space


class Method(ABC):
    name: ClassVar[str]
    defaults: ClassVar[dict[str, Any]]  # each parameter of the paper, with its default
    # How many long steps may pass without the guaranteed decrease before the watchdog steps in.
    patience: int = 8
    # How many centring steps the watchdog may spend to save the progress of the long steps. A
    # method needs them if its long steps seldom land inside its neighbourhood.
    rescue_steps: int = 0
    # Long steps that never centre would jam at the boundary. Below this, a centring step is taken.
    least_centrality: Rational = 0
    # Where a paper counts its iterations up to a gap epsilon from mu = 1, rounding waits until the
    # gap is below epsilon times the first mu, so that a trace shows that count.
    accuracy: Rational | None = None

    def __init__(self, space: Space, parameters: dict[str, Any]) -> None:
        self.space = space
        # Whether a point is an epsilon-solution. An iteration may end in one outside the interior.
        self.is_final: Callable[[Point], bool] = lambda _: False
        for name in parameters:
            if name not in self.defaults:
                known = ", ".join(self.defaults)
                raise InputError(f"{self.name} has no parameter {name}; it has {known}")
        self.parameters = self.defaults | parameters

    def fraction(self, name: str) -> Rational:
        """A parameter that must lie strictly between 0 and 1."""
        if not 0 < self.parameters[name] < 1:
            raise InputError(f"{name} must lie strictly between 0 and 1 for {self.name}")
        return self.parameters[name]

    @abstractmethod
    def in_neighbourhood(self, point: Point) -> bool:
        """Whether a textbook step may start here. True close enough to the central path."""

    @abstractmethod
    def guaranteed_decrease(self) -> Rational:
        """The share of the gap that a textbook step removes, at the current estimate of kappa."""

    @abstractmethod
    def textbook_step(self, point: Point) -> Point:
        """One iteration of the paper, from the neighbourhood into the neighbourhood."""

    @abstractmethod
    def practical_step(self, point: Point) -> Point | None:
        """One long iteration from any interior point, or None to call the watchdog at once."""
