"""A near answer never passes for an exact one."""

import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import ep_verify

THIN = {"M": [[1, -1], [-1, 1]], "q": [-1, "0.999999999999999"]}
ROWS = {"kind": "qp", "c": [1], "A": [[1], [3]], "b": ["0.333333333333333", 1]}
WITHIN = ("--tolerance", "1e-9")


@pytest.fixture(params=[(THIN, "near-solution"), (ROWS, "near-optimal")])
def claim(request, epverify, save):
    problem, claim = request.param
    summary = epverify("solve", save("p.json", problem), *WITHIN).stdout
    assert f"Outcome: {claim}: " in summary and "left open" in summary and "Distance: " in summary
    return claim


def test_check_refuses_it_without_the_option(epverify, claim):
    for options in ((), ("--tolerance", "1e-17")):
        line = epverify("check", "p.cert.json", *options, code=1).stdout
        assert f"INVALID: {claim} is no exact proof: its distance is" in line
        assert "--tolerance" in line
    alone = [sys.executable, "-S", "-m", "ep_verify.checker", Path("p.cert.json").resolve()]
    root = Path(ep_verify.__file__).parents[1]
    runs = (subprocess.run([*alone, *v], cwd=root, capture_output=True) for v in ((), WITHIN))
    assert [run.returncode for run in runs] == [1, 0]


def test_each_report_marks_it(epverify, claim):
    lines = epverify("check", "p.cert.json", *WITHIN, "--junit", "report.xml").stdout
    assert f"VALID: {claim}: " in lines and "Total: 1 valid (1 near, not exact)" in lines
    distance = json.loads(Path("p.cert.json").read_text())["distance"]
    (entry,) = json.loads(epverify("check", "p.cert.json", *WITHIN, "--json").stdout)[
        "certificates"
    ]
    assert (entry["claim"], entry["distance"]) == (claim, distance)
    case = ElementTree.parse("report.xml").find("*/testcase")
    assert case.get("classname") == "epverify.check.near"
    assert case.find("*/property").attrib == {"name": "distance", "value": distance}


def test_show_marks_it(epverify, claim):
    for flags in ((), ("--latex",)):
        text = " ".join(epverify("show", "p.cert.json", *flags).stdout.split())
        assert claim in text and "left open" in text
    rows = epverify("show", "p.cert.json", "--csv").stdout.splitlines()[1:]
    assert all(row.startswith(claim) for row in rows) and ",distance," in rows[-1]
    assert json.loads(epverify("show", "p.cert.json", "--json").stdout)["distance_decimal"] > 0
    epverify("show", "p.cert.json", "--tolerance", "1e-17", code=1)


def test_load_needs_the_tolerance(claim):
    with pytest.raises(ep_verify.InputError, match="no exact proof"):
        ep_verify.load("p.cert.json")
    result = ep_verify.load("p.cert.json", tolerance=1e-9)
    assert 0 < result.distance < 1e-9 and f"{claim}: distance " in repr(result)


def test_a_sweep_skips_only_what_its_tolerance_would_not_change(epverify, save):
    save("in/thin.json", THIN), save("in/thick.json", THIN | {"q": [-1, 0]})
    strict = epverify("solve", "in").stdout
    assert strict.count("infeasible -> ") == 2 and strict.count("  Note: This proof hangs") == 1
    loose = epverify("solve", "in", *WITHIN).stdout
    assert "thin.json: near-solution at the distance" in loose and "thick.json: skipped" in loose
    assert "proves the claim near-solution at the" in epverify("solve", "in", *WITHIN).stdout
    assert "thin.json: infeasible -> " in epverify("solve", "in").stdout


@pytest.mark.parametrize("command", ["solve", "check", "show"])
@pytest.mark.parametrize("tolerance", ["-1e-9", "inf", "nan", "small", ""])
def test_a_bad_tolerance_is_a_usage_error(epverify, save, command, tolerance):
    result = epverify(command, save("p.json", THIN), f"--tolerance={tolerance}", code=2)
    assert "tolerance" in result.stderr
