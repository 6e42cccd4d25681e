"""What the sections of an MPS or QPS file mean: from their fields to a program."""

from collections.abc import Callable, Iterator

from ...errors import InputError
from ...exact.rationals import ZERO, Rational
from ...model.program import QuadraticProgram
from ...text import quoted
from .. import limits
from ..text.numbers import is_number
from .builder import INFINITY, SENSE_IN_COMMENT, SENSES, Model, Terms, not_continuous

QUADRATIC_SECTIONS = ("QUADOBJ", "QMATRIX", "QSECTION")
_DISCRETE_BOUNDS = {
    "BV": "binary",
    "LI": "integer",
    "UI": "integer",
    "SC": "semi-continuous",
    "SI": "semi-integer",
}


class Sections(Model):
    """Collects a file's sections. Each method raises `InputError` about the line it was given."""

    def __init__(self, is_squared: Callable[[str], bool]) -> None:
        """`is_squared` tells whether the quadratic section, which comes later, has this square."""
        super().__init__()
        self._is_squared = is_squared
        self._objective: str | None = None
        self._kinds: dict[str, str] = {}  # of each row: N, L, G or E
        self._rows: dict[str, Terms] = {}
        self._column = ""  # the latest; a fixed line may leave its name blank to repeat it
        self._integer = False
        self._sides: dict[str, dict[str, Rational]] = {"RHS": {}, "RANGES": {}}
        self._bounds_given: dict[tuple[str, int], Rational] = {}
        self.begun: set[str] = set()
        self._first_sets: dict[str, str] = {}

    def comment(self, line: str) -> None:
        if line.upper().startswith("*SENSE:MAX"):
            self.note(SENSE_IN_COMMENT)

    def declares(self, name: str) -> bool:
        return name in self._rows or name in self.columns

    def fits(self, section: str, fields: list[str]) -> bool:
        """Whether the fields are a line of entries, with names that exist."""
        if len(fields) not in (3, 5) or not all(map(is_number, fields[2::2])):
            return False
        if section in QUADRATIC_SECTIONS:
            return all(name in self.columns for name in (fields[0], *fields[1::2]))
        return section in ("COLUMNS", *self._sides) and all(n in self._rows for n in fields[1::2])

    def begin(self, section: str, argument: str) -> None:
        if section == "NAME":
            self.name = self.name or argument or None
            return
        if section in self.begun - {"ENDATA"}:
            raise InputError(f"the section {section} is repeated")
        if section in QUADRATIC_SECTIONS and self.begun.intersection(QUADRATIC_SECTIONS):
            raise InputError(f"{section} is a second quadratic section")
        self.begun.add(section)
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
            self.maximise = SENSES[value.upper()]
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
        if fields[0] not in ("", self._column) and fields[0] in self.columns:
            self.note(
                "A column's entries stand apart, and were joined. "
                "Other solvers differ: some make two variables of them."
            )
        self._column = fields[0] or self._column
        if self._integer:
            raise not_continuous(self._column, "integer")
        j = self.column(self._column)
        for name, text in _pairs("COLUMNS", "a column", "a row", fields):
            row = self._row(name)
            if j in row:
                raise InputError(f"{quoted(self._column)} has two entries in row {quoted(name)}")
            row[j] = self.number(text)

    def _add_sides(self, section: str, fields: list[str]) -> None:
        for name, text in _pairs(section, "a set name", "a row", fields):
            self._row(name)
            exact = name == self._objective  # the constant is never infinite
            value = self.number(text) if exact else self.limit(text)
            if self._in_first_set(section, fields[0]):
                if name in self._sides[section]:
                    raise InputError(f"the row {quoted(name)} has two entries in {section}")
                self._sides[section][name] = value
                if section == "RANGES" and self._kinds[name] == "N":
                    self.note("A range on an N row was not used.")
                elif exact and value:
                    self.note(
                        "The objective's entry in RHS was read as minus its constant. "
                        "Other solvers differ: some add it."
                    )

    def _add_bound(self, fields: list[str]) -> None:
        kind = fields[0].upper()
        if kind in _DISCRETE_BOUNDS and len(fields) > 2:
            name = fields[2] if fields[2] in self.columns else fields[1]
            raise not_continuous(name, _DISCRETE_BOUNDS[kind])
        if kind not in ("LO", "UP", "FX", "FR", "MI", "PL"):
            raise InputError(f"the bound type {quoted(kind)} is not LO, UP, FX, FR, MI or PL")
        valued = kind in ("LO", "UP", "FX")
        if len(fields) not in ((4,) if valued else (3, 4)):
            raise InputError("a line of BOUNDS is a type, a set name, a column and a value")
        j = self._column_index(fields[2])
        value = self.limit(fields[3]) if len(fields) == 4 else ZERO
        if not self._in_first_set("BOUNDS", fields[1]):
            return
        if self._bounds_given.setdefault((kind, j), value) != value:
            raise InputError(f"{quoted(fields[2])} has two different {kind} bounds")
        if value and not valued:
            self.note(f"The value on a bound of type {kind} was not used.")
        lower, upper = (value, value) if valued else (-INFINITY, INFINITY)
        self.set_bounds(
            j, None if kind in ("UP", "PL") else lower, None if kind in ("LO", "MI") else upper
        )

    def _add_quadratic(self, section: str, fields: list[str]) -> None:
        for name, text in _pairs(section, "a column", "a column", fields):
            i, j = self._column_index(fields[0]), self._column_index(name)
            if (i, j) in self.quadratic:
                advice = "" if section == "QMATRIX" else "; for both triangles use QMATRIX"
                pair = f"{quoted(fields[0])}, {quoted(name)}"
                raise InputError(f"{section} lists the pair {pair} twice{advice}")
            self.quadratic[i, j] = self.number(text)
            if section != "QMATRIX":
                self.quadratic[j, i] = self.quadratic[i, j]

    def _row(self, name: str) -> dict[int, Rational]:
        if name not in self._rows:
            raise InputError(f"the row {quoted(name)} is not declared in ROWS")
        return self._rows[name]

    def _column_index(self, name: str) -> int:
        if name not in self.columns:
            if not self._is_squared(name):
                raise InputError(f"the column {quoted(name)} is not declared in COLUMNS")
            self.note(
                "A variable with a quadratic term is missing from COLUMNS, as HiGHS writes it, "
                "and was added. Other solvers differ: some refuse it."
            )
        return self.column(name)

    def _in_first_set(self, section: str, name: str) -> bool:
        first = self._first_sets.setdefault(section, name)
        if name and name != first:
            self.note(f"{section} holds several sets; only the first, {quoted(first)}, was used.")
        return name in (first, "")

    def finished(self) -> QuadraticProgram:
        columns = tuple(self.columns)
        if self._objective is not None and self._kinds.get(self._objective) != "N":
            raise InputError(f"OBJNAME {quoted(self._objective)} is not a row of type N")
        if list(self._kinds.values()).count("N") > 1:
            objective = quoted(self._objective or "")
            self.note(f"Of the N rows, {objective} is the objective; the others were dropped.")
        for (i, j), value in self.quadratic.items():
            if self.quadratic.get((j, i), 0) != value:
                pair = f"{quoted(columns[i])}, {quoted(columns[j])}"
                raise InputError(f"QMATRIX is not symmetric at {pair}; a triangle needs QUADOBJ")
        if self.maximise:
            self._notes.pop(SENSE_IN_COMMENT, None)
        for j, upper in self.upper.items():
            if upper < 0 and j not in self.lower:
                self.lower[j] = -INFINITY
                self.note(
                    "A negative UP bound with no LO bound made its variable unbounded below. "
                    "Other solvers differ: some keep the lower bound of 0."
                )
        constant = -self._sides["RHS"].get(self._objective or "", ZERO)
        costs = self._rows.get(self._objective or "", {})
        return self.program(costs, constant, list(self._ranges()))

    def _ranges(self) -> Iterator[tuple[str, Terms, Rational, Rational]]:
        """Each constraint's name, its terms, and its least and greatest value."""
        for name, kind in self._kinds.items():
            if kind == "N":
                continue
            lower = upper = self._sides["RHS"].get(name, ZERO)
            span = self._sides["RANGES"].get(name, ZERO if kind == "E" else INFINITY)
            if kind == "L" or (kind == "E" and span < 0):
                lower = -INFINITY if abs(span) == INFINITY else upper - abs(span)
            else:
                upper = INFINITY if abs(span) == INFINITY else lower + abs(span)
            yield name, self._rows[name], lower, upper


def _pairs(section: str, first: str, second: str, fields: list[str]) -> Iterator[tuple[str, str]]:
    if len(fields) not in (3, 5):
        raise InputError(f"a line of {section} is {first}, then once or twice {second} and a value")
    return zip(fields[1::2], fields[2::2])
