"""The keys of a JSON object or the names in an archive, in whatever letter case."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError
from ..text import quoted


def known_fields(
    document: Mapping[str, Any], keys: tuple[str, ...]
) -> tuple[dict[str, Any], list[str]]:
    """The values of `keys`, and the other keys."""
    spellings = {key.lower(): key for key in keys}
    fields: dict[str, Any] = {}
    unknown = []
    for written, value in document.items():
        key = spellings.get(str(written).strip().lower())
        if key is None:
            unknown.append(str(written))
        elif key in fields:
            raise InputError(f"the key {quoted(key)} is repeated, in another letter case")
        else:
            fields[key] = value
    return fields, unknown


def only_known_fields(value: Any, keys: tuple[str, ...], subject: str) -> dict[str, Any]:
    """For an object in which an unknown key could be a lost part."""
    if not isinstance(value, dict):
        raise InputError(f"{subject} must be an object with the keys {', '.join(keys)}")
    fields, unknown = known_fields(value, keys)
    for key in unknown:
        raise InputError(f"{subject} has no key {quoted(key)}; its keys are {', '.join(keys)}")
    return fields
