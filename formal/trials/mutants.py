"""Remove each mathematical condition from a copy of the Lean checker. Its proof must break."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from .project import FORMAL, Condition, conditions

# A removed condition leaves a hypothesis that says nothing. The proof then keeps its shape, and
# fails only where it needs what the condition said.
REMOVAL = """
def Removed := True
instance : Decidable Removed := isTrue trivial
"""
REPLACEMENTS = {
    "require": "(fun name (_ : Prop) => require name Removed)",
    "requireEach": "(fun name (c : Fin _ → Prop) => requireEach name fun i => Or Removed (c i))",
}


def builds(project: Path, module: str) -> bool:
    return (
        subprocess.run(["lake", "build", module], cwd=project, capture_output=True).returncode == 0
    )


def outcome(project: Path, condition: Condition, replacement: str) -> str:
    path, name = project / condition.path.relative_to(FORMAL), condition.path.stem
    text = path.read_text("utf-8")
    end = condition.offset + len(condition.keyword)
    path.write_text(text[: condition.offset] + replacement + text[end:], "utf-8")
    try:
        if not builds(project, f"EpCheck.Check.{name}"):
            return "DOES NOT COMPILE"
        return "SURVIVES" if builds(project, f"EpCheck.Sound.{name}") else "breaks the proof"
    finally:
        path.write_text(text, "utf-8")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="of the files or conditions to try")
    pattern = parser.parse_args().pattern
    chosen = [c for c in conditions() if re.search(pattern, f"{c.path.stem}: {c.name}")]
    if not chosen:
        parser.error("no condition matches")
    with tempfile.TemporaryDirectory() as folder:
        project = shutil.copytree(FORMAL, Path(folder, "formal"))
        with open(project / "EpCheck/Check/Conditions.lean", "a", encoding="utf-8") as file:
            file.write(REMOVAL)
        for control in {c.path: c for c in chosen}.values():
            if outcome(project, control, f"({control.keyword})") != "SURVIVES":
                raise SystemExit(f"The proof for {control.path.name} fails with nothing removed.")
        broken = 0
        for condition in chosen:
            result = outcome(project, condition, REPLACEMENTS[condition.keyword])
            print(f"{condition.path.stem}: {condition.name}: {result}", flush=True)
            broken += result == "breaks the proof"
    print(f"{broken} of {len(chosen)} removals break the proof.")
    return 0 if broken == len(chosen) else 1


if __name__ == "__main__":
    sys.exit(main())
