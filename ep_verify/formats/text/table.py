"""Tables of numbers: CSV, TSV and white space, with or without a title, a header and labels."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise

from ...errors import InputError
from ...exact.rationals import Rational
from ...text import counted, quoted
from .. import limits
from ..reading import Reading
from .cells import Line, content_lines, find_separator, is_numeric, is_word, split, without_brackets
from .decimal_marks import decimal_mark, with_decimal_points
from .numbers import parse_numbers

DECIMAL_COMMAS = "Commas in numbers were read as decimal marks."
_MOST_TEXT_LINES = 10_000
_MOST_NOTES = 5
_NUMBERED_NAME = re.compile(r"(\D++)([0-9]{1,9})\D*+")
_INDEX_NAMES = ("", "#", "i", "id", "idx", "index", "no", "no.", "nr", "row", "unnamed: 0")


@dataclass(frozen=True)
class Table:
    rows: list[list[Rational]]
    names: list[str]  # of the columns, in lower case; empty without a header
    separator: str

    @property
    def width(self) -> int:
        return len(self.rows[0])


def read_table(
    text: str, reading: Reading, separator: str | None = None, vector: bool = False
) -> Table:
    lines = content_lines(without_brackets(text, vector))
    separator = separator or find_separator(lines, reading.options.decimal_mark)
    headings, body, footers = _sections(lines, separator)
    first = split(body[0], separator)
    header = split(headings[-1], separator) if headings else []
    columns = [k for k, cell in enumerate(first) if cell]
    labels = _labels(columns[0], header, body, separator) if columns else []
    if labels:
        reading.notes.append(f"Column {columns[0] + 1} was read as the labels of the rows.")
        columns = columns[1:]
    remarks = _has_remarks(header, body, separator)
    if remarks:
        reading.notes.append(f"Column {len(header)} was skipped as text.")
        columns = [k for k in columns if k < len(header) - 1]
    if not columns:
        raise InputError(f"line {body[0].number} has no numbers")
    limits.require_shape(len(body), len(columns), "the table")

    grid = _Grid(body, separator, columns, len(header) - 1 if remarks else None)
    mark = reading.options.decimal_mark or grid.decimal_mark()
    rows = list(grid.numbers(mark))
    skipped = [*headings, *footers]
    for line in skipped[:_MOST_NOTES]:
        text = quoted(line.text.strip())
        reading.notes.append(f"Line {line.number} was skipped as text: {text}.")
    if len(skipped) > _MOST_NOTES:
        reading.notes.append(f"In all, {len(skipped)} lines were skipped as text.")
    if mark in ("comma", "either") and any("," in line.text for line in body):
        reading.notes.append(DECIMAL_COMMAS)
    names = [header[k].lower() for k in columns] if len(header) == len(first) else []
    _require_in_order(names)
    _require_same_order(labels, [name for name in names if name != "q"])
    return Table(rows, names, separator)


@dataclass(frozen=True)
class _Grid:
    """The lines of numbers. The first of them shows which columns are in use."""

    lines: list[Line]
    separator: str
    columns: list[int]
    remarks: int | None  # the column of text at the end, if there is one

    def decimal_mark(self) -> str | None:
        signs = ("\u00a0", "\u202f", "\u2019", "'", '"' if self.separator == "," else ",")
        if self.separator != ";" and not any(s in line.text for line in self.lines for s in signs):
            return None
        return decimal_mark(chain.from_iterable(self._rows()), self.separator)

    def numbers(self, mark: str | None) -> Iterator[list[Rational]]:
        for line, cells in zip(self.lines, self._rows()):
            yield self._parsed(line, with_decimal_points(cells, mark) if mark else cells)

    def _parsed(self, line: Line, cells: list[str]) -> list[Rational]:
        return parse_numbers(cells, lambda k: f"line {line.number}, column {self.columns[k] + 1}")

    def _rows(self) -> Iterator[list[str]]:
        first = split(self.lines[0], self.separator)
        empty = [k for k in range(self.columns[-1]) if not first[k]]
        for line in self.lines:
            cells = split(line, self.separator)[: self.remarks]
            while cells and not cells[-1]:
                cells.pop()
            if len(cells) != self.columns[-1] + 1:
                raise InputError(
                    f"line {line.number} has {counted(len(cells), 'entry')}, "
                    f"but line {self.lines[0].number} has {self.columns[-1] + 1}"
                )
            for k in empty:
                if cells[k]:
                    place = f"line {self.lines[0].number}, column {k + 1}"
                    raise InputError(f"{place}: the entry is empty; write 0 for zero")
            yield cells if len(cells) == len(self.columns) else [cells[k] for k in self.columns]


def _sections(lines: list[Line], separator: str) -> tuple[list[Line], list[Line], list[Line]]:
    """Divide the lines into those above the numbers, the numbers, and those below."""
    end = len(lines)
    while end and _is_text(split(lines[end - 1], separator), 0):
        limits.require_within(len(lines) - end, _MOST_TEXT_LINES, "lines of text", "the table")
        end -= 1
    if not end:
        raise InputError("there is no table of numbers in it")
    width = sum(map(bool, split(lines[end - 1], separator)))
    start = 0
    while start < end - 1 and _is_heading(lines[start], lines[start + 1], separator, width):
        limits.require_within(start, _MOST_TEXT_LINES, "lines of text", "the table")
        start += 1
    limits.require_within(end - start, limits.MAX_DIMENSION, "rows", "the table")
    return lines[:start], lines[start:end], lines[end:]


def _is_text(cells: list[str], width: int) -> bool:
    """Whether the cells are words. A row with a label or one mistyped number is not text.

    `width` is that of the rows of numbers, or 0 while it is unknown.
    """
    filled = [cell for cell in cells if cell]
    words, numbers = (sum(map(test, filled[:100])) for test in (is_word, is_numeric))
    if not numbers:
        return words > 0 or not filled
    if not width or not words:
        return False
    if len(filled) == width:
        return is_word(filled[0]) and words >= max(numbers, 2)
    if is_word(filled[0]):
        return words >= numbers or len(filled) < width
    return words >= numbers and numbers < width - 1


def _is_heading(line: Line, following: Line, separator: str, width: int) -> bool:
    cells = split(line, separator)
    below = split(following, separator)
    if _is_text(cells, width):
        return not _is_labelled_like(cells, below)
    if is_word(cells[0]) and width > 1 and sum(map(is_word, below[:100])) == len(below) == width:
        return True  # a title such as "Run 3" looks like a row, but no row stands above the header
    # pandas numbers the columns that have no name, and leaves the cell above its index empty.
    if cells[-1].lower() == "q":
        return counts_up(cells[:-1]) or (not cells[0] and counts_up(cells[1:-1]))
    return not cells[0] and counts_up(cells[1:]) and bool(below[0])


def _is_labelled_like(cells: list[str], following: list[str]) -> bool:
    """Whether both are a label and then numbers, so that an empty cell makes neither a title."""
    return len(cells) == len(following) and all(
        is_word(row[0]) and any(map(is_numeric, row[1:])) and not any(map(is_word, row[1:]))
        for row in (cells[:100], following[:100])
    )


def _labels(column: int, header: list[str], body: list[Line], separator: str) -> list[str]:
    """The labels of the rows, in lower case, if that column holds labels."""
    first = split(body[0], separator)
    named_index = len(header) == len(first) and header[column].lower() in _INDEX_NAMES
    below_no_name = len(header) == len(first) - 1 > 0 and body[0].text.lstrip().startswith('"')
    if not (is_word(first[column]) or named_index or below_no_name):
        return []
    labels = ["".join(split(line, separator)[column : column + 1]) for line in body]
    if all(map(is_word, labels)) or ((named_index or below_no_name) and counts_up(labels)):
        return [label.lower() for label in labels]
    return []


def _has_remarks(header: list[str], body: list[Line], separator: str) -> bool:
    """Whether the header's last column holds words and no number."""
    if len(header) < 2 or header[-1].lower() == "q":
        return False
    found = False
    for line in body:
        cells = split(line, separator)[len(header) - 1 :]
        if len(cells) > 1 or any(cell and not is_word(cell) for cell in cells):
            return False
        found = found or any(cells)
    return found


def _require_in_order(names: list[str]) -> None:
    """Columns count by their place. Names such as x2, x1 say that they were moved."""
    matches = [_NUMBERED_NAME.fullmatch(name) for name in names if name != "q"]
    numbered = [(match[1], int(match[2]), match[0]) for match in matches if match]
    if len(numbered) == len(matches) and len({stem for stem, _, _ in numbered}) == 1:
        for (_, earlier, left), (_, later, right) in pairwise(numbered):
            if later < earlier:
                order = f"{quoted(left)} stands before {quoted(right)}"
                raise InputError(f"the order of the columns is ambiguous: {order}")


def _require_same_order(labels: list[str], names: list[str]) -> None:
    """Row i belongs to column i. The same names in two orders say that one side was sorted."""
    if labels != names[: len(labels)] and sorted(labels) == sorted(names[: len(labels)]):
        label, name = next(pair for pair in zip(labels, names) if pair[0] != pair[1])
        clash = f"the row {quoted(label)} has the place of the column {quoted(name)}"
        raise InputError(f"the rows and the columns are in different orders: {clash}")


def counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return bool(cells) and any(
        all(cell == str(k) for k, cell in enumerate(cells, first)) for first in (0, 1)
    )
