"""`ep_verify.check`."""

import json
import os
import re
from typing import Any

from ..certify.judge import CheckResult, judge
from ..certify.wanted import Wanted
from ..errors import InputError
from ..formats.source import errors_of, read_bytes
from .certified import Certified


def check(
    certificate: str | os.PathLike[str] | dict[str, Any] | Certified,
    *,
    problem: str | os.PathLike[str] | tuple[Any, Any] | None = None,
    floats: str = "binary",
    require_polynomial_size: bool = False,
    kappa: Any = None,
) -> CheckResult:
    """Check a certificate afresh: a path, a parsed certificate, or the result of a solve.

    With `problem`, a path or a pair (M, q), the certificate must also be about that problem;
    for a matrix alone, q may be None. `floats` is as in `solve`. With `kappa`, a `not-p-star-kappa`
    certificate must have that `kappa_bound`. An invalid certificate gives a false result.
    `InputError` means that something could not be read at all.
    """
    wanted = None if problem is None else _problem(problem, floats)
    demands = wanted, require_polynomial_size, kappa_from(kappa)
    if isinstance(certificate, str) and re.match(r'\s*\{\s*"', certificate):
        raise InputError("check takes a path, not the text of a certificate; pass json.loads(text)")
    if isinstance(certificate, str | os.PathLike):
        with errors_of(os.fspath(certificate)):
            return judge(read_bytes(os.fspath(certificate)), *demands)
    if isinstance(certificate, dict):
        try:
            data = json.dumps(certificate).encode()
        except (TypeError, ValueError, RecursionError) as error:
            return CheckResult(False, f"it cannot be written as JSON: {error}")
    elif isinstance(certificate, Certified):
        data = certificate._data
    else:
        kind = type(certificate).__name__
        raise InputError(f"check takes a path, a dict or a result, not {kind}")
    return judge(data, *demands)


def kappa_from(given: Any) -> Any:
    """The a priori bound, read as `solve` reads it. Without one, no arithmetic is loaded."""
    if given is None:
        return None
    from .options import settings_from

    return settings_from(kappa=given).kappa


def _problem(given: Any, floats: str) -> Wanted:
    from ..formats import ReadOptions
    from ..formats.lcp.from_values import lcp_from, matrix_from
    from ..formats.matrix.arrays import Converter

    if isinstance(given, str | os.PathLike):
        return Wanted.read(given, ReadOptions(floats=floats), [])
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError("problem must be a path or a pair (M, q)")
    if given[1] is None:
        return Wanted(matrix_from(given[0], Converter(floats)), "q is None, as for a matrix alone")
    return Wanted(lcp_from(given[0], given[1], Converter(floats)))
