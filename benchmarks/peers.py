"""The peers on an LCP. Each returns a table cell; a missing peer is reported as missing."""

import time
from importlib.util import find_spec

import numpy as np

from ep_verify.exact.rationals import dot
from ep_verify.model.program import QuadraticProgram

from . import cgal
from .timing import best_time

MISSING = "missing"


def cgal_seconds(problem, evidence, cap):
    """A symmetric LCP is the QP of x'Mx/2 + q'x within the bounds. Its optimum must be ours."""
    if problem.M.transposed != problem.M:
        return "not symmetric"
    program = QuadraticProgram.of(problem.q, P=problem.M, lb=problem.lower, ub=problem.upper)
    result = cgal.solve(program, cap)
    if result is None:
        return MISSING
    if result.status in ("capped", "failed"):
        return f"> {cap:g}" if result.status == "capped" else "failed"
    ours = None
    if evidence.claim == "solution":
        ours = (dot(problem.q, evidence.x) + dot(evidence.s, evidence.x)) / 2
    return result.seconds if result.objective == ours else f"disagrees: {result.status}"


def quantecon_seconds(problem):
    """Floating-point Lemke, compiled beforehand. It proves nothing."""
    if find_spec("quantecon") is None:
        return MISSING
    from quantecon.optimize import lcp_lemke

    M, q = np.array(problem.M.dense_rows(), dtype=float), np.array(problem.q, dtype=float)
    lcp_lemke(np.eye(2), -np.ones(2))
    seconds, result = best_time(lambda: lcp_lemke(M, q, max_iter=20 * problem.n))
    s = M @ result.z + q
    if result.success and np.abs(np.minimum(result.z, s)).max() < 1e-6 * np.abs(q).max():
        return seconds
    return f"no solution ({seconds:.2g})"


def z3_decision(problem, cap):
    """Whether a solution exists (None at the cap), and the seconds that z3 took."""
    import z3

    x = [z3.Real(f"x{j}") for j in range(problem.n)]
    solver = z3.SolverFor("QF_LRA")
    solver.set(timeout=int(cap * 1000))
    for i, x_i in enumerate(x):
        terms = (z3.RealVal(str(v)) * x[j] for j, v in problem.M.nonzeros_of(i).items())
        s_i = z3.Sum(z3.RealVal(str(problem.q[i])), *terms)
        solver.add(x_i >= 0, s_i >= 0, z3.Or(x_i <= 0, s_i <= 0))
    start = time.perf_counter()
    outcome = solver.check()
    return {"sat": True, "unsat": False}.get(str(outcome)), time.perf_counter() - start
