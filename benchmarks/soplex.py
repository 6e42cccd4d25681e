"""SoPlex in its exact mode, as a peer (conda-forge: soplex)."""

import re
import shutil
import tempfile
from pathlib import Path

from gmpy2 import mpq

from ep_verify.exact.rationals import Rational
from ep_verify.model.program import QuadraticProgram

from .drivers import Clock, PeerResult, run_process

# The settings that its manual gives for exact solving, with the file read as rationals.
_EXACT = ("--real:feastol=0", "--real:opttol=0", "--int:solvemode=2", "--int:syncmode=1")
_READ_EXACTLY = "--int:readmode=1"
_STATUS = re.compile(r"SoPlex status *: .*\[(.*)\]")
_VALUE = re.compile(r"^(\S+)\t(-?[0-9/]+)$", re.MULTILINE)


def solve(path: Path, program: QuadraticProgram, cap: float, clock: Clock) -> PeerResult | None:
    """The whole process, which writes x and the multipliers, or None if it is missing."""
    if (soplex := shutil.which("soplex")) is None:
        return None
    with tempfile.TemporaryDirectory() as folder:
        primal, dual = Path(folder, "primal"), Path(folder, "dual")
        command = [soplex, *_EXACT, _READ_EXACTLY, f"-X={primal}", f"-Y={dual}", str(path)]
        if (done := run_process(command, cap, clock)) is None:
            return PeerResult("capped", None, cap)
        status = match[1] if (match := _STATUS.search(done.output)) else None
        if status not in ("optimal", "infeasible", "unbounded"):
            return PeerResult("failed", None, 0.0)
        value = _objective(program, primal.read_text()) if status == "optimal" else None
        return PeerResult(status, value, done.seconds)


def _objective(program: QuadraticProgram, solution: str) -> Rational:
    """SoPlex prints its own rounded, so this is computed from its exact x."""
    values = dict(_VALUE.findall(solution))
    return program.objective([mpq(values.get(name, 0)) for name in program.labels.x])
