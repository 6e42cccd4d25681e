"""Decimal commas and thousands separators. `1,234` is never guessed at without evidence."""

import re
from collections.abc import Iterable

from ...errors import InputError
from ...text import quoted

_NUMERIC = re.compile(r"[+-]?[0-9.,][0-9.,'\u2019\u00a0\u202f]*+(?:[eEdD][+-]?[0-9]++)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPS = (
    r"[+-]?[1-9][0-9]{{0,2}}([{0}'\u2019\u00a0\u202f])[0-9]{{3}}(?:\1[0-9]{{3}})*+(?:{1}[0-9]*+)?"
)
_GROUPED = {
    "point": re.compile(_GROUPS.format(",", r"\.")),
    "comma": re.compile(_GROUPS.format(".", ",")),
}
_NAMES = {".": "point", ",": "comma"}


class AmbiguousMark(InputError):
    """Only the user can tell what a number means."""


def decimal_mark(cells: Iterable[str], separator: str) -> str:
    """Tell "point" from "comma" by the numbers of one file, or "either" where both are plain."""
    plain: dict[str, str] = {}  # for each mark, a number in which it can only be decimal
    grouped: dict[str, str] = {}  # the same, in a number that also has thousands separators
    unclear: dict[str, str] = {}  # for each mark, a number in which it could be either
    for cell in cells:
        has_point, has_comma = "." in cell, "," in cell
        if not (has_point or has_comma) or not _NUMERIC.fullmatch(cell):
            continue
        if match := _AMBIGUOUS.fullmatch(cell):
            unclear.setdefault(_NAMES[match[1]], cell)
        elif cell.count(".") + cell.count(",") == 1:
            plain.setdefault("point" if has_point else "comma", cell)
        else:
            grouped |= {mark: cell for mark, form in _GROUPED.items() if form.fullmatch(cell)}

    known = grouped | plain
    if len(known) == 2:
        if grouped or unclear or separator == " ":
            both = f"{quoted(known['point'])} and {quoted(known['comma'])}"
            raise InputError(f"the numbers {both} differ in their decimal mark")
        return "either"
    mark = next(iter(known), "comma" if separator == ";" else "point")
    doubt = unclear.get("point" if mark == "comma" else "comma")
    if doubt and not grouped and not (known and separator == ","):
        raise AmbiguousMark(
            f"{quoted(doubt)} is ambiguous: it has a decimal mark or a thousands separator; "
            "pass --decimal point or --decimal comma"
        )
    return mark


def with_decimal_points(cells: list[str], mark: str) -> list[str]:
    """Rewrite numbers with a decimal point and no separators. Anything else stays as it is."""
    return [_rewritten(cell, mark) for cell in cells]


def _rewritten(cell: str, mark: str) -> str:
    if mark != "either" and (groups := _GROUPED[mark].fullmatch(cell)):
        cell = cell.replace(groups[1], "")
    if mark != "point" and cell.count(",") == 1 and "." not in cell and _NUMERIC.fullmatch(cell):
        return cell.replace(",", ".")
    return cell
