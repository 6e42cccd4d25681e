"""From files to a problem: the reader for each format, and where q comes from."""

import os
from dataclasses import dataclass, replace
from typing import Any

from gmpy2 import mpq

from ..errors import InputError
from ..exact.matrix import Matrix
from ..model.lcp import Problem
from ..model.matrix import MatrixProblem
from ..model.problem import AnyProblem
from ..model.program import QuadraticProgram
from ..text import quoted
from .content import SEPARATORS, Content, open_content
from .keys import known_fields
from .lcp.lcp_json import parts_from_json
from .lcp.parts import Parts, find_key
from .lcp.siconos import read_siconos
from .lcp.von_stengel import read_von_stengel
from .matrix.arrays import Converter
from .matrix.bounds import read_bounds
from .matrix.matrix_market import read_matrix_market
from .options import STANDARD_STREAM, ReadOptions
from .reading import Reading
from .source import NOT_UTF_8, Source, errors_of, label
from .text.json_text import load_json, may_hold_booleans
from .text.table import Table, counts_up, read_table
from .vectors import read_vector

_ARRAY_NAMES = ("M", "q", "start", "covering")
_MAY_LACK_Q = ("table", "csv", "tsv", "plain", "mtx", "npz", "mat")


@dataclass(frozen=True)
class ProblemFiles:
    """All the bytes of one problem, so that another machine can read it."""

    main: Source
    q: Source | None
    lb: Source | None = None
    ub: Source | None = None

    @classmethod
    def read(cls, path: str, options: ReadOptions) -> "ProblemFiles":
        if path == options.q_path == STANDARD_STREAM:
            raise InputError("standard input can hold the problem or q, but not both")
        main = Source.read(path)
        q_path = options.q_path or q_beside(path)
        paths = (q_path, *map(options.vector_paths.get, ("lb", "ub")))
        return cls(main, *(None if path is None else Source.read(path) for path in paths))

    def parsed(self, options: ReadOptions) -> tuple[AnyProblem, list[str]]:
        """The problem, and a note on each choice made in reading it."""
        reading = Reading.begin(options)
        return parse_problem(self, reading), reading.notes + reading.converter.notes

    @property
    def paths(self) -> list[str]:
        return [source.path for source in vars(self).values() if source is not None]


def q_beside(path: str) -> str | None:
    """The file q<k> beside a file M<k>, if there is one."""
    folder, name = os.path.split(path)
    candidates = [os.path.join(folder, q + name[1:]) for q in "qQ" if name[:1] in ("M", "m")]
    return next(filter(os.path.isfile, candidates), None)


def parse_problem(files: ProblemFiles, reading: Reading) -> AnyProblem:
    with errors_of(files.main.path):
        content = open_content(files.main, reading.options.format, reading, _ARRAY_NAMES)
        try:
            parts = _parse(content, reading)
        except InputError as error:
            if NOT_UTF_8 not in reading.notes:
                raise
            raise InputError(f"{error}; the cause may be that the text is not UTF-8") from None
        if not isinstance(parts, Parts):
            if reading.options.q_path:
                raise InputError("--q belongs to an LCP, but this is an LP or QP")
            if reading.options.matrix_only:
                raise InputError("a matrix or an LCP is needed, but this is an LP or QP")
            reading.notes += parts.remarks
            return parts
        if parts.q is None and content.format in _MAY_LACK_Q and not reading.options.q_path:
            parts = _with_column_as_q(parts, parts.M.height)
        if reading.options.matrix_only:
            return MatrixProblem(parts.M, parts.name)
        if parts.q is not None and reading.options.q_path:
            raise InputError("it holds q already, so --q cannot be used")
        if parts.q is None:
            _require_room_for_q(parts.M, content.format, files.q, reading)
    q = parts.q
    if q is None and files.q is not None:
        q = read_vector(files.q, ("q",), parts.M.height, reading)
        if not reading.options.q_path:
            reading.notes.append(f"q was read from {label(files.q.path)}.")
    for key, sign in (("lb", -1), ("ub", 1)):
        if (value := getattr(reading.options, key)) is not None:
            if source := getattr(files, key):
                value = source.data.decode().split()
            bounds: Any = {key: read_bounds(value, parts.M.height, key, sign, reading.converter)}
            parts = replace(parts, **bounds)
    with errors_of(files.main.path):
        return Problem(
            parts.M, q or [], parts.name, parts.start, parts.covering, parts.lb, parts.ub
        )


def problem_from_json(document: Any, reading: Reading) -> "Parts | QuadraticProgram":
    if not isinstance(document, dict):
        raise InputError('the JSON must be an object with the keys "M" and "q"')
    if "claim" in document and isinstance(document.get("problem"), dict):
        document = document["problem"]  # a certificate holds its problem
    kind = known_fields(document, ("kind",))[0].get("kind", "lcp")
    if not isinstance(kind, str) or kind.strip().lower() not in ("lcp", "qp", "lp"):
        raise InputError('kind must be "qp", "lcp" or absent')
    if kind.strip().lower() == "lcp":
        return parts_from_json(document, reading)
    from .program.qp_json import program_from_json

    return program_from_json(document)


def _parse(content: Content, reading: Reading) -> "Parts | QuadraticProgram":
    if content.arrays is not None:
        return _parts_from_arrays(content.arrays, reading)
    match content.format:
        case "json":
            converter = Converter(only_plain_json=not may_hold_booleans(content.text))
            return problem_from_json(load_json(content.text), replace(reading, converter=converter))
        case "mps":
            from .program.mps import read_mps

            return read_mps(content.text)
        case "siconos":
            return read_siconos(content.text, reading)
        case "lemke":
            return read_von_stengel(content.text, reading)
        case "mtx":
            return Parts(read_matrix_market(content.text, reading))
    return _parts_from_table(
        read_table(content.text, reading, SEPARATORS.get(content.format)), reading
    )


def _parts_from_table(table: Table, reading: Reading) -> Parts:
    parts = Parts(Matrix.from_rows(table.rows, table.width))
    if table.names.count("q") != 1:
        if table.names and table.width == len(table.rows) + 1:
            reading.notes.append(f"The last column, {quoted(table.names[-1])}, was read as q.")
        return parts
    if table.width != len(table.rows) + 1:
        shape = f"{len(table.rows)} by {table.width - 1}"
        raise InputError(f"M must be square, but beside the column q it is {shape}")
    column = table.names.index("q")
    if column != table.width - 1:
        reading.notes.append("q was read from the column of that name, and M from the others.")
    return _with_column_as_q(parts, column)


def _parts_from_arrays(arrays: dict[str, Any], reading: Reading) -> Parts:
    keys = {name: find_key(list(arrays), name) for name in _ARRAY_NAMES}
    if keys["M"] is None and len(arrays) == 1:
        keys = {"M": next(iter(arrays))}
    elif sorted(arrays) == ["arr_0", "arr_1"]:  # numpy.savez(file, M, q)
        keys = {"M": "arr_0", "q": "arr_1"}
    if keys["M"] is None:
        found = ", ".join(map(quoted, list(arrays)[:10])) or "nothing"
        raise InputError(f"nothing in it is named M; it holds {found}")
    values = {name: arrays[key] for name, key in keys.items() if key is not None}
    for name, value in values.items():
        if value is None:
            raise InputError(f"{name} is not an array of numbers")
    M = reading.converter.matrix(values.pop("M"), "M")
    vectors = {name: reading.converter.vector(value, name) for name, value in values.items()}
    return Parts(M, vectors.get("q"), None, vectors.get("start"), vectors.get("covering"))


def _with_column_as_q(parts: Parts, column: int) -> Parts:
    """Take q out of an n by n + 1 matrix. Any other shape stays as it is."""
    A, n = parts.M, parts.M.height
    if A.width != n + 1:
        return parts
    q = [
        mpq(values[columns.index(column)] if column in columns else 0) for columns, values in A.rows
    ]
    others = [j for j in range(n + 1) if j != column]
    return replace(parts, M=A.submatrix(range(n), others), q=q)


def _require_room_for_q(M: Matrix, format: str, q_file: Source | None, reading: Reading) -> None:
    if q_file is not None and M.height == M.width:
        return
    shape = f"{M.height} by {M.width}"
    if q_file is not None:
        cause = f"M must be square when q has its own file, but it is {shape}"
    elif format not in _MAY_LACK_Q:
        cause = "q is missing"
    else:
        cause = f"the matrix is {shape}; it must be n by n + 1 with q as the last column, "
        cause += "or n by n with q in another file (--q FILE)"
    first_row = [str(mpq(value)) for value in M.dense_row(0)[:50]] if M.height else []
    if format in _MAY_LACK_Q[:4] and M.width > 1 and counts_up(first_row):
        cause += "; if the first row is a header, remove it or give the columns names"
    raise InputError(reading.with_notes(cause))


def stated_problem(document: dict[str, Any]) -> AnyProblem:
    """The `problem` of a valid certificate."""
    parts = problem_from_json(document, Reading.begin(ReadOptions()))
    if not isinstance(parts, Parts):
        return parts
    if parts.q is None:
        return MatrixProblem(parts.M, parts.name)
    return Problem(parts.M, parts.q, parts.name, lb=parts.lb, ub=parts.ub)


def with_covering(problem: "AnyProblem", source: Source | None, reading: Reading) -> "AnyProblem":
    if source is None:
        return problem
    if not isinstance(problem, Problem):
        raise InputError("--covering belongs to an LCP, but this is an LP or QP")
    return replace(problem, covering=read_vector(source, ("covering", "d"), problem.n, reading))
