"""Chains X^(0), ..., X^(k), in which each box holds every solution in the first. See proofs/chains.md."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...arithmetic import Box
from ..claims import Exists, ExistsWitness, Unique
from ..facts import Uniqueness
from ..seal import SEAL, Proved, Witness
from .minmax import NoneInBox
from .narrowing import Complementarity, Narrowing, unchanged

Moves = tuple[Witness, ...]


@dataclass(frozen=True, eq=False)
class Link(Witness):
    k: int
    box: Box


@dataclass(frozen=True, eq=False)
class Chain(Proved):
    """Every solution in `start` lies in `box`, which is X^(k), and `moves` lead to it from `previous`."""

    problem: Complementarity
    start: Box
    box: Box
    k: int = 0
    previous: Chain | None = field(default=None, repr=False)
    moves: Moves = ()
    uniqueness: Witness | None = None

    @staticmethod
    def begin(problem: Complementarity, start: Box) -> Chain:
        if not (len(start) == problem.n and (start.lower <= start.upper).all()):
            raise ValueError("the start is no box for this problem")
        return Chain(SEAL, problem, start, start)

    def within_bounds(self) -> Narrowing | None:
        """Where the next step starts, or None if the last box misses the bounds."""
        inner = self.problem.bounds.clamp_box(self.box)
        return unchanged(self.problem, inner) if self.box.holds(inner) else None

    def _uniqueness_with(self, other: Witness | None) -> Witness | None:
        """A certificate has room for one such witness, and a monotone enclosure rests on its own."""
        if self.uniqueness and other and other is not self.uniqueness:
            raise ValueError("the chain rests on another proof of uniqueness")
        return self.uniqueness or other

    def _require_next(self, step: Narrowing) -> None:
        inner = self.problem.bounds.clamp_box(self.box)
        if not (step.problem is self.problem and step.box.same(inner) and self.box.holds(inner)):
            raise ValueError("the step does not start from the last box")

    def extended(self, step: Narrowing, box: Box, k: int) -> Chain:
        self._require_next(step)
        if not (step.rest and len(box) == len(step.rest) and box.holds(step.rest) and k > self.k):
            raise ValueError("the next box does not hold what the step leaves")
        uniqueness = self._uniqueness_with(step.uniqueness)
        return Chain(SEAL, self.problem, self.start, box, k, self, step.closed(), uniqueness)

    def prefixes(self) -> list[Chain]:
        """The chains that end at X^(0), at X^(1) and so on."""
        found = [self]
        while previous := found[-1].previous:
            found.append(previous)
        return found[::-1]

    def _parts(self) -> tuple[tuple[Link, ...], tuple[Moves, ...]]:
        chains = self.prefixes()
        return tuple(Link(SEAL, c.k, c.box) for c in chains), tuple(c.moves for c in chains[1:])

    def holding(self, found: Exists, only: Uniqueness | None = None) -> ChainExists:
        """A solution in the start box lies in every iterate."""
        proof = found.witness
        if isinstance(found, ChainExists) or not (
            found.problem is self.problem and self.start.holds(found.box)
        ):
            raise ValueError("the solution is not proved to lie in the start box")
        uniqueness, (links, steps) = self._uniqueness_with(proof.uniqueness), self._parts()
        if only and only.covers(self.problem):
            uniqueness = uniqueness or only.witness
        unique: Unique = "global" if uniqueness else found.unique if found.box.holds(self.box) else "unknown"
        witness = ChainWitness(SEAL, proof.existence, proof.trimming, uniqueness, steps)
        return ChainExists(SEAL, self.problem, witness, self.box.width, self.box, unique, None, None, links)

    def emptied(self, step: Narrowing | None) -> ChainExcluded:
        """There is no solution in the start box. A last box that misses the bounds needs no step."""
        if step:
            self._require_next(step)
        if step.rest if step else self.within_bounds():
            raise ValueError("the last step leaves a box")
        (links, steps), last = self._parts(), step.closed() if step else ()
        witness = Emptying(SEAL, (*steps, last), self._uniqueness_with(step.uniqueness if step else None))
        return ChainExcluded(SEAL, self.problem, witness, self.start, links)


@dataclass(frozen=True, eq=False)
class ChainWitness(ExistsWitness):
    steps: tuple[Moves, ...]


@dataclass(frozen=True, eq=False)
class ChainExists(Exists):
    iterates: tuple[Link, ...]


@dataclass(frozen=True, eq=False)
class Emptying(Witness):
    steps: tuple[Moves, ...]
    uniqueness: Witness | None


@dataclass(frozen=True, eq=False)
class ChainExcluded(NoneInBox):
    iterates: tuple[Link, ...]
