import pytest

from ep_verify import InputError
from ep_verify.formats.program.cplex_lp import read_lp
from ep_verify.report.constraints import constraints


def model(objective="x + y", rows="", rest=""):
    return f"Minimize\n {objective}\nSubject To\n {rows}\n{rest}\nEnd\n"


@pytest.mark.parametrize(
    "text",
    [
        "Maximize\n obj: 3 x - y\nSubject To\n r: x + 2 y <= 4\nBounds\n x <= 3\nEnd\n",
        "\\ remark\nMAX\n+3x -1.0y\nST\nr: +1 x\n +2 y\n =< +4 \\ remark\nBOUND\n0<=x<=3\nEND",
        "maximise 3 * x + - y\ns.t. r : 4 >= x + 2 y\nbounds 3 > x\nbin\ngen\nsemi\nend\n",
        "Maximum\n 3 x \u2212 y\nsuch that\n r: x + 2 y + 1 \u2264 5\nBounds\n x \u2264 3\nEnd",
    ],
)
def test_one_model_in_each_spelling(read, text):
    assert read(text, "model").fields() == {
        "kind": "qp",
        "sense": "max",
        "c": [3, -1],
        "G": [[1, 2]],
        "h": [4],
        "lb": [0, 0],
        "ub": [3, None],
        "names": {"x": ["x", "y"], "G": ["r"], "A": [], "negated": []},
    }


@pytest.mark.parametrize(
    "objective",
    [
        "5 + x + [ 2 x ^ 2 - 6 x * y + 8 y ^2 ] / 2",
        "x + [ +2 x * x -3 x * y -3 y * x +8 y * y ]/2 +5",
        "x - [ -2 x^2 + 6 x*y ] / 2 + [ 8 y^2 ] / 2 + 5",
    ],
)
def test_quadratic_terms(objective):
    program = read_lp(model(objective)).fields()
    assert (program["P"], program["c"], program["constant"]) == ([[2, -3], [-3, 8]], [1, 0], 5)


@pytest.mark.parametrize(
    ("row", "found"),
    [
        ("x >= -1e-1", [">= -1/10"]),
        ("x = 2", ["= 2"]),
        ("-1 <= x + 1 <= 3", [">= -2", "<= 2"]),
        ("x >= -inf", []),
        ("c: <= 3", ["<= 3"]),
        ("x >= 1\n - y >= -2", [">= 1", ">= -2"]),
    ],
)
def test_rows(row, found):
    rows = [c for c in constraints(read_lp(model(rows=row))) if not c.is_bound]
    assert [f"{c.relation} {c.side}" for c in rows] == found


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "note"),
    [
        ("x free", None, None, ""),
        ("x = 2", 2, 2, ""),
        ("-Infinity <= x <= -2", None, -2, ""),
        ("x >= -1\n x <= +inf", -1, None, ""),
        ("x <= -2", 0, -2, "kept its lower bound of 0"),
        ("x >= -1e30", None, None, "read as infinite"),
        ("x <= 1\n x <= 2", 0, 2, "set twice"),
    ],
)
def test_bounds(lines, lower, upper, note):
    program = read_lp(model(rest=f"Bounds\n {lines}"))
    assert (program.lb, program.ub) == ([lower, 0], [upper, None])
    assert [note in text for text in program.notes] == [True] * bool(note)


def test_keywords_and_exponents_may_be_names():
    rows = "end + st + x[1,2] <= 1\n bounds: 2 e1 + 2e1 e1x >= 1"
    program = read_lp(model("end + st", rows, "Bounds\n end free\n st = 2")).fields()
    assert program["names"]["x"] == ["end", "st", "x[1,2]", "e1", "e1x"]
    assert (program["G"][1], program["lb"]) == ([0, 0, 0, -2, -20], [None, 2, 0, 0, 0])


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (model("x + x"), "added up"),
        (model(rows="x + 1 <= 5"), "moved to the other side"),
        (model(rest="Bounds\n z <= 1"), "stands in no constraint"),
        (model("x\n\\* constant term = 5 *\\"), "'constant term = 5' was not added"),
        (model() + "Bounds\n", "Line 7 was skipped"),
    ],
)
def test_each_choice_is_said(text, note):
    assert [note in said for said in read_lp(text).notes] == [True]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (model(rest="General\n y"), "line 6: the variable 'y' is integer"),
        (model(rest="Binaries\n x"), "'x' is binary"),
        (model(rest="Semi-Continuous\n x"), "'x' is semi-continuous"),
        (model(rest="SOS\n s1: S1:: x:1"), "'SOS' is not supported"),
        (model(rows="[ x ^ 2 ] <= 1"), "quadratic constraints"),
        (model(rows="c: y = 1 -> x <= 1"), "indicator constraints"),
        (model(rows="x <= 2 y"), "line 4: expected the end of the line"),
        (model(rows="x y <= 2"), "expected a sign"),
        (model(rows="x + 1,5 y <= 2"), "expected a sign"),
        (model(rows="1 <= x >= 2"), "the same way"),
        (model(rows="r: x <= 1\n r: y <= 1"), "two constraints are named 'r'"),
        (model(rows="nan x <= 1"), "not finite"),
        (model("[ x ^ 2 ]"), r"\] / 2"),
        (model("[ x ^ 3 ] / 2"), "expected a term"),
        (model("x * y"), "expected a sign"),
        (model().replace("End", ""), "may be cut short"),
        ("max: 3x + 2y;\nc1: x + y <= 4;\n", "lp_solve"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "model.lp")
