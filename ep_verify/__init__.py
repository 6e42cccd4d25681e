"""Exact solver and certificate checker for linear complementarity problems.

Each name loads on first use, so that `ep_verify.checker` needs only the standard library.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._version import VERSION as __version__  # noqa: F401
    from .api import Progress, solve
    from .checking import CheckResult, check
    from .errors import EpVerifyError, InputError, InternalError, LimitReached
    from .qp.api import QpResult, solve_qp
    from .result import Outcome, Result

__all__ = [
    "CheckResult",
    "EpVerifyError",
    "InputError",
    "InternalError",
    "LimitReached",
    "Outcome",
    "Progress",
    "QpResult",
    "Result",
    "check",
    "solve",
    "solve_qp",
]

_MODULES = {
    "api": ("Progress", "solve"),
    "checking": ("CheckResult", "check"),
    "errors": ("EpVerifyError", "InputError", "InternalError", "LimitReached"),
    "qp.api": ("QpResult", "solve_qp"),
    "result": ("Outcome", "Result"),
}


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def _load(name: str) -> Any:
    if name == "__version__":
        return import_module("._version", __name__).VERSION
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


if not TYPE_CHECKING:  # hidden, or a type checker would accept every misspelt name
    __getattr__ = _load
