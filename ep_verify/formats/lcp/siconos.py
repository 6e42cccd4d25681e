"""The `.dat` files of Siconos: `n storage rows cols`, the matrix by columns or blocks, then q."""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from gmpy2 import mpq

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import Rational
from .. import limits
from ..reading import Reading
from ..text.lines import Tokens, leading_lines
from ..text.numbers import is_number
from .parts import Parts

_HEADER = re.compile(r"([0-9]{1,18})\s++[01]\s++\1\s++\1\s")
_COMMENT = re.compile(r"#[^\n]*")


def looks_like_siconos(text: str, named_dat: bool) -> bool:
    start = _start(text)
    lines = [line[0][:1000].split() for line in islice(leading_lines(text[start:][:4000]), 2)]
    one_to_a_line = len(lines) == 2 and len(lines[0]) == 1 and lines[0][0].isdigit()
    if _HEADER.match(text, start):
        return named_dat or one_to_a_line or len(lines) < 2 or len(lines[0]) != len(lines[1])
    return named_dat and one_to_a_line


def read_siconos(text: str, reading: Reading) -> Parts:
    text = _COMMENT.sub("", text)
    tokens = Tokens(text, _start(text), mark=reading.options.decimal_mark)
    n, storage = tokens.count("n"), tokens.count("the storage type")
    if storage > 1:
        raise tokens.error(f"the storage type is {storage}, not 0 (dense) or 1 (blocks)")
    _require_square(tokens, n)
    M = _block_matrix(tokens, n) if storage else _dense_matrix(tokens, n)
    q = list(map(mpq, tokens.numbers(n, "q")))
    _require_only_text(tokens)
    return Parts(M, q)


def _start(text: str) -> int:
    """Where the numbers begin, below any title."""
    for line in leading_lines(text):
        if all(map(is_number, line[0][:200].partition("#")[0].split()[:2] or ["#"])):
            return line.start()
    return 0


def _require_square(tokens: Tokens, n: int) -> None:
    height, width = tokens.count("the number of rows"), tokens.count("the number of columns")
    if (height, width) != (n, n):
        raise tokens.error(f"the matrix is {height} by {width}, but n is {n}")


def _dense_matrix(tokens: Tokens, n: int) -> Matrix:
    limits.require_shape(n, n, "M")
    _require_square(tokens, n)
    columns = [tokens.numbers(n, "M") for _ in range(n)]
    return Matrix.from_rows(zip(*columns), n)


def _block_matrix(tokens: Tokens, n: int) -> Matrix:
    blocks, block_rows, block_columns = tokens.counts(3, "the block counts")
    limits.require_shape(n, n, "M", sparse_entries=blocks)
    rows = _ranges(tokens, block_rows, n, "row")
    columns = _ranges(tokens, block_columns, n, "column")
    pointer_count, column_count = tokens.counts(2, "the lengths of the block index")
    if pointer_count > block_rows + 1 or column_count != blocks:
        raise tokens.error("the lengths of the block index do not fit the block counts")
    pointers = tokens.counts(pointer_count, "a row pointer") or [0]
    if pointers != sorted(pointers) or (pointers[0], pointers[-1]) != (0, blocks):
        raise tokens.error(f"the row pointers must rise from 0 to {blocks}")
    block_column = tokens.counts(blocks, "a block column")
    places = [
        (i, block_column[k]) for i, span in enumerate(pairwise(pointers)) for k in range(*span)
    ]
    if any(j >= block_columns for j in block_column):
        raise tokens.error(f"a block column is not below {block_columns}")
    if len(set(places)) < blocks:
        raise tokens.error("two blocks have the same position")
    spans = [(rows[i], columns[j]) for i, j in places]
    limits.require_shape(n, n, "M", sum(len(down) * len(across) for down, across in spans))
    return Matrix.from_entries(n, n, _block_entries(tokens, spans))


def _ranges(tokens: Tokens, count: int, n: int, side: str) -> list[range]:
    if count > n:
        raise tokens.error(f"there are {count} block {side}s, but n is {n}")
    ends = [0, *tokens.counts(count, f"a cumulative {side} size")]
    if ends != sorted(ends) or ends[-1] != n:
        raise tokens.error(f"the cumulative {side} sizes must rise to n = {n}")
    return [range(*span) for span in pairwise(ends)]


def _block_entries(
    tokens: Tokens, spans: list[tuple[range, range]]
) -> Iterator[tuple[int, int, Rational]]:
    for number, (rows, columns) in enumerate(spans):
        if tokens.count("the number of a block") != number:
            raise tokens.error(f"block {number} must come here")
        for j in columns if rows else ():
            for i, value in zip(rows, tokens.numbers(len(rows), f"block {number}")):
                yield i, j, value


def _require_only_text(tokens: Tokens) -> None:
    """Free text may follow q. More numbers mean that the counts or the entries are wrong."""
    surplus = tokens.next_or_none()
    if surplus is None or not is_number(surplus.replace(",", ".")):
        return
    position = tokens.position(tokens.taken - 1)
    before = tokens.text[tokens.text.rfind("\n", 0, position) + 1 : position]
    line = tokens.text[position : position + 1000].partition("\n")[0]
    if before.strip() or all(is_number(word.replace(",", ".")) for word in line.split()[:20]):
        cause = "more numbers follow q than n allows; put # before them if they are a remark"
        raise InputError(f"{tokens.place(tokens.taken - 1)}: {cause}")
