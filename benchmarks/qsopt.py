"""QSopt_ex, the exact LP solver, as a peer (Debian: libqsopt-ex-dev)."""

import tempfile
from pathlib import Path

from .drivers import PeerResult, built, run_driver

_NAME_FIELDS = (slice(4, 12), slice(14, 22), slice(39, 47))


def solve(path: Path, cap: float) -> PeerResult | None:
    """Its answer for an MPS file, without the objective's constant, or None if it is missing."""
    driver = built("qsopt", "qsopt_driver.c", "gcc", "-lqsopt_ex", "-lgmp")
    if driver is None:
        return None
    result = run_driver([str(driver), str(path)], "", cap)
    if result.status != "failed":
        return result
    with tempfile.NamedTemporaryFile("w", suffix=".mps") as file:  # it reads free MPS only
        file.writelines(_without_spaces_in_names(line) for line in path.read_text().splitlines())
        file.flush()
        return run_driver([str(driver), file.name], "", cap)


def _without_spaces_in_names(line: str) -> str:
    characters = list(line)
    for field in _NAME_FIELDS if line.startswith(" ") else ():
        characters[field] = line[field].rstrip().replace(" ", "_").ljust(len(line[field]))
    return "".join(characters) + "\n"
