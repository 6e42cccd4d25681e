"""Files that hold one vector: q, a covering vector or a guess."""

from dataclasses import replace
from typing import Any

from ..errors import InputError
from ..exact.rationals import Vector, to_json
from ..text import counted, quoted
from .content import open_content
from .lcp.parts import find_key
from .matrix.matrix_market import read_matrix_market
from .reading import Reading
from .source import Source, errors_of, label
from .text.cells import SPACES
from .text.decimal_marks import AmbiguousMark
from .text.json_text import load_json
from .text.table import DECIMAL_COMMAS, Table, counts_up, read_table


def read_vector(source: Source, names: tuple[str, ...], n: int, reading: Reading) -> Vector:
    """Read n numbers. Where the file names what it holds, take the first of `names`."""
    own = replace(reading, notes=[])
    with errors_of(source.path):
        vector = reading.converter.vector(_values(source, names, n, own), names[0])
        if len(vector) != n:
            cause = f"{names[0]} has {counted(len(vector), 'entry')}, but M is {n} by {n}"
            raise InputError(own.with_notes(cause))
    reading.notes += [f"{label(source.path)}: {note}" for note in own.notes]
    return vector


def _values(source: Source, names: tuple[str, ...], n: int, reading: Reading) -> Any:
    content = open_content(source, None, reading, names)
    if content.arrays is not None:
        return _named(content.arrays, names)
    if content.format == "json":
        document = load_json(content.text)
        return _named(document, names) if isinstance(document, dict) else document
    if content.format == "mtx":
        matrix = read_matrix_market(content.text, reading)
        if 1 not in (matrix.height, matrix.width):
            raise InputError(f"{names[0]} must be a vector, not {matrix.height} by {matrix.width}")
        return matrix.dense_rows()
    table = _table(content.text, n, reading)
    for name in names:
        if table.names.count(name) == 1 and len(table.rows) == n:
            return [row[table.names.index(name)] for row in table.rows]
    if n > 1 and (len(table.rows), table.width, table.separator) == (n, 2, ","):
        raise InputError(
            f"it has two columns, and none is named {names[0]}; "
            "if the commas are decimal marks, pass --decimal comma"
        )
    if n > 1 and table.rows[0] == [0] and len(table.rows) == n + 1:
        raise InputError(f"it has {n + 1} entries for n = {n}; if the first is a header, remove it")
    return table.rows


def _named(values: dict[str, Any], names: tuple[str, ...]) -> Any:
    keys = [find_key(list(values), name) for name in names]
    key = next(filter(None, keys), next(iter(values)) if len(values) == 1 else None)
    if key is None:
        found = ", ".join(map(quoted, list(values)[:10])) or "nothing"
        raise InputError(f"nothing in it is named {names[0]}; it holds {found}")
    return values[key]


def _table(text: str, n: int, reading: Reading) -> Table:
    """In one column of numbers, nothing but the length tells a decimal comma from a separator."""
    attempt = replace(reading, notes=[])
    try:
        table = read_table(text, attempt, vector=True)
    except InputError as first_error:
        try:
            return _column_with_commas(text, n, reading)
        except InputError as error:
            raise (error if isinstance(error, AmbiguousMark) else first_error) from None
    if table.separator == "," and (len(table.rows), table.width) == (n, 2) and not table.names:
        if counts_up([str(to_json(row[0])) for row in table.rows]) and n > 1:
            raise InputError(
                "the commas are ambiguous: they are decimal marks, or follow an index; "
                "pass --decimal comma, or remove the index"
            )
        return _column_with_commas(text, n, reading)
    reading.notes += attempt.notes
    return table


def _column_with_commas(text: str, n: int, reading: Reading) -> Table:
    attempt = replace(reading, notes=[])
    table = read_table(text, attempt, SPACES, vector=True)
    if (len(table.rows), table.width) != (n, 1) or DECIMAL_COMMAS not in attempt.notes:
        raise InputError(f"it is not one row or one column of {n} numbers")
    reading.notes += attempt.notes
    return table
