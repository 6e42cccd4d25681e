"""From the bytes of a file to its format, and its text or its arrays."""

from typing import Any, NamedTuple

from . import limits
from .detect import binary_format, text_format
from .reading import Reading
from .source import Source, decode
from .text.lines import require_few_values, tidy
from .text.numbers import require_bounded_exponents

SEPARATORS = {"tsv": "\t", "plain": " "}  # for CSV, the table shows whether it is "," or ";"


class Content(NamedTuple):
    format: str
    text: str = ""
    arrays: dict[str, Any] | None = None


def open_content(
    source: Source, format: str | None, reading: Reading, wanted: tuple[str, ...]
) -> Content:
    format = format or binary_format(source)
    if format == "npz":
        from .matrix.numpy_files import read_numpy

        return Content(format, arrays=read_numpy(source.data, wanted))
    if format == "mat":
        from .matrix.matlab import read_matlab

        return Content(format, arrays=read_matlab(source.data, wanted))
    text = decode(source.data, reading.notes)
    limits.require_bounded_digits(text, limits.MAX_DIGITS)
    require_bounded_exponents(text)
    format = format or text_format(text, source.suffix)
    if format != "json":
        require_few_values(text)
    return Content(format, text if format in ("json", "mps") else tidy(text))
