"""Where things are, and the mathematical conditions that the Lean checker states."""

import re
from pathlib import Path
from typing import NamedTuple

FORMAL = Path(__file__).resolve().parents[1]
ROOT = FORMAL.parent
EPCHECK = FORMAL / ".lake/build/bin/epcheck"


class Condition(NamedTuple):
    path: Path
    name: str
    keyword: str  # require or requireEach
    offset: int  # of the keyword in the file


def conditions() -> list[Condition]:
    return [
        Condition(path, match[2], match[1], match.start())
        for path in sorted(FORMAL.glob("EpCheck/Check/*.lean"))
        for match in re.finditer(r'\b(require|requireEach) "([^"]+)"', path.read_text("utf-8"))
    ]
