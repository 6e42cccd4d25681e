"""Where things are, and the mathematical conditions that the Lean checker states."""

import re
from pathlib import Path
from typing import NamedTuple

FORMAL = Path(__file__).resolve().parents[1]
ROOT = FORMAL.parent
EPCHECK = FORMAL / ".lake/build/bin/epcheck"
CONDITION = re.compile(r'\brequire(?:Each)? "([^"]+)"')


class Condition(NamedTuple):
    path: Path
    name: str
    offset: int  # in the file


def conditions() -> list[Condition]:
    return [
        Condition(path, match[1], match.start())
        for path in sorted(FORMAL.glob("EpCheck/Check/*.lean"))
        for match in CONDITION.finditer(path.read_text("utf-8"))
    ]
