"""Building and running the small native programs through which the peers are timed."""

import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from gmpy2 import mpq

from ep_verify.exact.rationals import Rational

SOURCES = Path(__file__).resolve().parent
BUILD = SOURCES.parent / "build"


@dataclass(frozen=True)
class PeerResult:
    status: str  # "optimal", "infeasible", "unbounded", "capped" (out of time) or "failed"
    objective: Rational | None
    seconds: float  # of the solve, measured inside the peer's process; the cap where it was reached


@cache
def built(name: str, source: str, compiler: str, *flags: str) -> Path | None:
    """The executable, compiled if it is out of date, or None if the peer is not installed."""
    target, path = BUILD / name, SOURCES / source
    if target.exists() and target.stat().st_mtime >= path.stat().st_mtime:
        return target
    if shutil.which(compiler) is None:
        return None
    BUILD.mkdir(exist_ok=True)
    command = [compiler, "-O2", "-DNDEBUG", str(path), "-o", str(target), *flags]
    return None if subprocess.run(command, capture_output=True).returncode else target


def run_driver(command: list[str], text: str, cap: float) -> PeerResult:
    """Run a driver whose last line of output is "status objective seconds"."""
    try:
        done = subprocess.run(command, input=text, capture_output=True, text=True, timeout=cap)
    except subprocess.TimeoutExpired:
        return PeerResult("capped", None, cap)
    if done.returncode:
        return PeerResult("failed", None, 0.0)
    status, objective, seconds = done.stdout.splitlines()[-1].split()
    return PeerResult(status, mpq(objective) if status == "optimal" else None, float(seconds))
