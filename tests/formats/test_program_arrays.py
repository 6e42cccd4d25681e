"""Programs from named arrays, in the forms of qpsolvers, OSQP, MATLAB and SciPy."""

import json

import numpy as np
import pytest
from format_samples import npz, octave, saved
from scipy import io as scipy_io
from scipy import sparse

from ep_verify import InputError

P, C = np.array([[4, 1], [1, 2]]), [1, -1]
G, A = [[1, 2]], [[3, -1]]
OBJECTIVE = {"kind": "qp", "P": P.tolist(), "c": C}
STATED = OBJECTIVE | {"G": G, "h": [5], "A": A, "b": [1], "lb": [0, None]}
LB = [0, -np.inf]


@pytest.mark.parametrize("container", [npz, octave])
@pytest.mark.parametrize(
    "arrays",
    [
        {"P": P, "q": C, "G": G, "h": [5], "A": A, "b": [1], "lb": LB},
        {"H": P, "f": C, "A": G, "b": 5, "Aeq": A, "beq": 1, "lb": LB, "ub": []},
        {"Q": P, "c": C, "A_ub": G, "b_ub": [5], "A_eq": A, "b_eq": [1], "lower": LB},
    ],
    ids=["qpsolvers", "quadprog", "linprog"],
)
def test_each_solvers_names(read, container, arrays):
    assert read(container(**arrays)).fields() == STATED


def test_osqps_form(read):
    arrays = {"P": sparse.csc_array(np.triu(P)), "q": C, "r": 3, "m": 4, "n": 2}
    arrays |= {"A": sparse.csc_array([*A, *G, [1, 0], [0, 1]])}
    arrays |= {"l": [1, -1e30, 0, -np.inf], "u": [1, 5, 2, np.inf]}
    program = read(saved(scipy_io.savemat, arrays), triangle=True).fields()
    assert program.pop("names")["G"] == ["A[1]", "A[2]", "A[2]"]
    rows = {"G": [*G, [-1, 0], [1, 0]], "h": [5, 0, 2], "A": A, "b": [1]}
    assert program == OBJECTIVE | rows | {"constant": 3}


def test_osqps_form_in_json(read):
    program = read(json.dumps(OBJECTIVE | {"A": G, "l": [None], "u": 5})).fields()
    assert (program["G"], program["h"], "A" in program) == (G, [5], False)


@pytest.mark.parametrize("part", [np.triu, np.tril])
def test_a_triangle_is_mirrored_only_when_asked(read, part):
    notes = []
    assert read(npz(P=part(P), c=C), notes=notes).fields()["P"] == part(P).tolist()
    assert any("--triangle" in note for note in notes)
    assert read(npz(P=part(P), c=C), triangle=True).fields() == OBJECTIVE


def test_options_complete_a_program(read):
    program = read(npz(c=C, r=0), lb="0", ub="1", sense="max").fields()
    assert program == {"kind": "qp", "sense": "max", "c": C, "lb": [0, 0], "ub": [1, 1]}


@pytest.mark.parametrize(
    ("arrays", "note"),
    [
        ({"c": C, "A": A, "b": [1]}, "read as Ax = b"),
        ({"f": C, "A": A, "b": [1]}, "read as Ax <= b"),
        ({"c": C, "x": C}, "ignored: 'x'"),
        ({"P": P, "q": C}, "x is not bounded below"),
    ],
)
def test_each_choice_is_said(read, arrays, note):
    notes = []
    read(npz(**arrays), notes=notes)
    assert note in "".join(notes)


@pytest.mark.parametrize(
    ("arrays", "options", "cause"),
    [
        ({"H": P, "c": C, "A": A, "b": [1]}, {}, "A and b are ambiguous"),
        ({"c": C, "f": C}, {}, "both 'c' and 'f'"),
        ({"c": C, "intcon": [1]}, {}, "integer variables"),
        ({"c": C, "A": A, "lbA": [1]}, {}, "'lbA' may be a part of the program"),
        ({"c": C, "A": A, "l": [0, 0]}, {}, "A has 1 rows?, but l has 2"),
        ({"c": C, "G": G}, {}, "G"),
        ({"c": C, "P": [[1, 2], [3, 4]]}, {"triangle": True}, "entries on both sides"),
        ({"c": C, "lb": C}, {"lb": "0"}, "holds lb already"),
        ({"M": P, "q": C}, {"sense": "max"}, "--sense belongs to an LP or QP"),
    ],
)
def test_refusals(read, arrays, options, cause):
    with pytest.raises(InputError, match=cause):
        read(npz(**arrays), **options)
