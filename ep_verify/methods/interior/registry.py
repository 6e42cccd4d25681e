"""Find a method by its name. Each lives in the module of that name, and is imported on demand."""

from importlib import import_module

from .method import Method


def method_named(name: str) -> type[Method]:
    module = import_module(f"{__package__}.{name.replace('-', '_')}")
    method: type[Method] = getattr(module, name.title().replace("-", ""))
    return method
