"""What the sections of an MPS or QPS file mean: from their fields to a program."""

from collections.abc import Iterator
from dataclasses import replace

from gmpy2 import mpq

from ...errors import InputError
from ...exact.matrix import Matrix
from ...exact.rationals import ZERO, Rational
from ...model.program import Names, QuadraticProgram
from ...text import quoted
from .. import limits
from ..text.numbers import parse_number, with_ascii_signs

QUADRATIC_SECTIONS = ("QUADOBJ", "QMATRIX", "QSECTION")
SENSES = {
    **dict.fromkeys(("MIN", "MINIMIZE", "MINIMISE"), False),
    **dict.fromkeys(("MAX", "MAXIMIZE", "MAXIMISE"), True),
}
_DISCRETE_BOUNDS = {
    "BV": "binary",
    "LI": "integer",
    "UI": "integer",
    "SC": "semi-continuous",
    "SI": "semi-integer",
}
_INFINITY = mpq(10**30)  # MPS has no other way to write it


class Sections:
    """Collects a file's sections. Each method raises `InputError` about the line it was given."""

    def __init__(self) -> None:
        self._name: str | None = None
        self._maximise = False
        self._objective: str | None = None
        self._kinds: dict[str, str] = {}  # of each row: N, L, G or E
        self._rows: dict[str, dict[int, Rational]] = {}
        self._columns: dict[str, int] = {}
        self._column = ""  # the latest; a fixed line may leave its name blank to repeat it
        self._integer = False
        self._sides: dict[str, dict[str, Rational]] = {"RHS": {}, "RANGES": {}}
        self._lower: dict[int, Rational] = {}
        self._upper: dict[int, Rational] = {}
        self._bounds_given: dict[tuple[str, int], Rational] = {}
        self._quadratic: dict[tuple[int, int], Rational] = {}
        self._begun: set[str] = set()
        self._first_sets: dict[str, str] = {}
        self._numbers: dict[str, Rational] = {}
        self._notes: dict[str, None] = {}

    def comment(self, line: str) -> None:
        if line.upper().startswith("*SENSE:MAX"):
            self._note("The comment *SENSE:Maximize has no effect; OBJSENSE sets the sense.")

    def begin(self, section: str, argument: str) -> None:
        if section == "NAME":
            self._name = self._name or argument or None
            return
        if section in self._begun - {"ENDATA"}:
            raise InputError(f"the section {section} is repeated")
        if section in QUADRATIC_SECTIONS and self._begun.intersection(QUADRATIC_SECTIONS):
            raise InputError(f"{section} is a second quadratic section")
        self._begun.add(section)
        if section == "QSECTION" and argument and argument != self._objective:
            raise InputError(f"quadratic constraints ({quoted(argument)}) are not supported")
        if section.startswith("OBJ") and argument:
            self.option(section, argument)
        elif argument and section not in ("QSECTION", "ENDATA"):
            raise InputError(f"{section} is followed by {quoted(argument)}")

    def option(self, section: str, value: str) -> None:
        if section == "OBJNAME":
            self._objective = value
        elif value.upper() in SENSES:
            self._maximise = SENSES[value.upper()]
        else:
            raise InputError(f"OBJSENSE must be MIN or MAX, not {quoted(value)}")

    def add(self, section: str, fields: list[str]) -> None:
        if section == "ROWS":
            self._add_row(fields)
        elif section == "COLUMNS":
            self._add_entries(fields)
        elif section == "BOUNDS":
            self._add_bound(fields)
        elif section in QUADRATIC_SECTIONS:
            self._add_quadratic(section, fields)
        else:
            self._add_sides(section, fields)

    def _add_row(self, fields: list[str]) -> None:
        if len(fields) != 2 or fields[0].upper() not in ("N", "L", "G", "E"):
            raise InputError("a line of ROWS is a type (N, L, G or E) and a name")
        kind, name = fields[0].upper(), fields[1]
        if name in self._kinds:
            raise InputError(f"the row {quoted(name)} is declared twice")
        limits.require_within(len(self._kinds), limits.MAX_DIMENSION, "rows")
        self._kinds[name], self._rows[name] = kind, {}
        if kind == "N" and self._objective is None:
            self._objective = name

    def _add_entries(self, fields: list[str]) -> None:
        if len(fields) > 2 and fields[1].upper().strip("'\"") == "MARKER" != fields[1]:
            marker = fields[-1].upper().strip("'\"")
            if marker not in ("INTORG", "INTEND"):
                raise InputError(f"the marker {quoted(marker)} is not supported")
            self._integer = marker == "INTORG"
            return
        self._column = fields[0] or self._column
        if self._integer:
            raise _discrete(self._column, "integer")
        j = self._columns.setdefault(self._column, len(self._columns))
        limits.require_within(j, limits.MAX_DIMENSION, "columns")
        for name, text in _pairs("COLUMNS", "a column", "a row", fields):
            row = self._row(name)
            if j in row:
                raise InputError(f"{quoted(self._column)} has two entries in row {quoted(name)}")
            row[j] = self._number(text)

    def _add_sides(self, section: str, fields: list[str]) -> None:
        for name, text in _pairs(section, "a set name", "a row", fields):
            self._row(name)
            exact = name == self._objective  # the constant is never infinite
            value = self._number(text) if exact else self._limit(text)
            if self._in_first_set(section, fields[0]):
                if name in self._sides[section]:
                    raise InputError(f"the row {quoted(name)} has two entries in {section}")
                self._sides[section][name] = value

    def _add_bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind in _DISCRETE_BOUNDS and len(fields) > 2:
            name = fields[2] if fields[2] in self._columns else fields[1]
            raise _discrete(name, _DISCRETE_BOUNDS[kind])
        if kind not in ("LO", "UP", "FX", "FR", "MI", "PL"):
            raise InputError(f"the bound type {quoted(kind)} is not LO, UP, FX, FR, MI or PL")
        valued = kind in ("LO", "UP", "FX")
        if len(fields) not in ((4,) if valued else (3, 4)):
            raise InputError("a line of BOUNDS is a type, a set name, a column and a value")
        j = self._column_index(fields[2])
        value = self._limit(fields[3]) if len(fields) == 4 else ZERO
        if not self._in_first_set("BOUNDS", fields[1]):
            return
        if self._bounds_given.setdefault((kind, j), value) != value:
            raise InputError(f"{quoted(fields[2])} has two different {kind} bounds")
        if kind in ("LO", "FX", "FR", "MI"):
            self._lower[j] = value if valued else -_INFINITY
        if kind in ("UP", "FX", "FR", "PL"):
            self._upper[j] = value if valued else _INFINITY

    def _add_quadratic(self, section: str, fields: list[str]) -> None:
        for name, text in _pairs(section, "a column", "a column", fields):
            i, j = self._column_index(fields[0]), self._column_index(name)
            if (i, j) in self._quadratic:
                advice = "" if section == "QMATRIX" else "; for both triangles use QMATRIX"
                pair = f"{quoted(fields[0])}, {quoted(name)}"
                raise InputError(f"{section} lists the pair {pair} twice{advice}")
            self._quadratic[i, j] = self._number(text)
            if section != "QMATRIX":
                self._quadratic[j, i] = self._quadratic[i, j]

    def _row(self, name: str) -> dict[int, Rational]:
        if name not in self._rows:
            raise InputError(f"the row {quoted(name)} is not declared in ROWS")
        return self._rows[name]

    def _column_index(self, name: str) -> int:
        if name not in self._columns:
            raise InputError(f"the column {quoted(name)} is not declared in COLUMNS")
        return self._columns[name]

    def _number(self, text: str) -> Rational:
        if text not in self._numbers:
            self._numbers[text] = mpq(parse_number(text))
        return self._numbers[text]

    def _limit(self, text: str) -> Rational:
        """A bound, a right-hand side or a range, which may be infinite."""
        word = with_ascii_signs(text).lower()
        if word.lstrip("+-") in ("inf", "infinity"):
            return -_INFINITY if word[0] == "-" else _INFINITY
        value = self._number(text)
        if abs(value) < _INFINITY:
            return value
        self._note("Bounds of magnitude 1e30 or more were read as infinite, as is usual in MPS.")
        return _INFINITY if value > 0 else -_INFINITY

    def _in_first_set(self, section: str, name: str) -> bool:
        first = self._first_sets.setdefault(section, name)
        if name and name != first:
            self._note(f"{section} holds several sets; only the first, {quoted(first)}, was used.")
        return name in (first, "")

    def _note(self, text: str) -> None:
        self._notes[text] = None

    def program(self) -> QuadraticProgram:
        n, columns = len(self._columns), tuple(self._columns)
        if self._objective is not None and self._kinds.get(self._objective) != "N":
            raise InputError(f"OBJNAME {quoted(self._objective)} is not a row of type N")
        if list(self._kinds.values()).count("N") > 1:
            self._note(f"Of the N rows, {quoted(self._objective or '')} is the objective.")
        for (i, j), value in self._quadratic.items():
            if self._quadratic.get((j, i), 0) != value:
                pair = f"{quoted(columns[i])}, {quoted(columns[j])}"
                raise InputError(f"QMATRIX is not symmetric at {pair}; a triangle needs QUADOBJ")
        inequalities, equations = [], []
        for name, lower, upper in self._ranges():
            if lower is not None and lower == upper:
                equations.append((name, 1, upper))
                continue
            inequalities += [(name, s, v) for s, v in ((-1, lower), (1, upper)) if v is not None]
        lb, ub = zip(*map(self._bounds, columns, range(n))) if n else ((), ())
        costs = self._rows.get(self._objective or "", {})
        program = QuadraticProgram.of(
            [costs.get(j, ZERO) for j in range(n)],
            P=Matrix.from_entries(n, n, ((i, j, v) for (i, j), v in self._quadratic.items())),
            G=self._matrix(inequalities),
            h=[sign * side for _, sign, side in inequalities],
            A=self._matrix(equations),
            b=[side for _, _, side in equations],
            lb=list(lb),
            ub=list(ub),
            constant=-self._sides["RHS"].get(self._objective or "", ZERO),
            maximise=self._maximise,
            name=self._name,
            names=Names(
                columns,
                tuple(name for name, _, _ in inequalities),
                tuple(name for name, _, _ in equations),
                frozenset(i for i, (_, sign, _) in enumerate(inequalities) if sign < 0),
            ),
        )
        return replace(program, notes=tuple(self._notes))

    def _ranges(self) -> Iterator[tuple[str, Rational | None, Rational | None]]:
        """Each constraint's name, and the least and the greatest value of its row."""
        for name, kind in self._kinds.items():
            if kind == "N":
                continue
            lower = upper = self._sides["RHS"].get(name, ZERO)
            span = self._sides["RANGES"].get(name, ZERO if kind == "E" else _INFINITY)
            if kind == "L" or (kind == "E" and span < 0):
                lower = -_INFINITY if abs(span) == _INFINITY else upper - abs(span)
            else:
                upper = _INFINITY if abs(span) == _INFINITY else lower + abs(span)
            yield name, *_finite(f"the row {quoted(name)}", lower, upper)

    def _bounds(self, name: str, j: int) -> tuple[Rational | None, Rational | None]:
        lower, upper = self._lower.get(j, ZERO), self._upper.get(j, _INFINITY)
        if upper < 0 and j not in self._lower:
            self._note("A negative UP bound with no LO bound made its variable unbounded below.")
            lower = -_INFINITY
        return _finite(f"the column {quoted(name)}", lower, upper)

    def _matrix(self, rows: list[tuple[str, int, Rational]]) -> Matrix:
        entries = (
            (i, j, value if sign > 0 else -value)
            for i, (name, sign, _) in enumerate(rows)
            for j, value in self._rows[name].items()
        )
        return Matrix.from_entries(len(rows), len(self._columns), entries)


def _pairs(section: str, first: str, second: str, fields: list[str]) -> Iterator[tuple[str, str]]:
    if len(fields) not in (3, 5):
        raise InputError(f"a line of {section} is {first}, then once or twice {second} and a value")
    return zip(fields[1::2], fields[2::2])


def _finite(
    subject: str, lower: Rational, upper: Rational
) -> tuple[Rational | None, Rational | None]:
    if lower == _INFINITY or upper == -_INFINITY:
        raise InputError(f"{subject} is required to be infinite")
    return None if lower == -_INFINITY else lower, None if upper == _INFINITY else upper


def _discrete(name: str, kind: str) -> InputError:
    return InputError(f"the variable {quoted(name)} is {kind}; only continuous ones are supported")
