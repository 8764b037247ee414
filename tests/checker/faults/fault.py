"""The three kinds of faulty certificate."""

from dataclasses import dataclass, field
from pathlib import Path

from tests.checker.build import Json


@dataclass(frozen=True)
class Fault:
    """`check` is the first to fail. Later ones may rely on it, or fail too."""

    check: str
    source: Json | bytes | Path
    problem: Json | None = None
    patches: dict[str, object] = field(default_factory=dict)


class Sole(Fault):
    """No other check fails, though the claim may be true."""


class Lie(Sole):
    """The claim is false, and no other check fails."""
