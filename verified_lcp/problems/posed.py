"""What every kind of problem can say of itself."""

from typing import Literal, Protocol, TypeAlias

Source: TypeAlias = Literal["exact", "decimal", "binary", "mixed"]


class Posed(Protocol):
    @property
    def source(self) -> Source:
        """How the numbers were given."""

    def fields(self) -> dict[str, object]:
        """The keys of the "problem" in a certificate, with exact values. None stands for a missing key."""


def joint_source(*sources: Source) -> Source:
    inexact = set(sources) - {"exact"}
    return "mixed" if len(inexact) > 1 else next(iter(inexact), "exact")
