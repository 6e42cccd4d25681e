"""Writing files so that they are whole or absent."""

import os
import re
import signal
import stat
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress

from ..errors import InputError

_PARTIAL_NAME = re.compile(r"\.(.*)\.[0-9a-f]{12}\.partial", re.DOTALL)
_NAME_ROOM = 50  # characters; leaves room for the suffix within 255 bytes


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file in one step, or raise `InputError` and leave it as it was."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe stays one
            with open(path, "wb") as file:
                file.write(data)
        else:
            _replace(os.path.realpath(path), data)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write {os.fspath(path)}: {cause}") from None


def require_writable(path: str, inputs: Iterable[str | None] = ()) -> None:
    """Fail before the work and not after it, and never write over an input."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        raise InputError(f"cannot write {path!r}: it names a folder, not a file")
    if os.path.exists(path) and not os.path.isfile(path):
        return
    if not os.path.isdir(folder):
        raise InputError(f"cannot write {path}: its folder does not exist")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: its folder is not writable")
    for other in inputs:
        if other is not None and _same_file(path, other):
            raise InputError(f"cannot write {path}: that would overwrite {other}")


def remove_partial_files(folder: str, names: Collection[str]) -> None:
    """Remove the hidden files that a killed process left while it wrote any of these names."""
    shortened = {name[:_NAME_ROOM] for name in names}
    with suppress(OSError):
        for entry in os.listdir(folder):
            match = _PARTIAL_NAME.fullmatch(entry)
            if match and match[1] in shortened:
                os.unlink(os.path.join(folder, entry))


def _same_file(path: str, other: str) -> bool:
    try:
        return os.path.samefile(path, other)
    except OSError:
        return os.path.realpath(path) == os.path.realpath(other)


def _replace(path: str, data: bytes) -> None:
    folder, name = os.path.split(path)
    partial = os.path.join(folder, f".{name[:_NAME_ROOM]}.{os.urandom(6).hex()}.partial")
    with _signals_held():
        try:
            with open(partial, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            with suppress(FileNotFoundError):
                os.chmod(partial, stat.S_IMODE(os.stat(path).st_mode))
            os.replace(partial, path)
        except BaseException:
            with suppress(OSError):
                os.unlink(partial)
            raise


@contextmanager
def _signals_held() -> Iterator[None]:
    """Put off the signals that would end the process at once, and so strand the hidden file."""
    received: list[int] = []
    held = []
    with suppress(ValueError):  # only the main thread may set handlers
        for number in (signal.SIGINT, signal.SIGTERM):
            if signal.getsignal(number) == signal.SIG_DFL:
                signal.signal(number, lambda arrived, _: received.append(arrived))
                held.append(number)
    try:
        yield
    finally:
        for number in held:
            signal.signal(number, signal.SIG_DFL)
        if received:
            signal.raise_signal(received[0])
