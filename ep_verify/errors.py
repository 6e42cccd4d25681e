"""The exceptions that leave the package."""


class EpVerifyError(Exception):
    """The root of every exception that epverify raises."""


class InputError(EpVerifyError, ValueError):
    """A file, an array or an option cannot be used. The message names the place and the cause."""


class LimitReached(EpVerifyError):
    """The run ended with no certificate: at the time limit, or on a ray that proves nothing."""


class InternalError(EpVerifyError):
    """The solver broke one of its own guarantees. No certificate was produced."""
