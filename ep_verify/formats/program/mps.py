"""MPS and QPS files, in fixed columns or free: from lines to the fields of each section."""

import re
from collections.abc import Callable

from ...errors import InputError
from ...model.program import QuadraticProgram
from ...text import quoted
from .. import limits
from ..text.numbers import require_bounded_exponents
from .mps_sections import QUADRATIC_SECTIONS, SENSES, Sections

_SECTIONS = {
    *("NAME", "OBJSENSE", "OBJSENS", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"),
    *(*QUADRATIC_SECTIONS, "ENDATA"),
}
_UNSUPPORTED = {
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    "SOS": "special ordered sets",
    "SETS": "special ordered sets",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_WITH_SET_NAMES = ("RHS", "RANGES", "BOUNDS")
# The six fields of a fixed line. A card's sequence number may follow in columns 73 to 80.
_FIXED_LINE = re.compile(r" (..) (.{8})  (.{8})  (.{12})   (.{8})  (.{12}) {11}.{0,8}")


class _LineError(InputError):
    def __init__(self, line: int, message: str) -> None:
        super().__init__(f"line {line}: {message}")
        self.line = line


class _NotFixed(Exception):
    """A line has text between the fixed fields."""


def read_mps(text: str) -> QuadraticProgram:
    """Read by fixed columns, where names may hold spaces, or failing that by white space."""
    limits.require_within(text.count("\n"), limits.MAX_LINES, "lines")
    require_bounded_exponents(text)
    lines = text.rstrip("\x1a\0").splitlines()
    errors = []
    for split in (_fixed_fields, _free_fields):
        try:
            return _read(lines, split).program()
        except _NotFixed:
            continue
        except _LineError as error:
            errors.append(error)
    # The layout that went further is the file's own.
    raise InputError(str(max(reversed(errors), key=lambda error: error.line)))


def _fixed_fields(line: str, section: str) -> list[str]:
    match = _FIXED_LINE.fullmatch(line.ljust(72))
    if match is None or "\t" in line:
        raise _NotFixed
    kind, *rest = (field.strip() for field in match.groups())
    while rest and not rest[-1]:
        rest.pop()
    if bool(kind) != (section in ("ROWS", "BOUNDS")) or (rest and not all(rest[1:])):
        raise _NotFixed
    return [kind, *rest] if kind else rest


def _free_fields(line: str, section: str) -> list[str]:
    """The fields, with "" in the place of a set name that is left out."""
    fields = line.split(None, 7)
    for k, field in enumerate(fields):
        if k > 1 and field == "$":
            del fields[k:]
            break
    if section == "BOUNDS":
        valueless = fields[0].upper() in ("FR", "MI", "PL", "BV")
        if len(fields) == (2 if valueless else 3):
            fields.insert(1, "")
    elif section in _WITH_SET_NAMES and len(fields) % 2 == 0:
        fields.insert(0, "")
    return fields


def _read(lines: list[str], split: Callable[[str, str], list[str]]) -> Sections:
    model, section = Sections(), ""
    for number, line in enumerate(lines, 1):
        line = line.rstrip()
        try:
            if not line or line.lstrip()[0] == "*":
                model.comment(line)
            elif header := _header(line, section):
                section = header
                model.begin(section, line.strip()[len(section) :].strip())
            elif section in ("OBJSENSE", "OBJSENS", "OBJNAME"):
                model.option(section, line.strip())
            elif section in ("", "NAME"):
                raise InputError(f"expected a section such as ROWS, but found {quoted(line)}")
            elif section != "ENDATA":
                model.add(section, split(line, section))
        except InputError as error:
            raise _LineError(number, str(error)) from None
    if section != "ENDATA":
        raise _LineError(len(lines), "the file ends without ENDATA, so it may be cut short")
    return model


def _header(line: str, section: str) -> str | None:
    """The section that this line opens. Free files may also start their data in column 1."""
    words = line.split(None, 2)
    word = words[0].upper()
    if section and line[0].isspace() and len(words) > 1:
        return None
    if word in _UNSUPPORTED and len(words) <= 2:
        raise InputError(f"{_UNSUPPORTED[word]} ({word}) are not supported")
    if word in _SECTIONS and (len(words) <= 2 or (word == "NAME" and section in ("", "ENDATA"))):
        return word
    expects_word = section in ("OBJNAME", "ENDATA") or word in SENSES
    if len(words) == 1 and not line[0].isspace() and not expects_word:
        raise InputError(f"{quoted(words[0])} is not a section of an MPS file")
    return None
