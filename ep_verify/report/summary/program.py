"""The outcome of a program for people, in the model's own names."""

from collections.abc import Sequence

from gmpy2 import mpq

from ...certify.seal import QpAnswer
from ...exact.rationals import Rational, Vector, decimal_text, dot
from ...model.program import QuadraticProgram
from ...model.program_evidence import Conflict, NotConvex, Optimal, Unbounded
from ...text import abridged, counted
from ..constraints import Constraint, constraints

_MOST_ROWS = 12
_MOST_CONFLICT_ROWS = 60
_LONGEST_EXACT = 32  # characters; a longer number is shown in decimals only
_LONGEST_OBJECTIVE = 4000
_OBJECTIVE_DIGITS = 30


def summary_lines(program: QuadraticProgram, answer: QpAnswer) -> list[str]:
    finding = answer.finding
    if isinstance(finding, Optimal):
        lines = _optimal(program, finding)
    elif isinstance(finding, Conflict):
        lines = _conflict(program, finding)
    elif isinstance(finding, Unbounded):
        lines = _unbounded(program, finding)
    else:
        lines = _not_convex(program, finding)
    verdict = answer.certificate.verdict
    named = "" if program.name is None else f" {abridged(program.name, 200)},"
    shape = f"{counted(program.n, 'variable')} and {counted(_row_count(program), 'row')}"
    return [
        *_reading_notes(program),
        f"Problem:{named} {'an LP' if program.is_linear else 'a QP'} with {shape}",
        f"Outcome: {verdict.claim}: {verdict.statement}",
        *lines,
    ]


def _row_count(program: QuadraticProgram) -> int:
    """The two sides of a ranged row count once."""
    return len({*program.labels.G, *program.labels.A})


def _reading_notes(program: QuadraticProgram) -> list[str]:
    """The conventions by which the model was read, where they mattered."""
    if program.is_symmetric:
        return list(program.notes)
    note = (
        "P is not symmetric. It was read as in x'Px/2, not as one triangle of a symmetric matrix."
    )
    return [*program.notes, note]


def _optimal(program: QuadraticProgram, found: Optimal) -> list[str]:
    exact, decimals = str(found.objective), decimal_text(found.objective, _OBJECTIVE_DIGITS)
    if len(exact) > _LONGEST_OBJECTIVE:
        lines = [f"Objective: ~ {decimals} (the certificate has it exactly)"]
    elif len(exact) > _LONGEST_EXACT:
        lines = [f"Objective: {exact}", f"         ~ {decimals}"]
    else:
        lines = [f"Objective: {_both(found.objective, _OBJECTIVE_DIGITS)}"]
    lines += _vector("x", program, found.x)
    weights = found.multipliers.numbers()
    active = [c for c in constraints(program) if c.value(found.x) == c.side]
    active.sort(key=lambda c: not weights[c.slot])  # a long list shows those that bind first
    if not active:
        return [*lines, "No constraint is active."]
    for noun, is_bound in (("row", False), ("bound", True)):
        if part := [c for c in active if c.is_bound == is_bound]:
            lines.append(f"Active {noun}s ({len(part)}), with their multipliers:")
            lines += _weighted(part, weights, _MOST_ROWS)
    return lines


def _conflict(program: QuadraticProgram, found: Conflict) -> list[str]:
    weights = found.multipliers.numbers()
    used = [c for c in constraints(program) if weights[c.slot]]
    lines = []
    for noun, is_bound in (("row", False), ("bound", True)):
        if part := [c for c in used if c.is_bound == is_bound]:
            lines.append(f"Conflicting {noun}s ({len(part)}), with their multipliers:")
            lines += _weighted(part, weights, _MOST_CONFLICT_ROWS)
    return lines


def _unbounded(program: QuadraticProgram, found: Unbounded) -> list[str]:
    return [*_vector("x", program, found.x), *_vector("ray", program, found.ray)]


def _not_convex(program: QuadraticProgram, found: NotConvex) -> list[str]:
    curvature = dot(found.x, program.P.times(found.x))
    return [*_vector("x", program, found.x), f"Curvature: x'Px = {_both(curvature)}"]


def _vector(title: str, program: QuadraticProgram, values: Vector) -> list[str]:
    named = list(zip(program.labels.x, values))
    heading = f"{title}:"
    if len(named) > _MOST_ROWS:
        named = [(name, value) for name, value in named if value]
        heading = f"{title}, where it is not 0 ({len(named)} of {program.n}):"
    return [heading, *_table([(abridged(name), value) for name, value in named], _MOST_ROWS)]


def _weighted(part: list[Constraint], weights: Vector, most: int) -> list[str]:
    rows = [(f"{abridged(c.name)} {c.relation} {_short(c.side)}", weights[c.slot]) for c in part]
    return _table(rows, most)


def _table(rows: Sequence[tuple[str, Rational]], most: int) -> list[str]:
    width = max((len(label) for label, _ in rows[:most]), default=0)
    lines = [f"  {label:<{width}}  {_both(value)}" for label, value in rows[:most]]
    if len(rows) > most:
        lines.append(f"  ... and {len(rows) - most} more in the certificate")
    return lines


def _short(value: Rational) -> str:
    """A right-hand side as it was most likely typed."""
    decimals, exact = decimal_text(value, 15), str(value)
    if value.denominator != 1 and mpq(decimals) == value:
        return decimals
    return exact if len(exact) <= _LONGEST_EXACT else f"~{decimals}"


def _both(value: Rational, digits: int = 10) -> str:
    exact, decimals = str(value), decimal_text(value, digits)
    if len(exact) > _LONGEST_EXACT:
        return f"~ {decimals}"
    if value.denominator == 1:
        return exact
    return f"{exact} {'=' if mpq(decimals) == value else '~'} {decimals}"
