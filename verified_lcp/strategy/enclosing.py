"""From one guess to a tight proved box: which rule is tried, and when precision is raised."""

from dataclasses import dataclass

import numpy as np

from ..arithmetic import Box, Vector
from ..base.clock import Clock
from ..proof.facts import Existence, Uniqueness
from ..proof.rules.minmax import Contraction
from ..proof.rules.model import linear_model
from ..proof.rules.monotone import Monotone, nearby_solution
from ..proof.rules.point import Point, exact_point
from ..proof.rules.preconditioned import Preconditioner
from ..search.algebra.linear import seems_singular
from ..search.algebra.refine import Refiner, exact_candidates
from ..search.scaled import Guess, Scaled
from ..search.witnesses.inflation import INVERSE_UP_TO, preconditioner, radius_floor, strict_box
from ..search.witnesses.weights import fitted_minmax_box, minmax_box
from .goal import DOUBLE_BITS, Goal, is_adequate, is_sharp, rounded

# The sizes of free block at which an exact solve takes a moment, seconds and minutes.
_QUICK_SOLVE, _BEARABLE_SOLVE, LONGEST_SOLVE = 120, 600, 2000
# Bits beyond the goal. They pay for the condition number, and for small entries next to large ones.
_GUARD_BITS = (56, 200, 1100)


@dataclass(frozen=True)
class Enclosed:
    existence: Existence
    box: Box


def exactly(point: Point) -> Enclosed | None:
    existence = exact_point(point)
    return Enclosed(existence, existence.enclosure) if existence else None


class Encloser:
    """`best` is the narrowest box so far, for when none meets the goal. `misled` says that a guess failed."""

    def __init__(self, scaled: Scaled, goal: Goal, uniqueness: Uniqueness | None, clock: Clock) -> None:
        self.scaled, self.goal, self.uniqueness, self.clock = scaled, goal, uniqueness, clock
        self.best: Enclosed | None = None
        self.misled = False
        self._rule: Preconditioner | None = None

    def enclose(self, guess: Guess, near: Vector | None = None) -> Enclosed | None:
        """Prove a box that meets the goal, or return None if the guess seems wrong."""
        goal, bounds = self.goal, self.scaled.problem.bounds
        solved: Guess | None = None
        # Refinement on a singular block would lead away from `near`.
        given = near is not None and len(guess.free) <= _BEARABLE_SOLVE
        singular = given and seems_singular(self.scaled.block(guess.free))
        if singular and (point := self._solve(solved := guess, near)):
            return point
        refiner, adequate = Refiner(self.scaled, guess, self.clock), None
        for round_number, guard in enumerate(_GUARD_BITS):
            bits = goal.bits_for(refiner.point.x)
            accuracy = max(bits, DOUBLE_BITS) + guard
            if not refiner.refine(accuracy):
                break
            # Only the preconditioned rule needs a box as wide as the last place, and may need it finer.
            fine = bits if self.uniqueness or not round_number else max(bits, DOUBLE_BITS) + guard // 4
            if goal.width != 0 and (existence := self._box_rule(refiner, fine)):
                found = Enclosed(existence, rounded(existence.enclosure, fine, bounds))
                self.best = found if self.best is None or found.box.width < self.best.box.width else self.best
                if goal.met_by(found.box) and is_sharp(existence.enclosure, bits, bounds):
                    return found
                if goal.met_by(found.box) and is_adequate(existence.enclosure, bits):
                    adequate = found
            if not refiner.settled:
                break
            if point := exactly(refiner.snapped(accuracy - 40)):
                return point
            if solved is not refiner.guess and (len(refiner.guess.free) <= _QUICK_SOLVE or goal.width == 0):
                if point := self._solve(solved := refiner.guess, near):
                    return point
            elif adequate and round_number:
                break
        limit = _BEARABLE_SOLVE if adequate else LONGEST_SOLVE
        last = refiner.guess if refiner.settled else guess
        worthwhile = refiner.settled or guess.credible or len(last.free) <= _QUICK_SOLVE
        if (
            last is not solved
            and worthwhile
            and len(last.free) <= limit
            and (point := self._solve(last, near))
        ):
            return point
        self.misled |= near is None and guess.solver is not None
        # A small problem can still be pivoted to its exact solution.
        return adequate if self.scaled.n > _QUICK_SOLVE else None

    def _solve(self, guess: Guess, near: Vector | None) -> Enclosed | None:
        self.clock.begin("exact solves")
        if len(guess.free) > LONGEST_SOLVE:
            return None
        return next(filter(None, map(exactly, exact_candidates(self.scaled, guess, near))), None)

    def _box_rule(self, refiner: Refiner, bits: int) -> Existence | None:
        point, free = refiner.within_bounds(), refiner.guess.free
        if isinstance(self.uniqueness, Contraction):
            return minmax_box(point, self.uniqueness)
        if isinstance(self.uniqueness, Monotone):
            return nearby_solution(point, self.uniqueness)
        if not refiner.settled:
            return None
        scaled, none = self.scaled, np.empty(0, np.int64)
        # The free block may be an H-matrix although M is not, which spares us a dense inverse.
        found = fitted_minmax_box(scaled, point) if scaled.is_sparse and len(free) > _BEARABLE_SOLVE else None
        if found or len(free) > INVERSE_UP_TO:
            return found
        if self._rule is None or not np.array_equal(self._rule.free, free):
            C = preconditioner(scaled.problem.M, free, none, (scaled.rows, scaled.columns), DOUBLE_BITS)
            if C is None:
                return None
            self._rule = Preconditioner(C, free, none)
        floor = radius_floor(point.x, free, scaled.columns, bits)
        return strict_box(lambda radius: linear_model(point, radius), point.x, self._rule, floor)
