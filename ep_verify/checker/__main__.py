"""`python -S -m ep_verify.checker CERTIFICATE...`: one verdict line per file."""

import sys

from . import Invalid, Unreadable, parse, read_file, verify


def judge(path: str) -> tuple[int, str]:
    try:
        return 0, f"VALID: {verify(parse(read_file(path)))}"
    except Invalid as refusal:
        return 1, f"INVALID: {refusal}"
    except Unreadable as refusal:
        return 2, f"UNREADABLE: {refusal}"
    except MemoryError:
        return 2, "UNREADABLE: out of memory"


def main(paths: list[str]) -> int:
    if not paths:
        print("usage: python -S -m ep_verify.checker CERTIFICATE...", file=sys.stderr)
        return 2
    worst = 0
    for path in paths:
        code, line = judge(path)
        print(f"{path!a}: {line}")
        worst = max(worst, code)
    return worst


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
