"""Evidence of any length is brought within the polynomial bound."""

import random
from collections import Counter
from itertools import product

from gmpy2 import mpq
from lcp_samples import certify, make_problem, solved, tiny_arbitrary, tiny_sufficient

from ep_verify.exact.rationals import ZERO
from ep_verify.methods.finishing.shrinking import basic_evidence, shrink
from ep_verify.methods.rounding.witnesses import kappa_of, products, small_witness, witness_from
from ep_verify.model.lcp_evidence import Infeasible, Partition, Solution

LONG = mpq(3**5000 + 1, 3**5000)


def verdict(problem, evidence):
    return certify(problem, evidence).verdict


def test_a_long_solution_is_replaced_by_a_short_one_with_the_same_partition():
    problem = make_problem([[1, 1, 0], [1, 1, 0], [0, 0, 1]], [-3, -3, 0])
    x = [LONG, 3 - LONG, ZERO]
    long = Solution(x, problem.slack(x), Partition((0, 1), (), (2,)), [LONG, -LONG, LONG**2])
    assert not verdict(problem, long).polynomial_size
    short = shrink(problem, long)
    assert verdict(problem, short).polynomial_size
    assert short.partition == long.partition


def test_witnesses_and_farkas_vectors_go_to_the_coarsest_grid():
    problem = make_problem([[1, 0], [-50, 1]], [0, 0])
    witness = witness_from(problem.M, [LONG / 7, LONG**2 / 7], mpq(2))
    assert shrink(problem, witness).dx == [1, 1]
    problem = make_problem([[-1, 0], [0, -1]], [-1, -1])
    assert shrink(problem, Infeasible([LONG, LONG / 1000])).z == [1, 0]


def test_basic_evidence_proves_the_same_claim_within_the_bound():
    claims = Counter()
    for seed in range(400):
        rng = random.Random(seed)
        problem = make_problem(*(tiny_sufficient if seed % 2 else tiny_arbitrary)(rng))
        evidence, _ = solved(problem, method="predictor-corrector")
        result = verdict(problem, basic_evidence(problem, evidence))
        assert result.polynomial_size, seed
        assert result.claim == evidence.claim or evidence.claim == "not-p-star-kappa", seed
        claims[result.claim] += 1
    assert {"solution", "infeasible", "not-p0", "not-sufficient"} <= set(claims)


def test_a_witness_that_barely_passes_its_bound_can_be_made_short():
    tried = 0
    for seed in range(400):
        rng = random.Random(seed)
        problem = make_problem(*tiny_arbitrary(rng, 5))
        dx = [rng.randint(-99, 99) * LONG ** rng.randint(0, 2) for _ in range(problem.n)]
        kappa = kappa_of(products(problem.M, dx))
        if kappa is not None and kappa > 0:
            witness = witness_from(problem.M, dx, (kappa * 64 - mpq(1, 10**9)) // 1 / mpq(64))
            assert verdict(problem, basic_evidence(problem, witness)).polynomial_size, seed
            tried += 1
    assert tried > 50


def test_small_witnesses_settle_every_matrix_of_order_two():
    """A matrix of order 2 with these entries is sufficient unless a short vector refutes it."""
    grid = [list(map(mpq, pair)) for pair in product(range(-5, 6), repeat=2)]
    for a, b, c, d in product(range(-1, 3), repeat=4):
        problem = make_problem([[a, b], [c, d]], [0, 0])
        sides = (problem.M, problem.M.transposed)
        refuted = any(witness_from(M, dx, None) for M in sides for dx in grid)
        witness = small_witness(problem.M)
        assert (witness is not None) == refuted, (a, b, c, d)
        if witness:
            assert verdict(problem, shrink(problem, witness)).polynomial_size
