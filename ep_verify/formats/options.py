"""How a problem file is to be read. This imports no arithmetic, so `--help` may read it."""

from dataclasses import dataclass

FORMATS = ("json", "csv", "tsv", "plain", "siconos", "lemke", "mtx", "npz", "mat", "mps")
FLOAT_READINGS = ("binary", "decimal")
DECIMAL_MARKS = ("point", "comma")
STANDARD_STREAM = "-"
CERTIFICATE_SUFFIX = ".cert.json"


@dataclass(frozen=True)
class ReadOptions:
    format: str | None = None  # one of FORMATS, or None to tell it from the name and the content
    q_path: str | None = None  # the file that holds q, where the problem file holds only M
    floats: str = "binary"
    decimal_mark: str | None = None  # one of DECIMAL_MARKS, or None to tell it from the numbers
    matrix_only: bool = False  # whether M alone is wanted, as for `classify`
