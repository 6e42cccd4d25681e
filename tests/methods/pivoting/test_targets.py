"""A reused factorisation gives what a fresh one does."""

from collections import Counter
from random import Random

import pytest
from flint import fmpz_mat
from gmpy2 import mpq
from program_samples import dot, gram, planted

from ep_verify import solve_qp
from ep_verify.exact.matrix import Matrix
from ep_verify.methods.pivoting.targets import Targets
from ep_verify.methods.run import Run
from ep_verify.model.lcp import Problem
from ep_verify.model.settings import Settings

N, VARIABLES = 10, 5


def matrix(kind, random):
    def entries(height):
        return [[random.choice((-2, -1, 0, 0, 1, 3)) for _ in range(N)] for _ in range(height)]

    R, S = entries(N), gram(entries(2), N)
    if kind == "any":
        return R
    R = [[v * (i < VARIABLES <= j) for j, v in enumerate(row)] for i, row in enumerate(R)]
    curved = VARIABLES if kind == "qp" else 0
    return [
        [R[i][j] - R[j][i] + S[i][j] * (max(i, j) < curved) for j in range(N)] for i in range(N)
    ]


@pytest.mark.parametrize("kind", ["lp", "qp", "any"])
def test_each_target_meets_its_equations_or_shows_that_none_can(kind):
    run, seen = Run(Settings()), Counter()
    for random in map(Random, range(12)):
        rows, q = matrix(kind, random), [mpq(random.randint(-1, 1)) for _ in range(N)]
        problem = Problem(Matrix.from_rows(rows, N), q)
        targets = Targets(problem, VARIABLES if kind == "lp" else None)
        basic, resting = [random.random() < 0.5 for _ in range(N)], [mpq(0)] * N
        for _ in range(30):
            j = random.randrange(N)
            basic[j] = random.random() < 0.5
            resting[j] = mpq(0 if basic[j] else random.randint(0, 2))
            v, w, reachable, unique = targets.of(basic, resting, lambda: [mpq(1)] * N, run)
            seen[reachable] += 1
            B = [i for i in range(N) if basic[i]]
            assert unique == (not B or fmpz_mat([[rows[i][k] for k in B] for i in B]).det() != 0)
            if reachable:
                assert w == problem.slack(v)
                assert not any(w[i] if basic[i] else v[i] - resting[i] for i in range(N))
                continue
            assert w == problem.M.times(v)
            assert dot(v, problem.slack(resting)) < 0
            assert not any(dot(v, [r[i] for r in rows]) if basic[i] else v[i] for i in range(N))
    assert min(seen[True], seen[False]) >= 10


@pytest.mark.parametrize("rank", [0, 10])
def test_pivots_share_factorisations(monkeypatch, rank):
    calls, factorised = [], Targets._factorised
    monkeypatch.setattr(Targets, "_factorised", lambda *a: calls.append(a) or factorised(*a))
    program, value = planted(2, "optimal", 30, 30, 5, rank)
    result = solve_qp(**program, use_float=False)
    assert result.objective == value
    assert 4 * len(calls) < result.to_dict()["provenance"]["pivots"]
