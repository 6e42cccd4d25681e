"""The benchmark's accounting, with stand-ins for the peers."""

import shutil
import sys
from importlib import import_module
from pathlib import Path

import pytest
from gmpy2 import mpq

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture
def programs(monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    return import_module("benchmarks.programs")


@pytest.mark.parametrize(
    ("peer", "cell", "counted"),
    [
        (("optimal", mpq(13700, 21), 2.0), "| 2.000 |", True),
        (("optimal", mpq(652), 2.0), "| 2.000 (wrong answer) |", False),
        (("capped", None, 20), "| over 20 |", False),
        (("failed", None, 0), "| failed |", False),
        (None, "| missing |", False),
    ],
)
def test_only_equal_answers_enter_the_ratio(
    programs, monkeypatch, tmp_path, capsys, peer, cell, counted
):
    (tmp_path / "lp/netlib").mkdir(parents=True)
    shutil.copy(ROOT / "problems/lp-workshop.mps", tmp_path / "lp/netlib")
    monkeypatch.setattr(programs.qsopt, "solve", lambda *_: peer and programs.PeerResult(*peer))
    programs.main(["--data", str(tmp_path)])
    output = capsys.readouterr().out
    assert cell in output
    assert ("a ratio of" in output) == counted
    assert output.count("The problems are missing") == 2


@pytest.mark.usefixtures("programs")
def test_a_peer_is_stopped_at_the_cap():
    from benchmarks.drivers import PeerResult, run_driver

    def peer(script, cap):
        return run_driver([sys.executable, "-S", "-c", script], "", cap)

    assert peer("import time; time.sleep(60)", 0.1) == PeerResult("capped", None, 0.1)
    assert peer("print('optimal 1/3 0.5')", 60) == PeerResult("optimal", mpq(1, 3), 0.5)
    assert peer("raise SystemExit(1)", 60).status == "failed"
