"""The sums, names and numbers of a CPLEX LP file."""

import re
from typing import NamedTuple

from ...errors import InputError
from ...exact.rationals import ONE, ZERO, Rational
from ...text import quoted
from ..text.lines import line_at
from .builder import Model, Terms

_NUMBER = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+"
_IN_NAME = r"[^\s+\-*^<>=:\[\]]"
# Gurobi and JuMP keep subscripts in square brackets.
NAME = rf"(?![0-9.,/;]){_IN_NAME}++(?:\[[^\s\[\]]*+\]{_IN_NAME}*+)*+"
_INFINITY = rf"(?i:inf(?:inity)?+)(?!{_IN_NAME})"
_SIGNS = r"(?:\s*+[+-])*+"
_LABEL = re.compile(r"\s*+([^\s:<>=]{1,1000}+)[^\S\n]*+:")
_TERM = re.compile(
    rf"({_SIGNS})\s*+(?:(\[)|({_NUMBER})?+(?:(?(3)\s*+(?:\*\s*+)?+)({NAME})(?![^\S\n]*+:))?+)"
)
_SECOND_FACTOR = re.compile(rf"\s*+(?:\^\s*+2(?![0-9.])|\*\s*+({NAME}))")
_HALVED = re.compile(r"\s*+\]\s*+(/\s*+2(?:\.0*+)?+(?![0-9.]))?")
_LIMIT = re.compile(rf"({_SIGNS})\s*+({_NUMBER}|{_INFINITY})")
_RELATION = re.compile(r"\s*+(<=?|=<|>=?|=>|==?)")
_NAME = re.compile(rf"\s*+({NAME})")
_FREE = re.compile(rf"[^\S\n]++free(?!{_IN_NAME})", re.IGNORECASE)
_SPACE = re.compile(r"\s*+")
_NOT_NAMES = ("inf", "infinity", "nan")


class Sum(NamedTuple):
    terms: Terms
    constant: Rational


class Scanner:
    """Reads `text[start:end]` from left to right. A method that finds nothing takes nothing."""

    def __init__(self, text: str, start: int, end: int, model: Model) -> None:
        self.text, self.position, self.end, self.model = text, start, end, model

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if match := pattern.match(self.text, self.position, self.end):
            self.position = match.end()
        return match

    def _next(self) -> int:
        space = _SPACE.match(self.text, self.position, self.end)
        return space.end() if space else self.position

    def at_end(self) -> bool:
        return self._next() == self.end

    def line(self) -> int:
        return line_at(self.text, self.position if self.at_end() else self._next())

    def expected(self, what: str) -> InputError:
        rest = self.text[self._next() : self.end][:100].partition("\n")[0].strip()
        if rest.startswith("->"):
            return InputError("indicator constraints are not supported")
        return InputError(f"expected {what}, but found {quoted(rest) if rest else 'no more'}")

    def require_line_end(self) -> None:
        """`x <= 2 y` must not pass for x <= 2 and the start of another constraint."""
        if self.at_end() or "\n" in self.text[self.position : self._next()]:
            return
        if not _LABEL.match(self.text, self.position, self.end):
            raise self.expected("the end of the line after the right-hand side")

    def label(self) -> str | None:
        match = self._take(_LABEL)
        return match and match[1]

    def name(self) -> str | None:
        match = self._take(_NAME)
        return match and match[1]

    def free(self) -> bool:
        return self._take(_FREE) is not None

    def relation(self) -> str | None:
        """ "<", ">" or "=". The format means <= by <."""
        match = self._take(_RELATION)
        return match and (match[1].strip("=") or "=")

    def limit(self) -> Rational:
        match = self._take(_LIMIT)
        if match is None:
            raise self.expected("a number")
        value = self.model.limit(match[2])
        return -value if match[1].count("-") % 2 else value

    def leading_limit(self) -> tuple[Rational, str] | None:
        """The `2 <=` of `2 <= x`."""
        match = _LIMIT.match(self.text, self.position, self.end)
        if match and _RELATION.match(self.text, match.end(), self.end):
            return self.limit(), self.relation() or ""
        return None

    def sum(self, is_objective: bool = False) -> Sum:
        terms: Terms = {}
        constant, first = ZERO, True
        while term := self._term(first):
            factor, name, opens = term
            first = False
            if opens and not is_objective:
                raise InputError("quadratic constraints are not supported")
            if opens:
                self._bracket(factor)
            elif name is None:
                constant += factor
            elif (j := self.model.column(name)) in terms:
                self.model.note("A variable stands twice in one sum, and its terms were added up.")
                terms[j] += factor
            else:
                terms[j] = factor
        return Sum(terms, constant)

    def _term(self, first: bool) -> tuple[Rational, str | None, bool] | None:
        """The factor, the variable if any, and whether a bracket opens instead."""
        match = _TERM.match(self.text, self.position, self.end)
        signs, opens, number, name = match.groups() if match else ("", None, None, None)
        if match is None or not (signs or (first and (opens or number or name))):
            return None
        if self.text.startswith(">", match.end()) and not (number or name):
            raise InputError("indicator constraints are not supported")
        self.position = match.end()
        if not (opens or number or name):
            raise self.expected("a number or a variable after the sign")
        if name and name.lower() in _NOT_NAMES:
            raise InputError(f"{quoted(name)} is not finite, and cannot stand in a sum")
        factor = self.model.number(number) if number else ONE
        return -factor if signs.count("-") % 2 else factor, name, opens is not None

    def _bracket(self, sign: Rational) -> None:
        """[ a x^2 + b x * y ] / 2 is x'Px/2 with a on the diagonal, and b/2 on each side of it."""
        P, first = self.model.quadratic, True
        while term := self._term(first):
            factor, name, _ = term
            first = False
            other = self._take(_SECOND_FACTOR) if name else None
            if name is None or other is None:
                raise self.expected("a term such as 2 x ^ 2 or 2 x * y in the brackets")
            i, j = self.model.column(name), self.model.column(other[1] or name)
            P[i, j] = P[j, i] = P.get((i, j), ZERO) + sign * factor / (1 if i == j else 2)
        closing = self._take(_HALVED)
        if closing is None:
            raise self.expected("a sign or ]")
        if not closing[1]:
            raise InputError("the quadratic terms of the objective must be written as [ ... ] / 2")
