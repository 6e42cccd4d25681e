"""`python -m benchmarks [PART [OPTION...]]`: speed, large, reach, programs or race, or else all."""

import sys
from importlib import import_module

PARTS = ("speed", "large", "reach", "programs", "race")

if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1] not in PARTS:
        sys.exit(__doc__)
    for part in sys.argv[1:2] or PARTS:
        import_module(f"benchmarks.{part}").main(sys.argv[2:])
