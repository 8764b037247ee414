"""The entry points for linear problems: they read the arguments, and start the clock."""

from typing import Any

import numpy as np

from ..base.clock import Clock
from ..base.errors import InputError
from ..problems.convert import Reader
from ..problems.lcp import as_problem
from ..proof.rules.census import Census, take_census
from ..proof.rules.point import Point
from ..proof.rules.tree import Tree
from ..search.trees.branching import BRANCHING_UP_TO, Branching
from ..strategy.goal import Goal
from ..strategy.prover import Prover
from ..strategy.uncertain import certify_uncertain
from .results import Result, SolutionSet


def certify(
    M: Any,
    q: Any = None,
    lower: Any = None,
    upper: Any = None,
    guess: Any = None,
    bits: int | None = None,
    width: Any = None,
    time_limit: float | None = None,
    *,
    M_radius: Any = None,
    q_radius: Any = None,
) -> Result:
    """Prove that a box holds a solution, or that there is none.

    M may be a Problem. With a `guess`, the result bounds its distance to the solution. The ends of the box
    have `bits` significant bits (53 by default), or more if `width` needs them; width=0 asks for the
    exact solution. With radii, the claim holds for every M and q within them. "undecided" claims nothing.
    """
    problem, goal = as_problem(M, q, lower, upper, M_radius, q_radius), Goal.read(bits, width)
    start = None if guess is None else Reader().exact_vector(guess, "guess", problem.n)
    # The search may overflow at will; the rules test their own numbers.
    with Clock(time_limit) as clock, np.errstate(all="ignore"):
        if problem.uncertain:
            return certify_uncertain(problem, goal, start, clock)
        return Prover(problem, goal, start, clock).run()


def solve_all(
    M: Any, q: Any = None, lower: Any = None, upper: Any = None, time_limit: float | None = None
) -> SolutionSet:
    """Find every solution, and prove that there is no other.

    If time runs out, the result holds what is proved so far, and `complete` is false.
    """
    problem = as_problem(M, q, lower, upper)
    if problem.uncertain:
        raise InputError("all solutions can be listed only for data without radii")
    with Clock(time_limit) as clock, np.errstate(all="ignore"):
        prover = Prover(
            problem, Goal.read(None, 0 if problem.n <= 120 else None), None, clock, thorough=False
        )
        first = prover.run()
        if first.unique == "global" or first.status != "exists":
            return SolutionSet(problem, first._claim, first._witness, first.message)
        message = f"A complete search takes at most {BRANCHING_UP_TO:,} variables, and fewer if degenerate."
        if problem.n <= BRANCHING_UP_TO:
            search = Branching(prover.scaled, clock)
            if not search.run_out():
                message = f"{clock.explain_timeout()} to complete the list."
            census = search.census()
            if census.steps is None and first.box is not None and first.width == 0:
                census = _with_point(census, Point.at(problem, first.box.lower))
            points, pieces = [point.x.reduced() for point in census.points], census.pieces
            if points or pieces:
                listed = [{"pattern": piece.pattern, "sample": piece.sample} for piece in pieces]
                complete = census.steps is not None
                claim = {"status": "solutions", "complete": complete, "solutions": points, "pieces": listed}
                witness = {"second_points": [piece.second for piece in pieces], "tree": census.steps}
                return SolutionSet(problem, claim, witness, "" if complete else message)
    return SolutionSet(problem, first._claim, first._witness, message)


def _with_point(census: Census, point: Point) -> Census:
    """Add a solution that an unfinished search may not have reached."""
    cells = point.cells()
    if any(piece.spans.holds_cells(cells) for piece in census.pieces):
        return census
    others = [other for other in census.points if not other.x.equals(point.x).all()]
    return take_census(Tree(point.problem), [*others, point], census.pieces)
