"""Every interior-point method, under both step rules, against enumeration and known answers."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import pytest
from gmpy2 import mpq
from lcp_samples import enumerate_answer, make_problem, solved, tiny_arbitrary, tiny_sufficient

from ep_verify.formats import read_problem
from ep_verify.model.settings import INTERIOR_METHODS, STEP_RULES
from ep_verify.study import generators

every_variant = pytest.mark.parametrize(
    ("method", "steps"), [(method, steps) for method in INTERIOR_METHODS for steps in STEP_RULES]
)
SHORT_STEPS = "aet-square", "textbook"  # hundreds of iterations on the smallest problem
WITNESSES = {"not-p-star-kappa", "not-sufficient", "not-p0"}


def seeds(method, steps):
    counts = {
        ("predictor-corrector", "practical"): 1000,
        ("predictor-corrector", "textbook"): 200,
        SHORT_STEPS: 20,
    }
    return range(counts.get((method, steps), 120))


@every_variant
def test_sufficient_matrices_get_the_partition_of_enumeration(method, steps):
    seen = Counter()
    for seed in seeds(method, steps):
        M, q = tiny_sufficient(random.Random(seed))
        evidence, run = solved(make_problem(M, q), method=method, steps=steps, kappa="inf")
        claim, partition = enumerate_answer(M, q)
        assert (evidence.claim, getattr(evidence, "partition", None)) == (claim, partition), seed
        assert not run.floats_used
        seen["degenerate" if partition and partition[2] else claim] += 1
    assert set(seen) == {"solution", "degenerate", "infeasible"}


@every_variant
def test_arbitrary_matrices_end_in_every_outcome(method, steps):
    seen = Counter()
    for seed in seeds(method, steps):
        M, q = tiny_arbitrary(random.Random(seed))
        kappa = (None, mpq(0), "inf")[seed % 3]
        evidence, _ = solved(make_problem(M, q), method=method, steps=steps, kappa=kappa)
        assert evidence.claim in {enumerate_answer(M, q)[0], *WITNESSES}, seed
        seen[evidence.claim] += 1
    # A short sample can miss not-sufficient and not-p-star-kappa.
    for problem in (make_problem([[0, 1], [0, 1]], [-2, -1]), generators.csizmadia(24).problem):
        seen[solved(problem, method=method, steps=steps)[0].claim] += 1
    assert set(seen) == {"solution", "infeasible", *WITNESSES}


@every_variant
@pytest.mark.parametrize(
    ("M", "q", "classes"),
    [
        pytest.param([[1, 1], [1, 1]], [-1, -1], "BB", id="singular"),
        pytest.param([[1, 0], [0, 1]], [0, 0], "TT", id="q is zero"),
        pytest.param([[0, 1], [-1, 0]], [0, 0], "NB", id="no interior"),
        pytest.param([[1, -1], [-1, 1]], [1, -1], "BB", id="unbounded solution set"),
        pytest.param([[1]], [-(10**40)], "B", id="large q"),
        pytest.param([[1, -1], [-1, 1 + Fraction(1, 10**40)]], [-1, 0], "BB", id="large x"),
    ],
)
def test_awkward_sufficient_problems_are_solved(M, q, classes, method, steps):
    solution, _ = solved(make_problem(M, q), method=method, steps=steps, kappa="inf")
    assert solution.partition == solution.partition.from_classes(classes)


@every_variant
def test_a_start_far_from_the_path_is_centred(method, steps):
    problem = make_problem([[2, 1], [1, 2]], [-5, 6], start=[1000, "1/1000"])
    assert solved(problem, method=method, steps=steps)[0].x == [mpq(5, 2), 0]


@every_variant
def test_a_small_bound_on_kappa_ends_in_a_witness(method, steps):
    problem = generators.csizmadia(20).problem
    witness, _ = solved(problem, method=method, steps=steps, kappa=mpq(3))
    assert (witness.claim, witness.kappa_bound) == ("not-p-star-kappa", 3)
    assert 3 < witness.kappa <= 2**32 - mpq(1, 4)


@pytest.mark.parametrize("method", INTERIOR_METHODS)
def test_long_steps_follow_a_path_with_sharp_turns(method):
    sample = generators.planted_csizmadia(12, 0)
    solution, run = solved(sample.problem, method=method, kappa="inf")
    assert (solution.x, solution.partition) == (sample.x, sample.partition)
    assert run.iterations < 200
    assert run.longest_bits < 100


@every_variant
def test_equal_runs_give_equal_iterates(method, steps):
    problem = replace(generators.csizmadia(3).problem, start=None)
    traces = [], []
    for trace in traces:
        solved(problem, trace.append, method=method, steps=steps)
    assert traces[0] == traces[1] != []


@every_variant
def test_the_siconos_problems(method, steps, shared_data, expected):
    largest_n = 3 if (method, steps) == SHORT_STEPS else 9 if steps == "textbook" else 40
    tried = 0
    for row in expected:
        if row["file"].startswith("lcp/siconos/"):
            problem = read_problem(shared_data / row["file"])
            if problem.n <= largest_n:
                evidence, _ = solved(problem, method=method, steps=steps)
                assert evidence.claim in {row["claim"], *WITNESSES}, row["file"]
                if row["note"] == "monotone":
                    assert evidence.partition is not None, row["file"]
                tried += 1
    assert tried >= 8
