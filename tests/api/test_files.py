"""Solving a file, loading a certificate, factors, and floats out."""

import json
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from ep_verify import Gram, InputError, check, load, solve, solve_file, solve_ls, solve_qp
from ep_verify.formats import ReadOptions

ROOT = Path(__file__).parents[2]


def attributes(result):
    values = {name: getattr(result, name) for name in dir(result) if name[0] != "_"}
    return {name: value for name, value in values.items() if not callable(value)}


@pytest.mark.parametrize("path", sorted(ROOT.glob("problems/*.[!m]*")), ids=lambda p: p.name)
@pytest.mark.parametrize("method", ["auto", "predictor-corrector"])
def test_a_loaded_result_equals_the_solved_one(path, method, tmp_path):
    solved = solve_file(path, method=method)
    solved.save(tmp_path / "c.json")
    loaded = load(tmp_path / "c.json")
    assert type(loaded) is type(solved) and attributes(loaded) == attributes(solved)
    assert repr(loaded) == repr(solved) and "Method:" not in str(loaded)
    assert set(str(loaded).splitlines()) < set(str(solved).splitlines())


def test_an_invalid_certificate_does_not_load():
    forged = json.loads((ROOT / "certificates/three-by-three.cert.json").read_text())
    with pytest.raises(InputError, match="the certificate is invalid: s = Mx"):
        load(forged | {"x": [0, 0, 0]})


def test_a_file_takes_reading_options_and_a_guess(tmp_path):
    np.save(tmp_path / "p.npy", [[1, -0.1]])
    (tmp_path / "x.txt").write_text("0.04")
    options = ReadOptions(ub="1/20")
    result = solve_file(tmp_path / "p.npy", options, floats="decimal", guess=tmp_path / "x.txt")
    assert (result.x, result.s) == ([Fraction(1, 20)], [Fraction(-1, 20)])
    assert (result.at_lower, result.at_upper) == ((), (0,)) and "Guess: " in str(result)
    assert check(result, problem=([[1]], ["-0.1"], 0, "1/20"))
    assert not check(result, problem=([[1]], ["-0.1"]))
    with pytest.raises(TypeError, match="metod"):
        solve_file(tmp_path / "p.npy", metod="lemke")


def test_numpy_floats():
    result = solve([[3]], [-1])
    assert result.to_numpy().tolist() == [1 / 3] and result.to_numpy("s").dtype == np.float64
    with pytest.raises(InputError, match="outcome solution has no witness"):
        result.to_numpy("witness")
    with pytest.raises(InputError, match="beyond the range of doubles"):
        solve([[1]], ["-1e400"]).to_numpy()


def test_the_labels_of_a_factor_count():
    J = pd.DataFrame([[1, 1], [0, 1]], index=["a", "b"], columns=["u", "v"])
    gram, q = Gram(J, pd.Series({"v": 2, "u": 1})), pd.Series({"b": -4, "a": -5})
    assert solve(gram, q).x == solve_qp(gram, q).x == [1, 1]
    fit = solve_ls(J, pd.Series({"b": 2, "a": 3}), ub=pd.Series({"v": 2, "u": 1}))
    assert (fit.x, fit.objective) == ([1, 2], 0)


def test_a_negative_weight_is_refused():
    with pytest.raises(InputError, match=r"weights\[1\] is negative"):
        solve(Gram([[1, 1]], [1, -1]), [1])
