"""Propositions 3 and 2 on a box that the user gives, and a box for the iteration to start from."""

from contextlib import suppress
from fractions import Fraction

import numpy as np

from ..arithmetic import Box, Vector
from ..base.clock import Clock, OutOfTime
from ..problems.lcp import Problem
from ..proof.claims import Claim, exists
from ..proof.rules.minmax import exclusion, self_mapping
from ..proof.rules.model import Model, linear_model
from ..proof.rules.point import Point
from ..search.guesses.sources import active_set_guesses
from ..search.scaled import Scaled
from ..search.witnesses.weights import dominating_radius, find_contraction, jacobi_scaling
from .prover import find_uniqueness
from .run import Answer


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


def prove_box(problem: Problem, given: Box, clock: Clock) -> Answer[Claim]:
    box = problem.bounds.clamp_box(given)
    if not given.holds(box):  # It misses the bounds altogether.
        return Answer(exclusion(problem, given, 0, Fraction(1)))
    model, uniqueness = linear_model(Point.at(problem, box.midpoint()), box.radius(), exact=True), None
    if existence := self_mapping(model, jacobi_scaling(problem.M)):
        with suppress(OutOfTime):
            uniqueness = find_uniqueness(problem, clock)
        return Answer(exists(existence.widened(given), uniqueness))
    if (choice := _excluding_step(model)) and (excluded := exclusion(problem, given, *choice)):
        return Answer(excluded)
    advice = "Shrink it with iterate, or let certify find a box."
    return Answer(None, f"g maps the box neither into itself nor off itself. {advice}")


def _excluding_step(model: Model) -> tuple[int, Fraction] | None:
    """An index at which f keeps a sign that no point of the box allows, and a step long enough to show it."""
    bounds, box, f = model.bounds, model.box, model.range()
    pushed_down = (f.lower > 0) & ~bounds.at_or_below_lower(box.lower)
    pushed_up = (f.upper < 0) & ~bounds.at_or_above_upper(box.upper)
    if not (pushed_down | pushed_up).any():
        return None
    i = int(np.argmax(pushed_down | pushed_up))
    return i, (box.upper[i] - box.lower[i] + 1) / min(map(abs, f[i]))
