"""The function phi of an algebraic equivalent transformation of the central path."""

from .transformation import BUILT_IN, Kind, Transformation

__all__ = ["Kind", "Transformation", "require_readable", "transformation"]


def transformation(text: str, kind: Kind) -> Transformation:
    """The papers' own choices are written out; any other phi goes through sympy."""
    if built_in := BUILT_IN.get((kind, "".join(text.split()).replace("**", "^"))):
        return built_in
    from .derivation import derived

    return derived(text, kind)


def require_readable(text: str) -> None:
    """Refuse text that is no function for either type of transformation."""
    from .grammar import parse

    parse(text)
