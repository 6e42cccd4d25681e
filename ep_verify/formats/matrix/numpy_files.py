"""NumPy's `.npy` and `.npz`, and SciPy's sparse `.npz`. Nothing is ever unpickled."""

import io
import math
import warnings
import zipfile
from typing import Any

import numpy as np

from ...errors import InputError
from ...text import abridged, quoted
from .. import limits

_SPARSE_KEYS = {"format", "shape", "data"}
_MAX_ARRAYS = 10_000


def read_numpy(data: bytes, wanted: tuple[str, ...]) -> dict[str, Any]:
    """The arrays by name. Those not `wanted` are None, unless the file has only one or two."""
    try:
        with warnings.catch_warnings(action="ignore"):
            if data.startswith(b"\x93NUMPY"):
                return {"": _array(data, "the array")}
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _arrays(archive, wanted)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # NumPy and zipfile fail in many ways on a damaged file
        raise InputError(f"not a readable NumPy file: {abridged(str(error), 100)}") from None


def _arrays(archive: zipfile.ZipFile, wanted: tuple[str, ...]) -> dict[str, Any]:
    members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
    if not members:
        raise InputError("this zip archive holds no NumPy arrays; save a spreadsheet as CSV")
    limits.require_within(len(members), _MAX_ARRAYS, "arrays")
    names = [member.filename.removesuffix(".npy") for member in members]
    if len(set(names)) < len(names):
        raise InputError("two arrays have the same name")
    sparse = set(names) >= _SPARSE_KEYS and not {"m", "M"} & set(names)
    needed = {
        name: member
        for name, member in zip(names, members)
        if sparse or len(names) <= 2 or name.strip().lower() in map(str.lower, wanted)
    }
    limits.require_size(sum(member.file_size for member in needed.values()), "the unpacked file")
    arrays = {name: _array(_unpacked(archive, m), quoted(name)) for name, m in needed.items()}
    return {"": _sparse_matrix(arrays)} if sparse else dict.fromkeys(names) | arrays


def _unpacked(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError("the archive is compressed in a way that NumPy does not use")
    with archive.open(member) as file:
        return file.read(member.file_size)  # the stated size, whatever the stream holds


def _array(data: bytes, name: str) -> Any:
    file, npy = io.BytesIO(data), np.lib.format
    version = npy.read_magic(file)
    read_header = npy.read_array_header_1_0 if version == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(file)
    if dtype.hasobject:
        raise InputError(
            f"{name} holds pickled Python objects, which are never loaded; "
            "save numbers, or strings such as '1/3'"
        )
    limits.require_within(math.prod(shape), limits.MAX_DENSE_ENTRIES, "dense entries", name)
    if math.prod(shape) * dtype.itemsize > len(data) - file.tell():
        raise InputError(f"{name} is cut short")
    file.seek(0)
    return npy.read_array(file, allow_pickle=False)


def _sparse_matrix(arrays: dict[str, Any]) -> Any:
    from scipy import sparse

    height, width = map(int, arrays["shape"])
    limits.require_shape(height, width, "the matrix", arrays["data"].size)
    stored = io.BytesIO()
    np.savez(stored, **arrays)
    stored.seek(0)
    matrix = sparse.load_npz(stored)
    if matrix.format in ("csr", "csc", "bsr"):
        require_sound(matrix)
    return matrix


def require_sound(matrix: Any) -> None:
    """SciPy's compiled code trusts the indices of a compressed matrix."""
    if (np.diff(matrix.indptr) < 0).any():
        raise InputError("the index pointers of a sparse matrix fall")
    matrix.check_format(full_check=True)
