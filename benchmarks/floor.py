"""The floor: what any exact answer needs. Read the file, solve one system, check the result."""

import json

from flint import fmpz_mat
from gmpy2 import mpq

from ep_verify import checker
from ep_verify.exact.rank import rank_profile
from ep_verify.exact.rationals import ZERO, over_one_denominator, primitive

from .timing import best_time


def floor_seconds(path, problem, answer):
    """The three parts, each at its barest: `json.loads`, FLINT's solve, and the checker's
    arithmetic on a certificate that is already parsed."""
    read, _ = best_time(lambda: json.loads(path.read_bytes(), parse_float=mpq))
    A, b = final_system(problem, answer.evidence)
    solve, _ = best_time(lambda: A.solve(b))
    document = checker.parse(answer.data)
    check, _ = best_time(lambda: checker.verify(document))
    return read + solve + check


def final_system(problem, evidence):
    """The square system that fixes the evidence once its support and free entries are known."""
    if evidence.claim == "solution":
        M, vector, values, constants = problem.M, evidence.x, evidence.s, problem.q
    else:
        M, vector = problem.M.transposed, evidence.z
        values, constants = M.times(vector), [ZERO] * problem.n
    support = [j for j, v in enumerate(vector) if v]
    tight = [i for i, v in enumerate(values) if not v]
    rows, columns = rank_profile(M.submatrix(tight, support))
    rows, columns = [tight[i] for i in rows], [support[j] for j in columns]
    free = sorted(set(support) - set(columns))
    given = [vector[j] for j in free]
    rest = M.submatrix(rows, free).times(given if any(constants) else primitive(given))
    square = M.submatrix(rows, columns)
    target = [-(r + constants[i]) * k for r, i, k in zip(rest, rows, square.integer_form[1])]
    return square.flint, fmpz_mat(len(rows), 1, list(map(int, over_one_denominator(target)[0])))
