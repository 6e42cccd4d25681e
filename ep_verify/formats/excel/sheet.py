"""A worksheet as the text of a table, with a line for each row and a tab after each cell."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, count, repeat
from operator import is_not
from typing import Any

from ...errors import InputError
from ...text import quoted
from .. import limits
from ..text.cells import is_numeric

_LAYOUT = re.compile(r'[^\S\u00a0\u202f]++|["|%\[\]]')  # what a table in text would act on

Cells = dict[int, Any]  # the filled cells of a row, by column


@dataclass
class Sheet:
    values: Any  # openpyxl's sheet, with the stored result of each formula
    formulas: Any  # the same with the formulas themselves, or None where the workbook has none
    is_stale: bool  # whether a program wrote the workbook, and left the results to Excel
    budget: list[int]  # how many more cells, empty ones too, all sheets together may span
    has_decimals: bool = False

    @cached_property
    def has_data(self) -> bool:
        """Whether it has a number or a formula."""
        cells = (
            cell for _, row in self._rows(self.formulas or self.values) for cell in row.values()
        )
        return any(
            cell.startswith("=") or is_numeric(cell)
            if isinstance(cell, str)
            else type(cell) in (int, float)
            for cell in cells
        )

    def text(self) -> str:
        rows = dict(self._rows(self.values))
        for i, row in self._rows(self.formulas) if self.formulas else ():
            for j, formula in row.items():
                result = rows.get(i, {}).get(j)
                if result != formula and self.is_stale and result in (None, 0):
                    advice = "open the workbook in a spreadsheet program and save it"
                    raise self._error(i, j, f"its formula was never computed; {advice}")
                if result is None:
                    rows.setdefault(i, {})[j] = ""
        lines = [""] * (max(rows, default=0) + 1)
        size = 0
        for i, row in rows.items():
            cells = [""] * (max(row) + 1)
            for j, value in row.items():
                cells[j] = self._cell_text(value, i, j)
            lines[i] = "\t".join(cells)
            size += len(lines[i])  # many cells may share one long string
            limits.require_size(size, "the unpacked file")
        return "\n".join(lines)

    def _rows(self, sheet: Any) -> Iterator[tuple[int, Cells]]:
        sheet.reset_dimensions()  # some programs state them wrongly
        for i, row in enumerate(sheet.iter_rows(values_only=True)):
            self.budget[0] -= len(row) + 5
            spanned = limits.MAX_DENSE_ENTRIES - self.budget[0]
            limits.require_within(spanned, limits.MAX_DENSE_ENTRIES, "cells, empty ones too")
            limits.require_within(i, limits.MAX_TABLE_LINES, "rows", "a sheet")
            if cells := {j: row[j] for j in compress(count(), map(is_not, row, repeat(None)))}:
                yield i, cells

    def _cell_text(self, value: Any, i: int, j: int) -> str:
        if isinstance(value, bool):
            raise self._error(i, j, f"{str(value).upper()} is not a number")
        if isinstance(value, int):
            return str(value)
        if isinstance(value, float):
            self.has_decimals |= not value.is_integer()
            # With an exponent, the point cannot pass for a thousands separator.
            return f"{value!r}e0" if repr(value)[-4:-3] == "." else repr(value)
        if not isinstance(value, str):  # a date: a title, or what Excel made of 1/2
            return '"date ' + str(value).partition(" 00:00:00")[0] + '"' if not j else "#DATE!"
        text = _LAYOUT.sub(" ", value[: limits.MAX_DIGITS + 10].replace("%", "\uff05")).strip()
        if not is_numeric(text):
            text = text.removeprefix("# ").replace("#", "no.")
        return f'"{text}"' if " " in text else text

    def _error(self, i: int, j: int, cause: str) -> InputError:
        from openpyxl.utils import get_column_letter

        return InputError(
            f"cell {get_column_letter(j + 1)}{i + 1} of {quoted(self.values.title)}: {cause}"
        )
