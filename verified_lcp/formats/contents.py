"""What every reader is asked for, and what it hands back."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from ..arithmetic import Matrix
from ..arithmetic.scalars import shown
from ..base.errors import InputError
from ..problems.lcp import Problem
from .numerals import Numerals

AnyProblem: TypeAlias = Problem
"""Every kind of problem that a file can hold."""

PARTS = ("M", "q", "lower", "upper", "M_radius", "q_radius")
GUESSES = ("x", "guess", "z", "solution")
# Names that cannot change the problem. Any other is refused, since "uper" would.
_HARMLESS = re.compile(
    "name|labels|title|description|[_$]?comments?|notes?|remarks?|source|authors?|date|licen[cs]e|references?|url|doi"
    "|tags|version|[$]schema|meta|metadata|x|guess|z|w|solution|n|ans",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Request:
    """What the file is expected to hold. Only a reader in doubt about a header looks at the shape."""

    role: Literal["problem", "matrix", "q", "guess"]
    numerals: Numerals
    length: int | None = None
    format: str | None = None
    name: str = ""
    extension: str = ""

    @property
    def wants_vector(self) -> bool:
        return self.role in ("q", "guess")

    def chosen(self, names: Iterable[str], lone_allowed: bool = True) -> dict[str, str]:
        """For a file of named arrays: which name holds each part. A vector's part is always "q"."""
        names = list(names)
        unknown = [name for name in names if name not in PARTS and not _HARMLESS.fullmatch(name)]
        listed = ", ".join(map(shown, names[:8])) or "nothing"
        if self.wants_vector:
            guesses = [name for name in names if name in GUESSES]
            if self.role == "guess" and len(guesses) == 1:
                return {"q": guesses[0]}
            found = guesses + [name for name in names if name in PARTS]
            if len(found) == 1 and found[0] in ("q", *GUESSES) and not (unknown and self.role == "q"):
                return {"q": found[0]}
            if lone_allowed and not found and len(unknown) == 1:
                return {"q": unknown[0]}
            raise InputError(
                f"it should hold one vector, named x, guess, z, solution or q, but it holds {listed}"
            )
        parts = {name: name for name in names if name in PARTS}
        if lone_allowed and not parts and len(unknown) == 1:
            return {"lone": unknown[0]}
        if unknown:
            raise InputError(f"unknown name {shown(unknown[0])}; a problem's parts are {', '.join(PARTS)}")
        if "M" not in parts:
            raise InputError(f"M is missing; it holds {listed}")
        return parts


@dataclass
class Contents:
    """Parts by name, in forms that Problem takes, or one unnamed Matrix as the part "lone"."""

    parts: dict[str, Any] = field(default_factory=dict)
    name: str | None = None
    labels: list[str] | None = None

    @staticmethod
    def lone(matrix: Matrix) -> "Contents":
        return Contents({"lone": matrix})
