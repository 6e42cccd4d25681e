"""Changes to whole tokens. Changed bytes seldom leave JSON or MPS well-formed."""

import re
from random import Random

import atheris

_STRING_OR_WORD = rb'"[^"\n]*"|[\w.+/-]+'
_PIECES = (
    re.compile(_STRING_OR_WORD),
    re.compile(rb"\[[^\[\]]*\]|\{[^{}]*\}|" + _STRING_OR_WORD),
    re.compile(rb"[^\n]*\n|[^,\n]*,"),
)
_VALUES = b"""
    0 1 2 -1 -0 3 "1/2" "-1/3" "0/1" "1/0" 1/2 0.5 1,5 1e400 1e99999 1e30 99999999999999999999
    1000001 null true [] {} [[]] [0] [[0]] "" "inf" "-inf" NaN q {"n":1,"entries":[]} {"branch":0}
    FR MI BV LO RANGES QSECTION OBJSENSE 'MARKER' ENDATA lb ub findex index J R weights l u A Aeq
    free end st bounds <= >= = [ ] ^2 * $ # 1//2 <f>1</f> t="b" r="XFD9"
""".split()


def mutate(data: bytes, max_size: int, seed: int) -> bytes:
    random = Random(seed)
    pieces = list(random.choice(_PIECES).finditer(data, 1))
    if not pieces or random.random() < 0.5:
        return atheris.Mutate(data, max_size)
    piece = random.choice(pieces)
    new = random.choice([random.choice(_VALUES), random.choice(pieces)[0], piece[0] * 2, b""])
    return (data[: piece.start()] + new + data[piece.end() :])[:max_size]
