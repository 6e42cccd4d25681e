"""The limits on input. They keep a small file from filling the memory; docs/files.md lists them."""

from .checker import reader
from .errors import InputError

MAX_BYTES = reader.MAX_BYTES
MAX_DIGITS = 200_000  # of one number, written out; the checker leaves room for longer evidence
MAX_EXPONENT = 100_000
MAX_EXPONENT_SUM = MAX_BYTES  # a certificate writes each power of ten out in full
MAX_DIMENSION = 1_000_000
MAX_DENSE_ENTRIES = 25_000_000
MAX_SPARSE_ENTRIES = 4_000_000
MAX_VALUES = 30_000_000  # in one text file
MAX_LINES = 30_000_000
MAX_JSON_CONTAINERS = 5_000_000


def require_within(count: int, limit: int, unit: str, subject: str = "the file") -> None:
    if count > limit:
        raise InputError(f"{subject} is beyond the limit of {limit:,} {unit}")


def require_size(byte_count: int, subject: str = "the file") -> None:
    require_within(byte_count, MAX_BYTES, "bytes", subject)


def require_shape(height: int, width: int, subject: str, sparse_entries: int | None = None) -> None:
    require_within(max(height, width), MAX_DIMENSION, "rows or columns", subject)
    if sparse_entries is None:
        require_within(height * width, MAX_DENSE_ENTRIES, "dense entries", subject)
    else:
        require_within(sparse_entries, MAX_SPARSE_ENTRIES, "sparse entries", subject)


def require_bounded_json(data: bytes) -> None:
    """Refuse JSON that would take many times its own size once parsed, such as `[[],[],...]`."""
    if len(data) > MAX_JSON_CONTAINERS:
        containers = data.count(b"[") + data.count(b"{") + data.count(b":")
        require_within(containers, MAX_JSON_CONTAINERS, "lists, objects and keys")
    if len(data) > MAX_VALUES:
        require_within(data.count(b","), MAX_VALUES, "values")
