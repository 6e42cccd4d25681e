"""A matrix alone, and a matrix given by its factor."""

import json
from fractions import Fraction
from random import Random

import numpy as np
import pandas as pd
import pytest
from format_samples import BOTH, STATED, M, Q, npz, octave, saved
from gmpy2 import mpq
from scipy import io as scipy_io
from scipy import sparse

from ep_verify import InputError
from ep_verify.exact.matrix import Matrix
from ep_verify.formats.matrix.gram import gram_matrix

WRITERS = {
    "list": lambda A: json.dumps(A.tolist()),
    "json": lambda A: json.dumps({"M": A.tolist()}),
    "savetxt": lambda A: saved(np.savetxt, A),
    "frame": lambda A: pd.DataFrame(A).to_csv(),
    "xlsx": lambda A: saved(pd.DataFrame(A).to_excel),
    "npy": lambda A: saved(np.save, A),
    "npz": lambda A: npz(A=A),
    "sparse": lambda A: saved(sparse.save_npz, sparse.csr_array(A)),
    "mtx": lambda A: saved(scipy_io.mmwrite, A),
    "octave": lambda A: octave(A=A),
}
ALONE = {"M": STATED["M"]}


@pytest.mark.parametrize("kind", WRITERS)
def test_a_matrix_alone(read, kind):
    assert read(WRITERS[kind](M), matrix_only=True).fields() == ALONE
    with pytest.raises(InputError, match="must be square, but it is 3 by 2"):
        read(WRITERS[kind](M[:, :2]), matrix_only=True)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        (saved(np.savetxt, BOTH), "last column of the 3 by 4 matrix was read as q"),
        (json.dumps(STATED | {"ub": 1}), "The bounds were not used"),
        ("n= 3\nM=\n2.5 1 0\n-1 2 .5\n0 .25 3\n", ""),
        ("3\n0\n3\n3\n3 3\n2.5 -1 0\n1 2 .25\n0 .5 3\n1 1 1\n", ""),
    ],
)
def test_the_matrix_of_an_lcp(read, content, note):
    notes = []
    assert read(content, matrix_only=True, notes=notes).fields() == ALONE
    assert note in "".join(notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"kind": "qp", "c": [1]}', "this is an LP or QP"),
        ('{"M": [[1, 2]], "q": [1]}', "it is 1 by 2"),
        ("0,2,1,0\n1,5,2,7\n2,0,3,3\n", "ambiguous.*--index"),
        ("0,1,2\n2.5,1.0,0.0\n1.0,2.0,0.5\n", "ambiguous.*--header"),
    ],
)
def test_no_matrix_is_guessed_at(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content, matrix_only=True)


J = np.array([[1.5, 2], [-3, 0], [0.5, 4]])
W = np.array([2, 0.5])


def rows_of(matrix):
    return [list(row) for row in matrix.dense_rows()]


@pytest.mark.parametrize("kind", WRITERS)
def test_a_factor_in_each_format(read, save, kind):
    weights, q = save("w.txt", "2 1/2"), "-5 -6 1.5"
    for layout, factor in (("rows", J), ("columns", J.T)):
        problem = read(WRITERS[kind](factor), q=q, factor=layout, weights_path=weights)
        assert (rows_of(problem.M), problem.q) == ((J * W @ J.T).tolist(), Q.tolist())


@pytest.mark.parametrize(("key", "factor"), [("J", J), ("R", J.T)])
def test_a_factor_by_its_name(read, key, factor):
    arrays, notes = {key: factor, "weights": W}, []
    lists = {name: value.tolist() for name, value in arrays.items()}
    gram = (J * W @ J.T).tolist()
    assert rows_of(read(npz(**arrays, q=Q), notes=notes).M) == gram
    assert "formed exactly" in notes[0]
    assert rows_of(read(json.dumps(lists), matrix_only=True).M) == gram
    assert rows_of(read(npz(**arrays, c=Q)).P) == gram
    assert rows_of(read(json.dumps(lists | {"kind": "qp", "c": [1, 2, 3]})).P) == gram


def test_a_factor_beside_a_column_named_q(read):
    problem = read(saved(np.savetxt, np.column_stack([J, Q]), header="a b q"), factor="rows")
    assert (rows_of(problem.M), problem.q) == ((J @ J.T).tolist(), Q.tolist())


def test_the_p_of_a_program_may_be_its_factor(read, save):
    text = json.dumps({"kind": "qp", "P": J.T.tolist(), "c": [1, 2, 3]})
    program = read(text, factor="columns", weights_path=save("w.txt", "2\n0.5\n"))
    assert rows_of(program.P) == (J * W @ J.T).tolist()


def test_the_product_is_not_rounded(read):
    assert rows_of(read(npz(J=[[0.1, 1]], q=[1])).M) == [[mpq(0.1) ** 2 + 1]]


@pytest.mark.parametrize("density", [1, 0.03])
def test_dense_and_sparse_products_agree_with_the_definition(density):
    rng = Random(3)
    draws = [[rng.random() < density for _ in range(9)] for _ in range(30)]
    rows = [[Fraction(rng.randint(-9, 9), rng.randint(1, 6)) * d for d in row] for row in draws]
    weights = [Fraction(rng.randint(0, 5), rng.randint(1, 4)) for _ in range(9)]
    factor = Matrix.from_rows([list(map(mpq, row)) for row in rows], 9)
    assert rows_of(gram_matrix(factor, list(map(mpq, weights)))) == [
        [sum(a * w * b for a, w, b in zip(left, weights, right)) for right in rows] for left in rows
    ]


def test_a_factor_that_does_not_fit(read, save):
    weights = save("w.txt", "1 2 3")
    for content, options, cause in [
        (npz(J=J, q=Q, weights=[1, -2]), {}, r"weights\[1\] is negative"),
        (npz(J=J, q=Q), {"weights_path": weights}, "3 entries, but the factor needs 2"),
        (npz(J=J, q=Q), {"factor": "columns"}, "J has the variables in its rows"),
        (npz(J=J, R=J.T, q=Q), {}, "both J and R"),
        (saved(np.savetxt, J), {"factor": "rows"}, "q is missing; give it with --q"),
        ('{"R": [], "q": [1]}', {}, "the factor is empty"),
        ('{"J": [[19999e99999]], "q": [1]}', {}, "200,000 digits in an entry"),
        (npz(J=J.T, q=Q), {}, "q has 3 entries"),
        (npz(R=J, c=Q), {}, "2 columns, but there are 3 variables"),
        (json.dumps(STATED), {"weights_path": weights}, "--weights belongs to a factor"),
        (saved(np.savetxt, J), {"q": "1 2 3"}, "pass --factor"),
        ("min\n o: x\nend\n", {"factor": "rows"}, "cannot be a factor"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(content, "p", **options)
