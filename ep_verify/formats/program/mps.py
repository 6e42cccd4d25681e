"""MPS and QPS files, in fixed columns or free: from lines to the fields of each section."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import dropwhile, islice

from ...errors import InputError
from ...model.program import QuadraticProgram
from ...text import quoted
from .. import limits
from ..text.numbers import require_bounded_exponents
from .builder import SENSES
from .mps_sections import QUADRATIC_SECTIONS, Sections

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
_THIRD_FIELD = 14
_WORD = re.compile(r"\S+")

Split = Callable[[str, str], list[str]]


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
            return _read(lines, split).finished()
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
    if section == "BOUNDS":
        valueless = fields[0].upper() in ("FR", "MI", "PL", "BV")
        if len(fields) == (2 if valueless else 3):
            fields.insert(1, "")
    elif section in _WITH_SET_NAMES and len(fields) % 2 == 0:
        fields.insert(0, "")
    return fields


def _read(lines: list[str], split: Split) -> Sections:
    squares = cache(lambda: _squares(lines))
    model, section = Sections(lambda name: name in squares()), ""
    for number, line in enumerate(lines, 1):
        line = line.rstrip()
        try:
            if not line or (line.lstrip()[0] == "*" and not _is_data(line, section, split, model)):
                model.comment(line)
            elif section == "ENDATA" and not _resumes(lines, number - 1):
                model.note(f"Line {number} and all after it follow ENDATA, and were not read.")
                return model
            elif header := _header(line, section):
                if section == "ENDATA":
                    model.note(
                        "The quadratic section after ENDATA was read; some solvers stop there."
                    )
                elif "ENDATA" in model.begun and header not in (*QUADRATIC_SECTIONS, "ENDATA"):
                    raise InputError(f"the section {header} follows ENDATA")
                section = header
                model.begin(section, line.strip()[len(section) :].strip())
            elif section in ("OBJSENSE", "OBJSENS", "OBJNAME"):
                model.option(section, line.strip())
            elif section in ("", "NAME"):
                raise InputError(f"expected a section such as ROWS, but found {quoted(line)}")
            else:
                model.add(section, split(_uncommented(line, split, model), section))
        except InputError as error:
            raise _LineError(number, str(error)) from None
    if section != "ENDATA":
        raise _LineError(len(lines), "the file ends without ENDATA, so it may be cut short")
    return model


def _squares(lines: list[str]) -> set[str]:
    """The names that the quadratic section pairs with themselves."""
    following = dropwhile(lambda line: not line.upper().startswith(QUADRATIC_SECTIONS), lines)
    entries = (line.split(None, 3) for line in following)
    return {fields[0] for fields in entries if len(fields) > 2 and fields[0] == fields[1]}


def _is_data(line: str, section: str, split: Split, model: Sections) -> bool:
    """Only a * in column 1 makes a comment. An indented one does too, where no entry fits."""
    if line[0] == "*":
        return False
    for layout in (split, _free_fields):
        with suppress(_NotFixed):
            if model.fits(section, layout(_uncommented(line, layout, model), section)):
                model.note(
                    "An indented line that starts with * was read as data, not as a comment."
                )
                return True
    model.note("An indented line that starts with * holds no entry, and was read as a comment.")
    return False


def _uncommented(line: str, split: Split, model: Sections) -> str:
    """From the third field on, $ starts a comment, unless it starts a name that was declared."""
    if "$" not in line:
        return line
    for word in islice(_WORD.finditer(line), 2, 12):
        if word[0][0] == "$" and (split is _free_fields or word.start() >= _THIRD_FIELD):
            names = (word[0], line[word.start() :][:8].strip())
            if not any(map(model.declares, names)):
                return line[: word.start()].rstrip()
    return line


def _resumes(lines: list[str], start: int) -> bool:
    """CPLEX once wrote the quadratic terms after ENDATA, under a NAME of their own."""
    following = (
        line.split(None, 1)[0].upper() for line in islice(lines, start, None) if line.strip()
    )
    words = (word for word in following if word != "NAME" and word[0] != "*")
    return next(words, "") in (*QUADRATIC_SECTIONS, "QCMATRIX")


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
