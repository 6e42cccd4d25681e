"""Telling a file's format. The content counts for more than the name."""

import re

from ..errors import InputError
from .lcp.siconos import looks_like_siconos
from .lcp.von_stengel import looks_like_von_stengel
from .matrix.matrix_market import looks_like_matrix_market
from .source import Source
from .text.lines import leading_lines

_JSON_OBJECT = re.compile(r"\s*+(?://[^\n]*+\s*+)*+\{")
_MPS_ROWS = re.compile(r"ROWS\s*", re.IGNORECASE)
_BY_SUFFIX = {".json": "json", ".mps": "mps", ".qps": "mps", ".mtx": "mtx"}


def binary_format(source: Source) -> str | None:
    """ "npz" or "mat", or None for text."""
    if source.data.startswith((b"PK\x03\x04", b"PK\x05\x06", b"\x93NUMPY")):
        return "npz"
    if source.data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an Excel workbook or another Office file; save it as CSV")
    has_header = source.data[124:128] in (b"\x00\x01IM", b"\x01\x00MI", b"\x00\x02IM")
    # Version 4 has no mark, but starts with a small 32-bit number. `save -ascii` writes text.
    version_4 = source.suffix == ".mat" and b"\x00\x00" in source.data[:4]
    return "mat" if has_header or version_4 or source.data.startswith(b"\x89HDF") else None


def text_format(text: str, suffix: str) -> str:
    """One of FORMATS, or "table" for CSV, TSV or white space."""
    if _JSON_OBJECT.match(text):
        return "json"
    if looks_like_matrix_market(text):
        return "mtx"
    if suffix in _BY_SUFFIX:
        return _BY_SUFFIX[suffix]
    if text.startswith("# Created by Octave"):
        raise InputError("this is Octave's own text format; save it with -v7")
    if suffix not in (".csv", ".tsv") and _looks_like_mps(text):
        return "mps"
    if looks_like_von_stengel(text):
        return "lemke"
    return "siconos" if looks_like_siconos(text, suffix == ".dat") else "table"


def _looks_like_mps(text: str) -> bool:
    return any(_MPS_ROWS.fullmatch(line[0]) for line in leading_lines(text))
