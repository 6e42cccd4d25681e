"""Programs as whole processes: LPs beside SoPlex's exact mode, and large QPs. Prints Markdown."""

import argparse
import re
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

from gmpy2 import mpq

from ep_verify.exact.rationals import Rational, decimal_text
from ep_verify.formats import read_problem
from ep_verify.jobs.exit_codes import LIMIT_REACHED
from ep_verify.model.settings import AUTO_TIME_LIMIT

from . import soplex
from .drivers import DATA, Clock, run_process
from .timing import heading, row

_TABLES = ("lp", "qp", "small")
_TOLERANCE = "1e-6"
_OUR_CAP = 3 * AUTO_TIME_LIMIT  # the command stops itself, but then checks an answer in hand
_KEY = re.compile(rb'^  "(claim|objective|distance)": "?([^",]+)', re.MULTILINE)


class Ours(NamedTuple):
    claim: str  # or why there is none
    seconds: float
    objective: Rational | None = None
    distance: Rational | None = None
    megabytes: float | None = None

    @property
    def length(self) -> str:
        return "none" if self.megabytes is None else f"{self.megabytes:.1f}"


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks race", description=__doc__)
    parser.add_argument("--only", choices=_TABLES, action="append", help="the tables to print")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with large/ and lp/")
    parser.add_argument("--cap", type=float, default=AUTO_TIME_LIMIT, help="seconds for SoPlex")
    parser.add_argument("--clock", choices=("wall", "cpu"), default="wall")
    options = parser.parse_args(argv)
    tables, large = options.only or _TABLES, sorted((options.data / "large").glob("*"))
    if "lp" in tables:
        paths = [path for path in large if ".mps" in path.name.lower()]
        _beside_soplex("Large LPs", paths, options.cap, options.clock)
    if "qp" in tables:
        _exact_and_near([path for path in large if ".qps" in path.name.lower()], options.clock)
    if "small" in tables:
        paths = sorted((options.data / "lp/netlib").glob("*"))
        _beside_soplex("Small LPs", paths, options.cap, options.clock)


def _ours(path: Path, clock: Clock, *options: str) -> Ours:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "certificate.json")
        command = [sys.executable, "-m", "ep_verify", "solve", str(path), "-o", str(file), *options]
        if (done := run_process(command, _OUR_CAP, clock)) is None:
            return Ours("did not end", _OUR_CAP)
        if done.code:
            reason = done.output.splitlines()[-1] if done.code == LIMIT_REACHED else "failed"
            return Ours(reason, done.seconds)
        data = file.read_bytes()
    keys = {key.decode(): value.decode() for key, value in _KEY.findall(data)}
    objective, distance = (mpq(keys[k]) if k in keys else None for k in ("objective", "distance"))
    return Ours(keys["claim"], done.seconds, objective, distance, len(data) / 1e6)


def _beside_soplex(title: str, paths: list[Path], cap: float, clock: Clock) -> None:
    if not paths:
        print(f"\n### {title}\n\nThe problems are missing from the data folder.")
        return
    heading(title, "problem", "claim", "certificate, MB", "epverify, s", "SoPlex, s")
    pairs, optima, missing = [], 0, False
    for path in paths:
        ours = _ours(path, clock)
        peer = soplex.solve(path, read_problem(str(path)), cap, clock)
        agrees = peer is not None and (peer.status, peer.objective) == (ours.claim, ours.objective)
        theirs = "missing" if peer is None else peer.cell(agrees or ours.megabytes is None)
        row(_name(path), ours.claim, ours.length, f"{ours.seconds:.2f}", theirs)
        optima, missing = optima + (ours.claim == "optimal"), peer is None
        if peer and agrees and ours.claim == "optimal":
            pairs.append((ours.seconds, peer.seconds))
    comparison = "SoPlex is missing." if missing else _ratios(pairs)
    print(f"\nepverify proves {optima} optima. {comparison}")


def _ratios(pairs: list[tuple[float, float]]) -> str:
    if not pairs:
        return "SoPlex ends with none of them."
    ours, theirs = map(sum, zip(*pairs))
    return (
        f"On the {len(pairs)} where SoPlex ends with the same exact value, epverify takes "
        f"{ours:.1f} s and SoPlex {theirs:.1f} s, a ratio of {ours / max(theirs, 1e-6):.2g}. "
        f"SoPlex is faster on {sum(b < a for a, b in pairs)} of them, and the median ratio is "
        f"{median(a / max(b, 1e-6) for a, b in pairs):.2g}."
    )


def _exact_and_near(paths: list[Path], clock: Clock) -> None:
    if not paths:
        print("\n### Large QPs\n\nThe problems are missing from the data folder.")
        return
    near_columns = f"with --tolerance {_TOLERANCE}", "s", "distance", "objective"
    heading("Large QPs", "problem", "claim", "s", "certificate, MB", "objective", *near_columns)
    for path in paths:
        exact, near = _ours(path, clock), _ours(path, clock, "--tolerance", _TOLERANCE)
        row(
            _name(path),
            *(exact.claim, f"{exact.seconds:.1f}", exact.length, _shown(exact.objective, 9)),
            *(near.claim, f"{near.seconds:.1f}", _shown(near.distance, 2)),
            _shown(near.objective, 9),
        )


def _name(path: Path) -> str:
    return path.name.split(".")[0]


def _shown(value: Rational | None, digits: int) -> str:
    return "none" if value is None else decimal_text(value, digits)
