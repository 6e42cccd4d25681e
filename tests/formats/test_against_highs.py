"""Seeded models that HiGHS writes as MPS and as LP files come back as the same numbers."""

import highspy
import numpy as np
import pytest
from scipy import sparse

from ep_verify.formats import read_problem
from ep_verify.report.constraints import constraints


def random_model(rng):
    """Quarters are exact both as doubles and as decimals."""
    m, n = rng.integers(1, 7, 2)

    def quarters(*shape):
        return rng.integers(-40, 41, shape) / 4 * (rng.random(shape) < 0.7)

    def ranges(count):
        lower = quarters(count)
        upper = lower + abs(quarters(count))
        lower[rng.random(count) < 0.3], upper[rng.random(count) < 0.3] = -np.inf, np.inf
        return lower, upper

    half = quarters(n, n) * rng.integers(2)
    P = half + half.T + np.diag(abs(half).sum() * np.ones(n))
    return P, quarters(n), quarters(1)[0], quarters(m, n), ranges(m), ranges(n), rng.integers(2)


def write(path, P, c, constant, A, rows, bounds, maximise):
    highs, A, triangle = highspy.Highs(), sparse.csr_array(A), sparse.csc_array(np.tril(P))
    highs.setOptionValue("output_flag", False)
    highs.addVars(len(c), *bounds)
    for j in range(len(c)):  # its own names start at x0 or x1, by version
        highs.passColName(j, f"x{j}")
    highs.changeColsCost(len(c), np.arange(len(c)), c)
    highs.changeObjectiveOffset(constant)
    highs.changeObjectiveSense(highspy.ObjSense(-1 if maximise else 1))
    highs.addRows(A.shape[0], *rows, A.nnz, A.indptr, A.indices, A.data)
    if triangle.nnz:
        parts = (triangle.indptr, triangle.indices, triangle.data)
        highs.passHessian(len(c), triangle.nnz, 1, *parts)
    highs.writeModel(str(path))


def sides(terms, lower, upper):
    if lower == upper:
        return [(terms, "=", lower)]
    return [(terms, sign, v) for sign, v in ((">=", lower), ("<=", upper)) if np.isfinite(v)]


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
def test_seeded_models(tmp_path, suffix):
    rng, path = np.random.default_rng(5), tmp_path / f"model{suffix}"
    for _ in range(200):
        P, c, constant, A, rows, (lb, ub), maximise = model = random_model(rng)
        write(path, *model)
        program, text = read_problem(path), path.read_text()
        # An LP file has its variables in the order of their first mention, and omits an idle one.
        order = [int(name[1:]) for name in program.labels.x]
        for j in set(range(len(c))) - set(order):
            assert not (c[j] or A[:, j].any() or P[j].any() or lb[j]) and ub[j] == np.inf, text
        assert (program.c, program.constant) == (c[order].tolist(), constant), text
        assert program.maximise == maximise
        assert np.array_equal(program.P.dense_rows(), P[order][:, order]), text
        assert program.lb == [v if np.isfinite(v) else None for v in lb[order]], text
        assert program.ub == [v if np.isfinite(v) else None for v in ub[order]], text
        found = [
            ([row.terms.get(j, 0) for j in range(program.n)], row.relation, row.side)
            for row in constraints(program)
            if not row.is_bound
        ]
        wanted = [side for row in zip(A[:, order].tolist(), *rows) for side in sides(*row)]
        assert sorted(found) == sorted(wanted), text
