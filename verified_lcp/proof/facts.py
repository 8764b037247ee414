"""What the rules prove. Each fact carries the witness that lets the checker prove it again."""

from dataclasses import dataclass
from typing import Any

from ..arithmetic import Box
from ..problems.bounds import Bounds

Witness = dict[str, Any]


@dataclass(frozen=True)
class Existence:
    """A solution lies in `enclosure`.

    If `isolating` is given, just one point of it has f = 0 in the directions in which it is not flat.
    If `trimming` is given, `witness` proves the wider box that it starts from.
    """

    enclosure: Box
    witness: Witness
    isolating: Box | None = None
    trimming: Witness | None = None

    def unique_in(self, box: Box, bounds: Bounds) -> bool:
        """Whether `box` is proved to hold no second solution. On a bound there could be one with f != 0."""
        if self.isolating is None or not self.isolating.holds(box):
            return False
        touching = bounds.at_or_below_lower(box.lower) | bounds.at_or_above_upper(box.upper)
        return not touching[self.witness["free"]].any()


@dataclass(frozen=True)
class Uniqueness:
    """The problem has at most one solution."""

    witness: Witness
