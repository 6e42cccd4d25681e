"""Each generated problem is what its family says it is."""

import numpy
import pytest
from bounded_samples import enumerate_states, is_solution
from gmpy2 import mpq
from lcp_samples import enumerate_answer, solved

from ep_verify.exact.systems import LinearSystem
from ep_verify.methods.rounding.witnesses import small_witness
from ep_verify.study import generators

SIZES_AND_SEEDS = [(n, seed) for n in range(1, 7) for seed in range(5)]


def enumerated(problem):
    rows = [problem.M.nonzeros_of(i) for i in range(problem.n)]
    M = [[int(row.get(j, 0)) for j in range(problem.n)] for row in rows]
    return enumerate_answer(M, [int(v) for v in problem.q])


def solves(x, problem):
    return all(min(pair) == 0 for pair in zip(x, problem.slack(x)))


@pytest.mark.parametrize(
    "family",
    [
        generators.planted_csizmadia,
        generators.monotone,
        generators.rescaled,
        pytest.param(lambda n, _: generators.csizmadia(n), id="csizmadia"),
        pytest.param(lambda n, _: generators.murty(n), id="murty"),
    ],
)
def test_the_planted_partition_is_the_optimal_one(family):
    for n, seed in SIZES_AND_SEEDS:
        sample = family(n, seed)
        assert enumerated(sample.problem) == ("solution", sample.partition), (n, seed)
        assert solves(sample.x, sample.problem)


def test_only_the_rescaled_family_leaves_the_monotone_matrices():
    def least_eigenvalue(sample):
        M = numpy.array(sample.problem.M.flint.tolist(), dtype=float)
        return numpy.linalg.eigvalsh(M + M.T)[0]

    for seed in range(5):
        assert least_eigenvalue(generators.monotone(12, seed)) > -1e-9
        assert least_eigenvalue(generators.infeasible(12, seed)) > -1e-9
        assert least_eigenvalue(generators.rescaled(12, seed)) < -1


def test_infeasible_problems_are_infeasible():
    for n, seed in SIZES_AND_SEEDS:
        assert enumerated(generators.infeasible(n, seed).problem)[0] == "infeasible"


def test_non_sufficient_problems_have_a_witness_and_a_solution():
    for n, seed in SIZES_AND_SEEDS:
        sample = generators.non_sufficient(n, seed)
        assert small_witness(sample.problem.M) is not None
        assert solves(sample.x, sample.problem)


@pytest.mark.parametrize("n", [1, 4, 9])
def test_lemke_takes_exponentially_many_pivots_on_murtys_example(n):
    assert solved(generators.murty(n).problem, method="lemke")[1].pivots == 2**n


def test_csizmadia_starts_on_the_central_path():
    problem = generators.csizmadia(7).problem
    assert problem.start == problem.slack(problem.start) == [1] * 7


def as_lists(problem):
    return (
        problem.M.dense_rows(),
        list(map(int, problem.q)),
        *([v if v is None else int(v) for v in ends] for ends in (problem.lower, problem.upper)),
    )


@pytest.mark.parametrize("family", ["monotone", "rescaled", "csizmadia", "infeasible"])
def test_bounds_keep_what_a_family_promises(family):
    for n, seed in [(n, seed) for n in (1, 2, 3) for seed in range(3)]:
        sample = generators.generated(family, n, seed, family == "csizmadia", bounds=True)
        claim = "infeasible" if family == "infeasible" else "solution"
        assert enumerate_states(*as_lists(sample.problem)) == (claim, sample.partition), (n, seed)


def test_every_kind_of_bound_occurs():
    sample = generators.generated("non-sufficient", 100, bounds=True)
    kinds = {(a is None, b is None, a == b) for a, b in zip(sample.problem.lb, sample.problem.ub)}
    assert len(kinds) == 5
    assert is_solution(*as_lists(sample.problem), sample.x)


@pytest.mark.parametrize("family", ["obstacle", "pressure", "put"])
@pytest.mark.parametrize("n", [1, 2, 27, 50])
def test_the_sparse_families_have_m_matrices(family, n):
    M = generators.generated(family, n).problem.M
    assert all((v > 0) == (i == j) for i, j, v in M.entries())
    assert min(LinearSystem(M).solve([mpq(1)] * n)) > 0
