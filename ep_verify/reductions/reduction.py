"""What every reduction of an LCP offers, and how any evidence comes back up a chain of them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Protocol

from ..exact.rationals import Vector, primitive
from ..model.lcp import Problem
from ..model.lcp_evidence import Evidence, Infeasible, NearSolution, NoSolution, Solution, Witness

Tree = list[int | Vector]


class Reduction(Protocol):
    above: Problem
    problem: Problem | None  # None where no variable is left

    def point(self, x: Vector) -> Vector: ...

    def direction(self, dx: Vector) -> Vector: ...

    def weights(self, z: Vector) -> Vector:
        """A combination of the rows below, as one of the rows above."""

    def tree(self, tree: Tree) -> Tree: ...


def lifted_point(chain: Sequence[Reduction], x: Vector) -> Vector:
    for reduction in reversed(chain):
        x = reduction.point(x)
    return x


def lifted(chain: Sequence[Reduction], evidence: Evidence) -> Evidence:
    """Evidence about the first problem. A witness's claim and a distance must be judged anew."""
    top = chain[0].above
    if isinstance(evidence, Solution):
        return top.judged(lifted_point(chain, evidence.x))
    if isinstance(evidence, NearSolution):
        return top.judged(top.snapped(lifted_point(chain, evidence.x)))
    for reduction in reversed(chain):
        if isinstance(evidence, Infeasible):
            evidence = Infeasible(primitive(reduction.weights(evidence.z)))
        elif isinstance(evidence, NoSolution):
            evidence = NoSolution(reduction.tree(evidence.tree))
        elif isinstance(evidence, Witness):
            lift = reduction.weights if evidence.side == "row" else reduction.direction
            evidence = replace(evidence, dx=lift(evidence.dx))
    return evidence


def second_subtrees(tree: Tree) -> dict[int, int]:
    """In a binary tree, where the second subtree of each branching starts."""
    starts, waiting = {}, []
    for k, node in enumerate(tree):
        if not isinstance(node, list):
            waiting.append(k)
        elif waiting:
            starts[waiting.pop()] = k + 1
    return starts
