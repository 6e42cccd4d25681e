"""The MPS and QPS reader: what each section means, both layouts, and what is refused."""

import gzip
from pathlib import Path

import highspy
import pytest

from ep_verify import InputError
from ep_verify.formats.options import ReadOptions
from ep_verify.formats.problems import ProblemFiles, parse_problem
from ep_verify.formats.program.mps import read_mps
from ep_verify.formats.reading import Reading
from ep_verify.report.constraints import constraints

PROBLEMS = Path(__file__).resolve().parents[2] / "problems"
COLUMNS = " x cost 1 r 2\n y cost -.5 r 1."


def model(*sections, kind="L", columns=COLUMNS, head=""):
    lines = ["NAME test", head, "ROWS", " N cost", f" {kind} r", "COLUMNS", columns]
    return "\n".join([*filter(None, lines), *sections, "ENDATA", ""])


def read(*sections, **parts):
    return read_mps(model(*sections, **parts)).fields()


def test_the_plainest_model():
    assert read("RHS", " rhs r 0.1") == {
        "kind": "qp",
        "name": "test",
        "c": [1, "-1/2"],
        "G": [[2, 1]],
        "h": ["1/10"],
        "lb": [0, 0],
        "names": {"x": ["x", "y"], "G": ["r"], "A": [], "negated": []},
    }


@pytest.mark.parametrize(
    ("kind", "span", "rows"),
    [
        ("L", None, ["<= 5"]),
        ("G", None, [">= 5"]),
        ("E", None, ["= 5"]),
        ("L", "2", [">= 3", "<= 5"]),
        ("L", "-2", [">= 3", "<= 5"]),
        ("G", "2", [">= 5", "<= 7"]),
        ("G", "-2", [">= 5", "<= 7"]),
        ("E", "2", [">= 5", "<= 7"]),
        ("E", "-2", [">= 3", "<= 5"]),
        ("L", "0", ["= 5"]),
        ("E", "1e30", [">= 5"]),
        ("E", "-inf", ["<= 5"]),
        ("N", "2", []),
    ],
)
def test_ranges(kind, span, rows):
    program = read_mps(model("RHS", " r 5", "RANGES", f" r {span}" if span else "", kind=kind))
    found = [c for c in constraints(program) if not c.is_bound]
    assert [f"{c.relation} {c.side}" for c in found] == rows
    assert all(c.terms == {0: 2, 1: 1} for c in found)


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "note"),
    [
        (["UP b x 4"], 0, 4, ""),
        (["LO b x -4"], -4, None, ""),
        (["FX b x 4"], 4, 4, ""),
        (["FR b x"], None, None, ""),
        (["FR b x 0"], None, None, ""),
        (["MI b x"], None, None, ""),
        (["PL b x"], 0, None, ""),
        (["mi x", "up x -4"], None, -4, ""),
        (["UP b x 0"], 0, 0, ""),
        (["UP b x -4", "LO b x 0"], 0, -4, ""),
        (["UP b x -4"], None, -4, "A negative UP bound"),
        (["LO b x -Infinity", "UP b x +inf"], None, None, ""),
        (["LO b x -1e30", "UP b x 1e31"], None, None, "read as infinite"),
        (["UP b x 1e29"], 0, 10**29, "Other solvers differ"),
        (["UP b x 4", "UP other x 5"], 0, 4, "only the first, 'b', was used"),
    ],
)
def test_bounds(lines, lower, upper, note):
    program = read_mps(model("BOUNDS", *(f" {line}" for line in lines)))
    assert (program.lb, program.ub) == ([lower, 0], [upper, None])
    assert [note in text for text in program.notes] == [True] * bool(note)


@pytest.mark.parametrize("head", ["OBJSENSE\n MAX", "OBJSENSE MAXIMIZE", "objsense\nmax"])
def test_the_sense_and_the_constant(head):
    program = read("RHS", " rhs cost 7.5", head=head)
    assert (program["sense"], program["constant"], program["c"]) == ("max", "-15/2", [1, "-1/2"])


def test_the_objective_is_the_first_free_row_unless_one_is_named():
    assert read(kind="N")["c"] == [1, "-1/2"]
    assert read(kind="N", head="OBJNAME\n r")["c"] == [2, 1]
    assert "'cost' is the objective" in read_mps(model(kind="N")).notes[0]


def test_a_sense_in_a_comment_is_pointed_out():
    program = read_mps("*SENSE:Maximize\n" + model())
    assert not program.maximise
    assert "OBJSENSE" in program.notes[0]


@pytest.mark.parametrize(
    "section",
    [
        "QUADOBJ\n x x 2\n x y 3",
        "QUADOBJ\n y x 3\n x x 2",
        "QUADOBJ\n x x 2 y 3",
        "QSECTION cost\n x x 2\n y x 3",
        "QMATRIX\n x x 2\n x y 3\n y x 3",
    ],
)
def test_the_quadratic_sections(section):
    assert read(section)["P"] == [[2, 3], [3, 0]]


def test_numbers_are_exact():
    columns = " x cost 0.30000000000000000001 r 1D-2\n y cost +2E+1 r 1e-400"
    program = read(columns=columns)
    assert program["c"] == [f"{3 * 10**19 + 1}/{10**20}", 20]
    assert program["G"] == [["1/100", f"1/{10**400}"]]


FIXED = """\
NAME          TWO WORDS
ROWS
 N  1
 G  A ROW
COLUMNS
    X 1       1                  -1.   A ROW             .301
    2         A ROW                4
              1                    5
RHS
              A ROW                6
RANGES
BOUNDS
 UP           X 1                  7
ENDATA
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "   \n"])
def test_fixed_columns_allow_spaces_numerals_and_blanks_as_names(ending):
    assert read_mps(FIXED.replace("\n", ending)).fields() == {
        "kind": "qp",
        "name": "TWO WORDS",
        "c": [-1, 5],
        "G": [["-301/1000", -4]],
        "h": [-6],
        "lb": [0, 0],
        "ub": [7, None],
        "names": {"x": ["X 1", "2"], "G": ["A ROW"], "A": [], "negated": [0]},
    }


def test_a_number_that_overruns_its_fixed_field_is_read_whole():
    text = (PROBLEMS / "lp-workshop.mps").read_text().replace(" 12.5   ", " 12.525 ")
    assert str(read_mps(text).c[0]) == "501/40"


@pytest.mark.parametrize(
    "respelt",
    [
        lambda text: text.replace(" ", "\t"),
        lambda text: text.replace("\n ", "\n"),
        lambda text: text.replace("\n ", "\n\n* a comment\n "),
        lambda text: text.replace(" rhs ", " "),
        lambda text: text.replace("0.06\nB", "0.06 $ the least return\nB"),
        lambda text: text.replace("NAME PORTFOLIO\n", ""),
        lambda text: text + "\x1a",
    ],
)
def test_free_layouts_agree(respelt):
    text = (PROBLEMS / "qp-portfolio.qps").read_text()
    assert respelt(text) != text
    assert read_mps(respelt(text)) == read_mps(text)


@pytest.mark.parametrize(
    ("name", "encoded"),
    [
        ("model.qps.gz", lambda text: gzip.compress(text.encode())),
        ("model", str.encode),
        ("MODEL.QPS", lambda text: text.encode("utf-16")),
        ("model.mps", lambda text: text.replace("\n", "\r\n").encode("utf-8-sig")),
    ],
)
def test_a_file_is_recognised_however_it_was_saved(tmp_path, name, encoded):
    text = (PROBLEMS / "qp-portfolio.qps").read_text()
    (tmp_path / name).write_bytes(encoded(text))
    files = ProblemFiles.read(str(tmp_path / name), ReadOptions())
    assert parse_problem(files, Reading.begin(ReadOptions())) == read_mps(text)


@pytest.mark.parametrize("kind", ["L", "G", "E"])
@pytest.mark.parametrize("span", [-2, 2])
def test_a_model_rewritten_by_highs_is_the_same_model(tmp_path, kind, span):
    sections = ["RHS", " rhs r 5 cost 3", "RANGES", f" rng r {span}", "BOUNDS", " MI b x"]
    sections += [" UP b x 4", " FX b y 1.5", "QUADOBJ", " x x -2", " x y 1", " y y -3"]
    text, path = model(*sections, kind=kind, head="OBJSENSE\n MAX"), tmp_path / "model.mps"
    path.write_text(text)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.writeModel(str(path))
    assert path.read_text() != text
    assert read_mps(path.read_text()) == read_mps(text)


MARKED = " x r 1\n m 'MARKER' 'INTORG'\n trucks r 1\n m 'MARKER' 'INTEND'"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (model(columns=MARKED), "line 8: the variable 'trucks' is integer"),
        (model("BOUNDS", " BV b y"), "the variable 'y' is binary"),
        (model("BOUNDS", " BV y"), "the variable 'y' is binary"),
        (model("BOUNDS", " UI b y 4"), "the variable 'y' is integer"),
        (model("BOUNDS", " LI y 4"), "the variable 'y' is integer"),
        (model("BOUNDS", " SC b x 4"), "the variable 'x' is semi-continuous"),
        (model("BOUNDS", " XX b x 4"), "the bound type 'XX'"),
        (model("BOUNDS", " UP b z 4"), "line 9: the column 'z' is not declared"),
        (model("BOUNDS", " UP b x 4", " UP b x 5"), "'x' has two different UP bounds"),
        (model("BOUNDS", " LO b x inf"), "the column 'x' is required to be infinite"),
        (model("RHS", " rhs r -1e30"), "the row 'r' is required to be infinite"),
        (model("RHS", " rhs s 1"), "the row 's' is not declared"),
        (model("RHS", " rhs r 1 r 2"), "two entries in RHS"),
        (model("RHS", " rhs r 1,5"), "has a comma"),
        (model("RHS", " rhs r nan"), "is not finite"),
        (model("RHS", "RHS"), "the section RHS is repeated"),
        (model("QUADOBJ", " x y 1", " y x 1"), "twice; for both triangles use QMATRIX"),
        (model("QMATRIX", " x y 1"), "QMATRIX is not symmetric"),
        (model("QMATRIX", "QUADOBJ"), "a second quadratic section"),
        (model("QCMATRIX r", " x x 1"), r"quadratic constraints \(QCMATRIX\) are not supported"),
        (model("QSECTION r", " x x 1"), "quadratic constraints"),
        (model("SOS"), "special ordered sets"),
        (model("BONDS"), "'BONDS' is not a section"),
        (model(columns=" x r 1\n x r 1"), "'x' has two entries in row 'r'"),
        (model(columns=" x r 1 cost"), "line 6: a line of COLUMNS"),
        (model(columns=""), "no variables"),
        (model(kind="X"), "a line of ROWS"),
        (model(kind="L r\n G"), "the row 'r' is declared twice"),
        (model(head="OBJSENSE\n BEST"), "OBJSENSE must be MIN or MAX"),
        (model(head="OBJNAME r"), "OBJNAME 'r' is not a row of type N"),
        (model().replace("ENDATA", ""), "may be cut short"),
        (FIXED.replace("   7", "  7x"), "line 13: '7x' is not a number"),
    ],
)
def test_a_refusal_names_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_mps(text)


@pytest.mark.parametrize(
    ("text", "key", "value", "note"),
    [
        (model(columns=" x r 1\n *y cost -5 r 1"), "c", [0, -5], "read as data"),
        (model(columns=COLUMNS + "\n * a remark"), "c", [1, "-1/2"], "read as a comment"),
        (model(columns=" x cost 3 $ r 2\n x r 1"), "G", [[1]], ""),
        (model(columns=" x $r 2", kind="L $r\n L"), "G", [[2], [0]], ""),
        (model() + "BOUNDS\n UP b x 1\nENDATA\n", "ub", None, "follow ENDATA"),
        (model() + "NAME q\nQUADOBJ\n x x 2\nENDATA\n", "P", [[2, 0], [0, 0]], "after ENDATA"),
        (model("BOUNDS", " FX b x 1", " UP b x 3"), "ub", [3, None], "set twice"),
        (model("BOUNDS", " UP b z 1", "QUADOBJ", " z z 2"), "ub", [None, None, 1], "was added"),
        (model(columns=" x r 2\n y r 1\n x cost 1"), "c", [1, 0], "were joined"),
        (model("RHS", " rhs cost 2"), "constant", -2, "some add it"),
    ],
)
def test_where_solvers_differ_the_reading_is_said(text, key, value, note):
    program = read_mps(text)
    assert program.fields().get(key) == value
    assert [note in said for said in program.notes] == [True] * bool(note)
