"""The order in which guesses and rules are tried on a problem with exact data."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ..api.results import Result, undecided
from ..arithmetic import Box, Vector
from ..base.clock import Clock, OutOfTime
from ..problems.lcp import Problem
from ..proof import claims
from ..proof.facts import Uniqueness
from ..proof.rules.census import Census
from ..proof.rules.point import BETWEEN, ON_LOWER, ON_UPPER, Point
from ..proof.rules.tree import Tree, open_spans
from ..search.algebra.refine import exact_candidates
from ..search.guesses.sources import (
    PIVOTING_UP_TO,
    active_set_guesses,
    descent_guesses,
    interior_guesses,
    pivoting_guesses,
    precise_guesses,
    suits_interior_point,
)
from ..search.scaled import FREE, LOWER, UPPER, Guess, Ray, Scaled
from ..search.trees.branching import BRANCHING_UP_TO, Branching
from ..search.trees.farkas import combinations_along, suggested_combinations
from ..search.trees.parts import independent_parts, replayed, restricted
from ..search.witnesses.cholesky import find_monotone
from ..search.witnesses.weights import find_contraction
from .enclosing import LONGEST_SOLVE, Enclosed, Encloser, exactly
from .goal import Goal

Steps = list[tuple[Any, ...]]
_WHOLE_UP_TO = 12  # Splitting so small a problem saves nothing.
_ROUNDED = (
    " What solves this problem in doubles does not solve it exactly. If M is meant to be singular, rounding "
    "may have spoilt it: form it in integers or fractions, or add a small multiple of the identity."
)


def find_uniqueness(scaled: Scaled, clock: Clock) -> Uniqueness | None:
    """A property of M alone that leaves room for one solution only."""
    problem = scaled.problem
    return find_contraction(scaled) or find_monotone(
        problem.M, problem.M_radius, clock, tight=problem.uncertain
    )


def refute_at_once(scaled: Scaled, clock: Clock, ray: Ray | None = None) -> Steps | None:
    """A tree of one step, for a problem that is infeasible even without complementarity."""
    clock.begin("a search for a Farkas vector")
    tree = Tree(scaled.problem)
    spans = open_spans(tree.root)
    suggestions = combinations_along(scaled, ray) if ray else suggested_combinations(scaled, spans, clock)
    return tree.steps() if any(tree.close_by_combination(tree.root, y) for y in suggestions) else None


def _cheap_budget(n: int) -> int:
    """How many nodes a search may take that the user did not ask for."""
    return 10_000 if n <= 8 else 1500 if n <= 16 else 200 if n <= 60 else 0


class Prover:
    """One run. If `thorough` is false it stops at the first solution, and asks nothing about others."""

    def __init__(
        self, problem: Problem, goal: Goal, guess: Vector | None, clock: Clock, *, thorough: bool = True
    ) -> None:
        self.problem, self.goal, self.guess, self.clock, self.thorough = problem, goal, guess, clock, thorough
        self.scaled = Scaled(problem)
        self.encloser = Encloser(self.scaled, goal, None, clock)
        self.found: Enclosed | None = None

    def run(self, *, seek_uniqueness: bool = True) -> Result:
        try:
            outcome = self._decide(seek_uniqueness=seek_uniqueness)
            if isinstance(outcome, list):
                return claims.no_solution(self.problem, outcome)
            self.found = outcome
            if outcome and self.thorough and not self.encloser.uniqueness:
                self._look_for_others(outcome)
            reason = (
                f"The problem is too large for the methods that are left: pivoting takes up to "
                f"{PIVOTING_UP_TO:,} variables, an exact solve {LONGEST_SOLVE:,} and branching "
                f"{BRANCHING_UP_TO:,}. Tried: {', '.join(self.clock.tried)}. Remove redundant constraints"
            )
        except OutOfTime:
            reason = self.clock.explain_timeout()
        if (found := self.found or self.encloser.best) is None:
            advice = _ROUNDED if self.encloser.misled and self.problem.source != "exact" else ""
            return undecided(self.problem, f"{reason}, or pass another solver's answer as the guess.{advice}")
        note = "" if self.found else f"The box is wider than was aimed for. {reason}."
        return claims.exists(
            self.problem, found.existence, found.box, self.encloser.uniqueness, self.guess, note
        )

    def _decide(self, *, seek_uniqueness: bool) -> Enclosed | Steps | None:
        self.clock.tick()
        if seek_uniqueness:
            self.encloser.uniqueness = find_uniqueness(self.scaled, self.clock)
        return next(filter(None, self._attempts()), None)

    def _follow(self, lead: Guess | Ray) -> Enclosed | Steps | None:
        if isinstance(lead, Ray):
            return refute_at_once(self.scaled, self.clock, lead)
        return self.encloser.enclose(lead)

    def _attempts(self) -> Iterator[Enclosed | Steps | None]:
        scaled, clock, follow, start = self.scaled, self.clock, self._follow, None
        if self.guess is not None:
            clock.begin("the given guess")
            point = Point.at(self.problem, self.guess)
            yield exactly(point)
            x = np.nan_to_num(scaled.from_exact(self.guess))
            states = scaled.states_at(x, point.w.approximate(scaled.rows))
            start = Guess(states, x, credible=int((states == FREE).sum()) <= 600)
            if not self.encloser.uniqueness:
                # Active-set steps could lead away from the solution that the user means.
                yield self.encloser.enclose(replace(start), self.guess)
        yield from map(follow, active_set_guesses(scaled, start, clock))
        solvable, interior = self.encloser.uniqueness is not None, suits_interior_point(scaled)
        if interior:
            yield from map(follow, interior_guesses(scaled, clock, regular=solvable))
        if interior and not solvable:
            yield refute_at_once(scaled, clock)
        if not solvable:
            yield self._part_by_part()
            yield from map(follow, descent_guesses(scaled, clock))
        yield from map(follow, pivoting_guesses(scaled, start, range(1), clock))
        if scaled.n > 40 and not (interior or solvable):
            yield refute_at_once(scaled, clock)
        yield from self._exhaustive_attempts(solvable)

    def _part_by_part(self) -> Enclosed | Steps | None:
        problem, scaled, values = self.problem, self.scaled, []
        if scaled.n <= _WHOLE_UP_TO or len(parts := independent_parts(scaled)) == 1:
            return None
        self.clock.begin("each independent part")
        for part in parts:
            guess = None if self.guess is None else self.guess[part]
            prover = Prover(restricted(problem, part), Goal(), guess, self.clock)
            outcome = prover._decide(seek_uniqueness=len(part) > _WHOLE_UP_TO)
            if not isinstance(outcome, Enclosed):
                return outcome and replayed(problem, part, outcome)
            values.append(outcome.box.midpoint().reduced())
        x = Vector.joined(values)[np.argsort(np.concatenate(parts))]
        return exactly(Point.at(problem, x)) or self.encloser.enclose(scaled.guess_in(Box(x, x)), x)

    def _exhaustive_attempts(self, solvable: bool) -> Iterator[Enclosed | Steps | None]:
        """Branch, and between its turns try more bits and other paths, which may hit a solution sooner."""
        scaled, clock, follow = self.scaled, self.clock, self._follow
        if scaled.n > PIVOTING_UP_TO:
            return
        # With one solution assured, a path is sure to reach it once it has bits enough.
        for effort in range(5 if solvable else 0):
            yield from map(follow, precise_guesses(scaled, effort, clock))
        search = Branching(scaled, clock) if scaled.n <= BRANCHING_UP_TO else None
        for turn in itertools.count():
            if search and not search.finished:
                yield from map(exactly, search.explore(120 + 80 * turn))
                if search.finished:
                    yield search.census().steps
            yield from map(follow, pivoting_guesses(scaled, None, range(4 * turn + 1, 4 * turn + 5), clock))
            if not solvable and (turn + 1).bit_count() == 1 and turn > 0:
                yield from map(follow, precise_guesses(scaled, (turn.bit_length() - 1) // 2, clock))

    def _look_for_others(self, found: Enclosed) -> None:
        """Prove uniqueness by a short search; or, if it finds a solution nearer to the guess, take that."""
        if not (budget := _cheap_budget(self.problem.n)):
            return
        search, guess = Branching(self.scaled, self.clock, exact_up_to=16), self.guess
        error = None if guess is None else found.box.nearest_to(guess)
        compare = guess is not None and error is not None and error * 2**40 > abs(guess).max()
        first: Point | None = None
        for point in search.explore(budget):
            first = first or point
            elsewhere = not found.box.holds(Box(point.x, point.x)) or not point.x.equals(first.x).all()
            if elsewhere and not compare:
                return
        census = search.census()
        if census.steps is not None and len(census.points) == 1 and not census.pieces:
            witness = {"rule": "tree", "solution": census.points[0].x.reduced(), "tree": census.steps}
            self.encloser.uniqueness = Uniqueness(witness)
        elif guess is not None and compare:
            options = filter(None, map(exactly, self._points_near(guess, census)))
            self.found = min([found, *options], key=lambda option: option.box.nearest_to(guess))

    def _points_near(self, guess: Vector, census: Census) -> Iterator[Point]:
        yield from census.points
        for piece in census.pieces[:50]:
            yield Point.at(self.problem, piece.sample)
            on_lower, on_upper = piece.spans.first == ON_LOWER, piece.spans.last == ON_UPPER
            states = np.where(
                on_lower, LOWER, np.where(on_upper & (piece.spans.first > BETWEEN), UPPER, FREE)
            )
            x = np.nan_to_num(self.scaled.from_exact(guess))
            yield from exact_candidates(self.scaled, Guess(states.astype(np.int8), x), guess)
