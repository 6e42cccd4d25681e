"""Lines and tokens of the text formats, with their places for messages."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from .. import limits
from ..errors import InputError
from ..exact.rationals import Rational
from ..plain import quoted
from .decimal_marks import decimal_mark, with_decimal_points
from .numbers import is_number, parse_numbers, with_ascii_signs

_LINE = re.compile(r"\S[^\n]*")
_TOKEN = re.compile(r"\S+")
_CHUNK = 2**16


def tidy(text: str) -> str:
    """Turn pasted signs into ASCII, and close the spaces around each slash."""
    text = with_ascii_signs(text)
    if "/" in text:
        text = re.sub(r"(?<=[0-9])[^\S\n\t]*+/[^\S\n\t]*+(?=[0-9])", "/", text)
    return text


def require_few_values(text: str) -> None:
    if len(text) <= 2 * limits.MAX_VALUES:
        return
    limits.require_within(max(map(text.count, ",;|")), limits.MAX_VALUES, "values")
    count = 0
    for start in range(0, len(text), 2**20):
        count += len(text[start : start + 2**20].split())
        limits.require_within(count, limits.MAX_VALUES, "values")


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def leading_lines(text: str, count: int = 200) -> Iterator[re.Match[str]]:
    """The first lines that are not blank, without a pass over a large file."""
    return islice(_LINE.finditer(text), count)


class Tokens:
    """The tokens between white space in `text[start:end]`, read from left to right."""

    def __init__(
        self, text: str, start: int = 0, end: int | None = None, mark: str | None = None
    ) -> None:
        self.text = text
        self.start = start
        self.end = len(text) if end is None else end
        self.taken = 0
        self._tokens = self._split()
        self._mark = mark
        if mark is None and text.find(",", start, self.end) >= 0:
            self._mark = decimal_mark(self._split(), separator=" ")

    def _split(self) -> Iterator[str]:
        return chain.from_iterable(map(str.split, self._chunks()))

    def _chunks(self) -> Iterator[str]:
        position = self.start
        while position < self.end:
            last = _TOKEN.match(self.text, min(position + _CHUNK, self.end), self.end)
            stop = last.end() if last else min(position + _CHUNK, self.end)
            yield self.text[position:stop]
            position = stop

    def position(self, index: int) -> int:
        """Where a token begins. This is slow, and serves messages."""
        found = next(islice(_TOKEN.finditer(self.text, self.start, self.end), index, None), None)
        return self.end if found is None else found.start()

    def place(self, index: int) -> str:
        return f"line {line_at(self.text, self.position(index))}"

    def error(self, cause: str) -> InputError:
        """An error at the last token taken."""
        return InputError(f"{self.place(self.taken - 1)}: {cause}")

    def take(self, count: int, what: str) -> list[str]:
        tokens = list(islice(self._tokens, count))
        self.taken += len(tokens)
        if len(tokens) < count:
            line = line_at(self.text, len(self.text[: self.end].rstrip()))
            raise InputError(f"line {line}: the numbers end before {what} is complete")
        return tokens

    def next_or_none(self) -> str | None:
        token = next(self._tokens, None)
        self.taken += token is not None
        return token

    def numbers(self, count: int, what: str) -> list[Rational]:
        first = self.taken
        tokens = self.take(count, what)
        if self._mark is not None:
            tokens = with_decimal_points(tokens, self._mark)
        return parse_numbers(tokens, lambda k: f"{self.place(first + k)}, in {what}")

    def count(self, what: str) -> int:
        (token,) = self.take(1, what)
        if not (token.isascii() and token.isdigit() and len(token) <= 18):
            kind = "a whole number below 10^18" if is_number(token) else "a whole number"
            raise self.error(f"{what} must be {kind}, not {quoted(token)}")
        return int(token)

    def counts(self, count: int, what: str) -> list[int]:
        return [self.count(what) for _ in range(count)]

    def require_end(self, what: str) -> None:
        token = self.next_or_none()
        if token is not None:
            raise self.error(f"{quoted(token)} comes after the end of {what}")
