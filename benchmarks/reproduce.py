"""The papers' tables beside ours: python -m benchmarks.reproduce [--largest N]

Each count is the number of iterations, of the solver's own loop, until the paper's stopping rule
holds: x's <= epsilon, but x's / n <= epsilon in the table of `aet-square`.
"""

import argparse
import time
from collections.abc import Sequence
from math import prod

from gmpy2 import lcm, mpq

from ep_verify import pipeline
from ep_verify.exact.matrix import Matrix
from ep_verify.exact.rationals import ZERO, Rational, Vector, round_down, sqrt_down
from ep_verify.methods.interior.kappa import KappaTest
from ep_verify.methods.interior.loop import iterates
from ep_verify.methods.interior.mehrotra import Mehrotra, cut
from ep_verify.methods.interior.method import Method
from ep_verify.methods.interior.newton import ExactSolution
from ep_verify.methods.interior.points import Direction, Point
from ep_verify.methods.interior.registry import method_named
from ep_verify.methods.interior.space import Space
from ep_verify.methods.run import Run
from ep_verify.model.lcp import Problem
from ep_verify.model.settings import Settings
from ep_verify.routes.lcp.path_following import given_start
from ep_verify.study.generators import csizmadia

SIZES = (10, 20, 50, 100, 200, 300, 400)
_SQUARE_COUNTS = dict(zip(SIZES, (12, 15, 25, 43, 78, 113, 149)))

# The published counts: for each table its method, and for each phi the count at each n.
TABLES = {
    "aet-sqrt, Table 1": (
        "aet-sqrt",
        {
            "sqrt(t)": dict(zip(SIZES, (7, 9, 15, 24, 43, 63, 82))),
            "t": dict(zip(SIZES, (8, 10, 16, 25, 47, 66, 87))),
        },
    ),
    "aet-sqrt, Table 2": ("aet-sqrt", {"t - sqrt(t)": {10: 21, 20: 20, 100: 40, 200: 61}}),
    "aet-square, Table 2": ("aet-square", {"t^2": _SQUARE_COUNTS, "t": _SQUARE_COUNTS}),
}
MEHROTRA_COUNT = 17
COUNTS_TO_MU = "aet-square"  # its listing says x's, but its table is for x's / n


class Substitution:
    """Newton systems of Csizmadia's matrix by forward substitution, in integers.

    The solution is exact, so it is the one that `fmpq_mat` gives, which takes seconds at n = 400.
    """

    def solve(self, D: Vector, right_sides: Sequence[Vector]) -> list[ExactSolution]:
        pivots = [1 + d for d in D]
        determinant = prod(pivot.numerator for pivot in pivots)
        solutions = []
        for r in right_sides:
            denominator = determinant * lcm(*(v.denominator for v in r))
            numerators, total = [], 0
            for pivot, v in zip(pivots, r):
                row = total + denominator // v.denominator * v.numerator
                numerators.append(row // pivot.numerator * pivot.denominator)
                total += numerators[-1]
            solutions.append(ExactSolution(numerators, denominator))
        return solutions


class CsizmadiaSpace(Space):
    def __init__(self, problem: Problem, kappa_test: KappaTest, run: Run) -> None:
        super().__init__(problem, kappa_test, run)
        self._newton = Substitution()

    def test_kappa(self, direction: Direction) -> bool:
        """With no bound on kappa only the estimate matters, and the short dx gives that."""
        return super().test_kappa(Direction(direction.dx, direction.ds))


class CappedMehrotra(Mehrotra):
    """Algorithm 1 with the cap (14) on the corrector's step, for kappa = 0."""

    def step_lengths(
        self, point: Point, direction: Direction, gamma: Rational
    ) -> tuple[Rational, Rational]:
        alpha_c, alpha = super().step_lengths(point, direction, gamma)
        p_2 = 17 / (32 * gamma)
        caps = (
            cut(self.beta / (1 - self.beta), ZERO) / 6,
            mpq(13 * 37, 100 * 160),
            mpq(13, 160) * sqrt_down(gamma / self.space.n),
        )
        return alpha_c, min(alpha, round_down(min(caps) / p_2))


def iterations(method: Method, start: Point, steps: str, epsilon: Rational) -> int:
    points = enumerate(iterates(method, start, steps), 1)
    return next(count for count, point in points if point.gap <= epsilon)


def csizmadia_count(name: str, phi: str, n: int) -> int:
    problem, run = csizmadia(n).problem, Run(Settings(method=name))
    space = CsizmadiaSpace(problem, KappaTest(problem.M, None, run), run)
    method = method_named(name)(space, {"phi": phi})
    return iterations(method, given_start(problem), "practical", last_gap(name, n))


def last_gap(name: str, n: int) -> Rational:
    return mpq(n if name == COUNTS_TO_MU else 1, 10**5)


def mehrotra_example() -> Problem:
    M = Matrix.from_rows([[2, -2, 0], [-2, 4, 0], [0, 0, 2]], 3)
    return Problem(M, [mpq(1, 11), mpq(-4), mpq(-3, 11)], start=[mpq(5, 2), mpq(5, 2), mpq(1)])


def mehrotra_count(method: type[Mehrotra], steps: str) -> int:
    problem, run = mehrotra_example(), Run(Settings(method="mehrotra"))
    space = Space(problem, KappaTest(problem.M, None, run), run)
    return iterations(method(space, {}), given_start(problem), steps, mpq(1, 10**6))


def print_mehrotra(with_cap: bool) -> None:
    print("mehrotra, the example: iterations to a gap of 1e-6")
    print(f"  {'paper':<28}{MEHROTRA_COUNT:>6}")
    rows = {"textbook": (Mehrotra, "textbook"), "practical": (Mehrotra, "practical")}
    if with_cap:
        rows["textbook with the cap (14)"] = CappedMehrotra, "textbook"
    for label, (method, steps) in rows.items():
        print(f"  {label:<28}{mehrotra_count(method, steps):>6}", flush=True)
    solution = pipeline.solve(mehrotra_example(), Run(Settings(method="mehrotra"))).evidence
    print(f"  x = ({', '.join(map(str, solution.x))})", flush=True)


def print_table(title: str, name: str, columns: dict[str, dict[int, int]], largest: int) -> None:
    measure = "x's/n" if name == COUNTS_TO_MU else "x's"
    print(f"\n{title}: iterations to {measure} <= 1e-5 on Csizmadia's problem")
    print(" " * 5 + "".join(f"{'phi = ' + phi:>20}" for phi in columns))
    print(f"{'n':>5}" + f"{'paper':>13}{'ours':>7}" * len(columns) + f"{'seconds':>10}", flush=True)
    for n in next(iter(columns.values())):
        if n <= largest:
            began = time.perf_counter()
            cells = [f"{c[n]:>13}{csizmadia_count(name, phi, n):>7}" for phi, c in columns.items()]
            print(f"{n:>5}{''.join(cells)}{time.perf_counter() - began:>10.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Print the papers' tables beside ours.")
    parser.add_argument("--largest", type=int, default=SIZES[-1], metavar="N", help="the last n")
    parser.add_argument("--no-cap", action="store_true", help="skip Mehrotra's long capped run")
    arguments = parser.parse_args()
    print_mehrotra(not arguments.no_cap)
    for title, (name, columns) in TABLES.items():
        print_table(title, name, columns, arguments.largest)


if __name__ == "__main__":
    main()
