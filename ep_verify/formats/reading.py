"""What every reader is given, beside the content of its file."""

from dataclasses import dataclass, field

from .arrays import Converter
from .options import ReadOptions


@dataclass
class Reading:
    options: ReadOptions
    converter: Converter
    notes: list[str] = field(default_factory=list)  # each choice that the user should hear of

    @classmethod
    def begin(cls, options: ReadOptions) -> "Reading":
        return cls(options, Converter(options.floats))
