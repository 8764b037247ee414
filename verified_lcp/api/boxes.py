"""Boxes that the user gives, the test of Propositions 3 and 2 on them, and a box to start from."""

from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Box, Vector
from ..arithmetic.scalars import to_fraction
from ..base.clock import Clock, OutOfTime
from ..base.errors import InputError
from ..problems.convert import Reader, is_scalar
from ..problems.lcp import Problem, as_problem
from ..proof import claims
from ..proof.rules.minmax import exclusion, self_mapping
from ..proof.rules.model import Model, linear_model
from ..proof.rules.point import Point
from ..search.guesses.sources import active_set_guesses
from ..search.scaled import Scaled
from ..search.witnesses.weights import dominating_radius, find_contraction, jacobi_scaling
from ..strategy.prover import find_uniqueness
from .results import Result, undecided


def read_box(a: Any, b: Any, n: int) -> Box:
    """From two vectors, or numbers that stand for every entry."""
    lower, upper = (
        Vector.full(n, to_fraction(end, name)) if is_scalar(end) else Reader().exact_vector(end, name, n)
        for end, name in ((a, "the box's lower end"), (b, "the box's upper end"))
    )
    if (lower > upper).any():
        raise InputError(
            f"the box's lower end is above its upper end at entry {np.argmax(lower > upper) + 1}"
        )
    return Box(lower, upper)


def start_box(problem: Problem) -> Box:
    """For an H-matrix, a box that holds the solution. Otherwise one around a float guess."""
    bounds = problem.bounds
    origin = Point.at(problem, bounds.clamp(Vector.full(problem.n)))
    with np.errstate(all="ignore"), Clock(np.inf) as clock:
        scaled = Scaled(problem)
        if proved := find_contraction(scaled):
            return bounds.clamp_box(Box.around(origin.x, dominating_radius(origin, proved).shortened(4)))
        guess = next(active_set_guesses(scaled, None, clock), None)
        x = np.ones(problem.n) if guess is None or guess.x is None else guess.x
        reach = abs(scaled.to_exact(x) - origin.x).max() * 2 or Fraction(1)
    return bounds.clamp_box(Box.around(origin.x, Vector.full(problem.n, reach).shortened(4)))


def certify_box(
    M: Any, q: Any = None, a: Any = None, b: Any = None, lower: Any = None, upper: Any = None
) -> Result:
    """Test the box from a to b exactly: "exists" by Proposition 3, "none_in_box" by 2, or "undecided"."""
    if isinstance(M, Problem) and b is None:
        q, a, b = None, q, a
    problem = as_problem(M, q, lower, upper)
    given = read_box(a, b, problem.n)
    box, claim = problem.bounds.clamp_box(given), {"status": "none_in_box", "box": given}
    if not given.holds(box):  # It misses the bounds altogether.
        return Result(problem, claim, {"exclusion": {"index": 0, "scaling": Fraction(1)}})
    model = linear_model(Point.at(problem, box.midpoint()), box.radius(), exact=True)
    if existence := self_mapping(model, jacobi_scaling(problem.M)):
        try:
            with np.errstate(all="ignore"), Clock() as clock:
                uniqueness = find_uniqueness(Scaled(problem), clock)
        except OutOfTime:
            uniqueness = None
        return claims.exists(problem, existence, given, uniqueness)
    if (choice := _excluding_step(model)) and (witness := exclusion(model, *choice)):
        return Result(problem, claim, {"exclusion": witness})
    advice = "Shrink it with iterate, or let certify find a box."
    return undecided(problem, f"g maps the box neither into itself nor off itself. {advice}")


def _excluding_step(model: Model) -> tuple[int, Fraction] | None:
    """An index at which f keeps a sign that no point of the box allows, and a step long enough to show it."""
    bounds, box, f = model.bounds, model.box, model.range()
    pushed_down = (f.lower > 0) & ~bounds.at_or_below_lower(box.lower)
    pushed_up = (f.upper < 0) & ~bounds.at_or_above_upper(box.upper)
    if not (pushed_down | pushed_up).any():
        return None
    i = int(np.argmax(pushed_down | pushed_up))
    return i, (box.upper[i] - box.lower[i] + 1) / min(map(abs, f[i]))
