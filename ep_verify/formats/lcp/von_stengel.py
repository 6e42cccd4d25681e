"""The files of von Stengel's `lemke`: `n=`, `M=` by rows, `q=` and the covering vector `d=`."""

import re
from itertools import islice

from gmpy2 import mpq

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import Vector
from .. import limits
from ..reading import Reading
from ..text.lines import Tokens, leading_lines, line_at, skipped_lines
from ..text.numbers import is_number
from .parts import Parts

_COMMENT = re.compile(r"^[^\S\n]*+\*[^\n]*|[#%][^\n]*", re.MULTILINE)
_KEY = re.compile(r"(?<!\S)([nmqd])[^\S\n]*+=", re.IGNORECASE)
_KEY_OF_MATRIX = re.compile(r"(?<!\S)m[^\S\n]*+=", re.IGNORECASE)


def looks_like_von_stengel(text: str) -> bool:
    if "=" not in text:
        return False
    text = _COMMENT.sub("", text)
    keyed = any(_KEY.match(line[0]) for line in leading_lines(text))
    return keyed and _KEY_OF_MATRIX.search(text) is not None and "[" not in text


def read_von_stengel(text: str, reading: Reading) -> Parts:
    sections = _sections(_COMMENT.sub("", text), reading)
    for key in ("n", "M"):
        if key not in sections:
            raise InputError(f"there is no {key}=")
    n = sections["n"].count("n")
    sections["n"].require_end("n=")
    limits.require_shape(n, n, "M")
    M = Matrix.from_rows([sections["M"].numbers(n, f"M ({n} by {n})") for _ in range(n)], n)
    sections["M"].require_end(f"M ({n} by {n})")

    def vector(key: str) -> Vector | None:
        if key not in sections:
            return None
        values = sections[key].numbers(n, f"{key} (n = {n})")
        sections[key].require_end(f"{key} (n = {n})")
        return list(map(mpq, values))

    return Parts(M, vector("q"), covering=vector("d"))


def _sections(text: str, reading: Reading) -> dict[str, Tokens]:
    start = _start(text)
    reading.notes += skipped_lines(text, 0, start)
    keys = list(islice(_KEY.finditer(text, start), 5))
    sections = {}
    for key, end in zip(keys, [*(key.start() for key in keys[1:]), len(text)]):
        name = key[1].lower().replace("m", "M")
        if name in sections:
            raise InputError(f"line {line_at(text, key.start())}: {name}= is repeated")
        sections[name] = Tokens(text, key.end(), end, reading.options.decimal_mark)
    return sections


def _start(text: str) -> int:
    """Where the first key stands, below any title."""
    for line in leading_lines(text):
        if _KEY.match(line[0]):
            return line.start()
        if all(map(is_number, line[0][:200].split())):
            raise InputError(f"line {line_at(text, line.start())}: numbers come before any key")
    return 0
