"""Netlib beside QSopt_ex, and Maros-Meszaros beside CGAL. Prints Markdown tables.

Each time is that of one solve inside its process, after the file has been read. Ours includes
writing the certificate and checking it.
"""

import argparse
import time
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from statistics import median

from ep_verify import pipeline
from ep_verify.formats.program.mps import read_mps
from ep_verify.methods.run import Run
from ep_verify.model.program import QuadraticProgram
from ep_verify.model.program_evidence import Optimal
from ep_verify.model.settings import Settings

from . import cgal, qsopt
from .drivers import DATA, PeerResult

Peer = Callable[[Path, QuadraticProgram, float], PeerResult | None]


@dataclass(frozen=True)
class Row:
    name: str
    variables: int
    rows: int
    claim: str
    seconds: float
    peer: PeerResult | None
    agrees: bool


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks programs", description=__doc__)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with lp/ and qp/")
    parser.add_argument("--cap", type=float, default=20, help="seconds for a peer on one problem")
    options = parser.parse_args(argv)
    for library in (
        "highspy",
        "clarabel",
        "scipy.sparse.linalg",
        "ep_verify.routes.program.guided",
    ):
        import_module(library)  # before any clock starts
    sets: list[tuple[str, str, str, Peer]] = [
        ("Netlib", "lp/netlib", "QSopt_ex", _qsopt),
        ("Infeasible Netlib", "lp/infeasible", "QSopt_ex", _qsopt),
        ("Maros-Meszaros", "qp", "CGAL", lambda _, program, cap: cgal.solve(program, cap)),
    ]
    for title, folder, peer_name, peer in sets:
        print(f"### {title}\n")
        paths = sorted((options.data / folder).glob("*"))
        if paths:
            rows = [_measure(path, peer, options.cap) for path in paths]
            print(*_table(rows, peer_name), "", _totals(rows, peer_name), "", sep="\n", flush=True)
        else:
            print(f"The problems are missing: there is no file in {folder} of the data folder.\n")


def _qsopt(path: Path, program: QuadraticProgram, cap: float) -> PeerResult | None:
    result = qsopt.solve(path, cap)
    if result is None or result.objective is None:
        return result
    return PeerResult(result.status, result.objective + program.constant, result.seconds)


def _measure(path: Path, peer: Peer, cap: float) -> Row:
    program = read_mps(path.read_text())
    start = time.perf_counter()
    finding = pipeline.solve(program, Run(Settings())).evidence
    seconds = time.perf_counter() - start
    # CGAL assumes convexity, so it has no answer to compare for a program that lacks it.
    result = None if finding.claim == "not-convex" else peer(path, program, cap)
    objective = finding.objective if isinstance(finding, Optimal) else None
    agrees = result is not None and (result.status, result.objective) == (finding.claim, objective)
    rows = len({*program.labels.G, *program.labels.A})
    return Row(path.stem, program.n, rows, finding.claim, seconds, result, agrees)


def _table(rows: list[Row], peer_name: str) -> list[str]:
    return [
        f"| problem | variables | rows | epverify, s | {peer_name}, s |",
        "|---|--:|--:|--:|--:|",
        *(f"| {r.name} | {r.variables} | {r.rows} | {r.seconds:.3f} | {_cell(r)} |" for r in rows),
    ]


def _cell(row: Row) -> str:
    if row.peer is None:
        return "not run: not convex" if row.claim == "not-convex" else "missing"
    return row.peer.cell(row.agrees)


def _totals(rows: list[Row], peer_name: str) -> str:
    text = f"epverify takes {sum(row.seconds for row in rows):.2f} s on all {len(rows)} problems."
    pairs = [(row.seconds, row.peer.seconds) for row in rows if row.peer and row.agrees]
    if not any(row.peer for row in rows):
        return f"{text} {peer_name} is missing."
    if pairs:
        ours, theirs = map(sum, zip(*pairs))
        text += (
            f" On the {len(pairs)} where {peer_name} ends with the same exact answer, epverify "
            f"takes {ours:.2f} s and {peer_name} {theirs:.2f} s, a ratio of {ours / theirs:.2g}."
            f" {peer_name} is faster on {sum(b < a for a, b in pairs)} of them, and the median "
            f"ratio is {median(a / max(b, 1e-6) for a, b in pairs):.2g}."
        )
    return text
