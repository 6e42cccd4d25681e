"""`solve_qp`, and the JSON form whose parts it shares."""

import doctest
import json
from fractions import Fraction

import numpy as np
import pytest
from program_samples import dot, planted
from scipy import sparse

from ep_verify import InputError, check, solve_qp
from ep_verify.api import program_calls as api
from ep_verify.formats.program.qp_json import program_from_json

IDENTITY = [[1, 0], [0, 1]]
FIELDS = ("objective", "x", "z", "y", "z_lb", "z_ub", "z_box", "ray", "witness")


def test_the_docstring():
    assert doctest.testmod(api) == (0, 2)


def test_the_multipliers_have_the_signs_of_qpsolvers():
    program, _ = planted(1, "optimal", 9, 8, 3, 4)
    result = solve_qp(*(program[key] for key in ("P", "q", "G", "h", "A", "b", "lb", "ub")))
    rows, weights = program["P"] + program["G"] + program["A"], result.x + result.z + result.y
    gradient = [dot(column, weights) for column in zip(*rows)]
    assert [sum(terms) for terms in zip(gradient, program["q"], result.z_box)] == [0] * 9
    assert min(result.z) == 0 < max(result.z)
    assert {type(v) for v in (result.objective, *weights)} == {Fraction}


@pytest.mark.parametrize(
    ("claim", "present", "shown"),
    [
        ("optimal", FIELDS[:7], "objective = "),
        ("infeasible", FIELDS[2:7], "of the constraints conflict"),
        ("unbounded", ("x", "ray"), "ray = "),
        ("not-convex", ("witness",), "witness = "),
    ],
)
def test_a_result_holds_what_belongs_to_its_outcome(tmp_path, claim, present, shown):
    result = solve_qp(**planted(2, claim, 4, 3, 1, 2)[0], name="mine")
    assert tuple(field for field in FIELDS if getattr(result, field) is not None) == present
    assert repr(result).startswith(f"<QpResult {claim}: ") and shown in repr(result)
    assert f"Outcome: {claim}: " in str(result)
    result.save(tmp_path / "saved.json")
    assert json.loads((tmp_path / "saved.json").read_text()) == result.to_dict()
    assert result.to_dict()["problem"]["name"] == "mine"
    assert check(tmp_path / "saved.json")


@pytest.mark.parametrize(
    "arguments",
    [
        {"lb": [0, None]},
        {"lb": ["0", "-inf"], "ub": "inf"},
        {"lb": np.array([0, -np.inf]), "ub": np.inf},
        {"lb": np.array([[0], [-np.inf]])},
        {"G": [-1, 0], "h": 0},
        {"G": np.array([-1.0, 0]), "h": np.array(0.0), "A": np.zeros((0, 2)), "b": np.zeros(0)},
        {"G": sparse.csc_matrix(-np.eye(2)), "h": np.array([0, np.inf])},
        {"G": {"n": "2", "entries": [[0, 0, "-1/3"]]}, "h": [0]},
    ],
)
def test_each_way_to_write_one_constraint(arguments):
    assert solve_qp(sparse.identity(2), np.ones(2), **arguments).x == [0, -1]


def test_a_float_is_its_binary_value_unless_decimals_are_asked_for():
    binary = solve_qp(None, [1], lb=0.1)
    assert binary.x == [Fraction(0.1)]
    assert "exact binary value" in str(binary)
    assert solve_qp(None, [1], lb=0.1, floats="decimal").x == [Fraction(1, 10)]


def test_the_sense_and_the_constant():
    assert solve_qp(None, [2, 3], ub=1, constant="1/2", sense="max").objective == Fraction(11, 2)


def test_a_triangle_of_p_stands_for_itself_and_the_summary_says_so():
    result = solve_qp([[2, 2], [0, 2]], [-3, -3])
    assert result.x == [1, 1]
    assert "P is not symmetric" in str(result)


def test_progress_is_reported():
    steps = []
    solve_qp(IDENTITY, [-1, -2], [[1, 1]], [1], method="mehrotra", progress=steps.append)
    assert [step.iteration for step in steps[:2]] == [1, 2]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"q": []}, "no variables"),
        ({"q": None}, "q must be a list of numbers"),
        ({"P": [1, 1]}, "P is 1 by 2, but there are 2 variables"),
        ({"P": [[1, np.nan], [0, 1]]}, r"P\[0\]\[1\]: 'nan' is not finite"),
        ({"G": IDENTITY}, "G and h must be given together"),
        ({"b": [1]}, "A and b must be given together"),
        ({"A": {"n": 2, "entries": [[0, 0, 1]]}}, "A and b must be given together"),
        ({"G": IDENTITY, "h": [1]}, "G is 2 by 2, but .* h has 1 entries"),
        ({"G": {"n": 3, "entries": []}, "h": [1]}, '"n": 2 for its columns'),
        ({"G": {"entries": []}, "h": [1]}, '"n": 2 for its columns'),
        ({"G": [1, 1], "h": [None]}, r"h\[0\]"),
        ({"G": [1, 1], "h": [-np.inf]}, r"h\[0\] is -inf, which no x can meet"),
        ({"A": [1, 1], "b": [np.inf]}, r"b\[0\]: 'inf' is not finite"),
        ({"lb": [0, np.inf]}, r"lb\[1\] is \+inf, which no x can meet"),
        ({"ub": [1]}, "ub has 1 entries, but there are 2 variables"),
        ({"sense": "best"}, "sense must be"),
        ({"name": 1}, "name must be a string"),
        ({"method": "osqp"}, "method 'osqp' is not one of"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        solve_qp(**{"P": IDENTITY, "q": [1, 1]} | arguments)


def test_in_json_only_c_is_required_and_variables_are_free():
    program = program_from_json({"kind": "qp", "c": [1]})
    assert (program.is_linear, program.size, program.lb, program.ub) == (True, 1, [None], [None])


@pytest.mark.parametrize("n", [3, 40])
def test_the_problem_of_a_certificate_reads_back_as_itself(n):
    written = solve_qp(**planted(3, "optimal", n, n, 2, 1)[0], constant=7).to_dict()["problem"]
    assert json.loads(json.dumps(program_from_json(written).fields())) == written


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ({"c": None}, "needs c"),
        ({"kind": "milp"}, "kind must be"),
        ({"integer": [0]}, "has no key 'integer'"),
        ({"lb": [0], "LB": [1]}, "the key 'lb' is repeated"),
        ({"names": {"x": ["a", "b"]}}, "names.x must have 1 entries"),
        ({"names": {"x": [1]}}, "names.x must be a list of strings"),
        ({"names": {"x": ["a"], "negated": [0]}}, "names.negated must list rows of G"),
    ],
)
def test_bad_json_is_named(parts, message):
    with pytest.raises(InputError, match=message):
        program_from_json({"kind": "qp", "c": [1]} | parts)
