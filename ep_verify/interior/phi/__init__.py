"""The function phi of an algebraic equivalent transformation of the central path."""

from .transformation import BUILT_IN, Kind, Transformation

__all__ = ["Kind", "Transformation", "transformation"]


def transformation(text: str, kind: Kind) -> Transformation:
    """The papers' own choices are written out; any other phi goes through sympy."""
    if built_in := BUILT_IN.get((kind, "".join(text.split()).replace("**", "^"))):
        return built_in
    from .derivation import derived

    return derived(text, kind)
