"""Enclosures of the variables and the quantities along a path, from the parts that the checker proves."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from .. import checker
from ..checker.claims.paths import hull
from ..checker.exact.series import Series
from ..checker.exact.vectors import Box
from ..checker.reading.formulas import Node
from ..checker.rules.parts import Part
from ..checker.rules.paths import Path
from ..checker.rules.trends import cut_up, position_in

Interval = tuple[Fraction, Fraction]
_STRIPS = 128  # across the whole range, besides those that parts and cuts add


class Strip(NamedTuple):
    """For each t in `range`, the value is within `error` of the line through the two `ends`."""

    range: Interval
    ends: tuple[Fraction, Fraction]
    error: Fraction

    def at(self, t: Fraction) -> Interval:
        """The two edges, which may be drawn on beyond the range."""
        (a, b), (first, last) = self.range, self.ends
        if a == b:
            return min(first, last) - self.error, max(first, last) + self.error
        middle = first + (last - first) * (t - a) / (b - a)
        return middle - self.error, middle + self.error


def _strip(ends: Interval, series: Series) -> Strip:
    corners, error = series.corners(1)
    return Strip(ends, (corners[0], corners[1]), error)


class Curves:
    """`prove` is called only on demand: for a certificate it takes as long as the check."""

    def __init__(self, prove: Callable[[], Path], formula: Callable[[str], list[Node]]) -> None:
        self._prove, self._formula = prove, formula

    @cached_property
    def _path(self) -> Path:
        return self._prove()

    def hull(self) -> Box:
        """A box that holds x(t) wherever it is claimed."""
        return hull(self._path)

    def lists_every_breakpoint(self) -> bool:
        return self._path.lists_every_breakpoint()

    def _stretches(self, cuts: list[Fraction]) -> Iterator[tuple[Part, Interval]]:
        ((lo, hi),) = self._path.whole
        for part in self._path.solved:
            for ((a, b),) in cut_up(part, cuts):
                count = ceil(_STRIPS * (b - a) / (hi - lo)) if a < b else 1
                points = (a + (b - a) * k / count for k in range(count + 1))
                yield from ((part, ends) for ends in pairwise(points))

    def of_variable(self, j: int) -> Iterator[Strip]:
        for part, ends in self._stretches([]):
            yield _strip(ends, part.x[j].at(position_in(part, ends, self._path.ring)))

    def of_quantity(self, name: str, cuts: list[Fraction], claimed: Interval) -> Iterator[Strip]:
        """`cuts` are the witness's. The `claimed` range stands in where a formula cannot be enclosed."""
        quantity = self._path.quantity(self._formula(name))
        for part, ends in self._stretches(cuts):
            try:
                yield _strip(ends, quantity.value(part, [ends]))
            except checker.Rejected:
                yield _strip(ends, self._path.ring.constant(claimed))
