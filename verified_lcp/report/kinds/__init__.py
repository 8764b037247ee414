"""What is said about each kind of problem or claim. A new kind is a subclass of `Kind` in a new file here."""

import pkgutil
from collections.abc import Iterator
from functools import cache
from importlib import import_module

from ..facts import Facts
from ..tables import Layout
from .kind import Kind

__all__ = ["Kind", "describe"]


def _family(kind: type[Kind]) -> Iterator[type[Kind]]:
    yield kind
    for child in kind.__subclasses__():
        yield from _family(child)


@cache
def _kinds() -> list[type[Kind]]:
    for module in pkgutil.iter_modules(__path__):
        import_module(f".{module.name}", __name__)
    return sorted(_family(Kind), key=lambda kind: -len(kind.__mro__))


def describe(facts: Facts, layout: Layout) -> Kind:
    """The most derived kind that applies."""
    return next(kind for kind in _kinds() if kind.applies(facts))(facts, layout)
