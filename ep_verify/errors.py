"""The exceptions that leave the package."""


class EpVerifyError(Exception):
    """The root of every exception that epverify raises."""


class InputError(EpVerifyError, ValueError):
    """A file, an array or an option cannot be used. The message names the place and the cause."""


class LimitReached(EpVerifyError):
    """The run ended with no certificate: at the time limit, or on a ray that proves nothing."""


class OutOfTime(LimitReached):
    """The time limit, as opposed to a limit on size."""

    def __init__(self, seconds: float, detail: str = "") -> None:
        self.seconds, self.detail = seconds, detail
        super().__init__(seconds, detail)

    def __str__(self) -> str:
        cause = f"no certificate within the time limit of {self.seconds:g} s"
        return f"{cause}: {self.detail}" if self.detail else cause


class OutOfMemory(LimitReached):
    def __str__(self) -> str:
        return "there is not enough memory"


class InternalError(EpVerifyError):
    """The solver broke one of its own guarantees. No certificate was produced."""
