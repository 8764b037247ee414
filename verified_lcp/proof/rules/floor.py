"""A lower bound on a program that need not be convex, by a tree on its KKT conditions. See proofs/qp.md."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ...arithmetic import Matrix, Vector
from ...problems.bounds import Bounds
from ...problems.program import Program
from ..seal import SEAL, Proved, Witness
from .point import BETWEEN, ON_LOWER, ON_UPPER
from .tree import Region, Steps, Tree


@dataclass(frozen=True, eq=False)
class FloorWitness(Witness):
    tree: Steps
    bounded: tuple[Vector, ...] | None


@dataclass(frozen=True, eq=False)
class Floor(Proved):
    """The objective is at least `value` at every feasible point."""

    program: Program
    value: Fraction
    witness: FloorWitness


class FloorTree(Tree):
    """Each region that it closes holds no extreme minimiser below `floor`, which may only be lowered."""

    def __init__(self, program: Program, floor: Fraction) -> None:
        super().__init__(program.kkt)
        self.program, self._floor = program, floor
        self.costs = Vector.joined([program.c, -program.inequalities[1]])

    @property
    def floor(self) -> Fraction:
        return self._floor

    def lower_to(self, floor: Fraction) -> None:
        self._floor = min(self._floor, floor)

    def close_by_floor(self, region: Region, y: Vector) -> bool:
        """At a KKT point z, twice the objective is z'w + costs'z; and (y + z)'w >= 0 in this region."""
        problem, spans, bounds = self.problem, region.spans, self.problem.bounds
        if len(y) != problem.n:
            return False
        below, above = (y + bounds.lower < 0), (y + bounds.upper > 0)
        if (below & (spans.first == ON_LOWER) | above & (spans.last == ON_UPPER)).any():
            return False
        if (peaks := self._peaks(spans, self._transposed @ y - self.costs)) is None:
            return False
        largest = (peaks + y * problem.q).sum() + 2 * (self._floor - self.program.constant)
        return largest <= 0 and self._close(region, ("above", y))

    def close_by_edge(self, region: Region, direction: Vector) -> bool:
        """x can move both ways along the direction, and the objective does not curve upward on it."""
        spans, n = region.spans, self.program.n
        if len(direction) != self.problem.n:
            return False
        moved, change = ~direction.equals(0), self.problem.M @ direction
        inside = (spans.first == BETWEEN) & (spans.last == BETWEEN) & (np.arange(len(moved)) < n)
        slack = (spans.last == ON_LOWER) | change.equals(0)
        free = moved.any() and inside[moved].all() and slack[n:].all()
        return bool(free) and (direction * change).sum() <= 0 and self._close(region, ("edge", direction))

    def finished(self) -> Steps | None:
        steps = self.steps()
        known = steps and all(step[0] in ("split", "combine", "above", "edge") for step in steps)
        return steps if known else None


def missing_bounds(program: Program) -> list[tuple[int, int]]:
    """Each variable and sign s for which s x_j has no upper bound of its own."""
    sides = (-1, program.x_bounds.has_lower), (1, program.x_bounds.has_upper)
    return [(j, sign) for sign, present in sides for j in np.flatnonzero(~present).tolist()]


def bounds_variable(program: Program, j: int, sign: int, y: Vector) -> bool:
    """Whether the sum of the sides with these multiples gives sign × x_j an upper bound."""
    G, n = program.inequalities[0], program.n
    if len(y) != G.shape[0] or ((y < 0) & program.kkt.bounds.has_lower[n:]).any():
        return False
    g, on_x = G.transposed() @ y - Vector.full(1, sign).spread(np.array([j]), n), program.x_bounds
    return not ((g > 0) & ~on_x.has_lower | (g < 0) & ~on_x.has_upper).any()


def floor_of_bounded(tree: FloorTree, bounded: Sequence[Vector]) -> Floor | None:
    program, steps = tree.program, tree.finished()
    missing = missing_bounds(program)
    if steps is None or len(bounded) != len(missing):
        return None
    if not all(bounds_variable(program, *side, y) for side, y in zip(missing, bounded, strict=True)):
        return None
    return Floor(SEAL, program, tree.floor, FloorWitness(SEAL, steps, tuple(bounded)))


def origin_and_signs(program: Program) -> tuple[Vector, Vector]:
    """A bound of each variable, or 0; and the direction in which it can leave that, or 0 for both."""
    on_x = program.x_bounds
    signs = np.where(on_x.has_lower, 1, -on_x.has_upper.astype(np.int64))
    return on_x.upper.replaced(on_x.has_lower, on_x.lower), Vector(signs.astype(object))


def _cone_program(program: Program, floor: Fraction) -> Program:
    """A bounded program in (v, τ), whose objective is τ² (φ(origin + v / τ) - floor)."""
    n, on_x, (G, h), (origin, signs) = (
        program.n,
        program.x_bounds,
        program.inequalities,
        origin_and_signs(program),
    )

    def column(entries: Vector) -> Matrix:
        return Matrix((len(entries), 1), entries)

    p, corner = column(program.P @ origin + program.c), Vector.full(1, 2 * (program.value_at(origin) - floor))
    P = Matrix.from_blocks([[program.P, p], [p.transposed(), column(corner)]])
    boxed, one = np.flatnonzero(on_x.has_lower & on_x.has_upper), Vector.full(1, 1)
    units = Matrix.from_diagonal(Vector.full(n, 1)).block(boxed, np.arange(n))
    sides, widths = [G, column(G @ origin - h)], [units, column((on_x.lower - on_x.upper)[boxed])]
    A = Matrix.from_blocks([sides, widths, [Matrix((1, n), signs), column(one)]])
    m = A.shape[0]
    equal = np.pad(~program.kkt.bounds.has_lower[n:], (0, len(boxed) + 1))
    rows = Bounds(Vector.full(m), equal, one.spread(np.array([m - 1]), m), np.ones(m, bool))
    signs = Vector.joined([signs, one])
    reach = Vector.full(n + 1).replaced(signs.equals(0), 1)
    return Program(
        P, Vector.full(n + 1), A, rows, Bounds(-reach, signs >= 0, reach, signs <= 0), program.source
    )


class ConeTree(FloorTree):
    """For a feasible set that may be unbounded: a floor tree for its cone program and 0."""

    def __init__(self, program: Program, floor: Fraction) -> None:
        super().__init__(_cone_program(program, floor), Fraction(0))
        self._about = program, floor

    def proved(self) -> Floor | None:
        steps = self.finished()
        return (
            Floor(SEAL, *self._about, FloorWitness(SEAL, steps, None)) if steps and not self.floor else None
        )
