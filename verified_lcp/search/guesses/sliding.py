"""Singular monotone problems whose load is balanced only up to rounding, such as a floating membrane.

In doubles a whole continuum seems to solve them. Exactly, the leftover load pushes x along the null space
of its free block, until a bound stops it or for ever.
"""

import numpy as np
from scipy import sparse

from ...arithmetic import Floats, Indices
from ...base.clock import Clock
from ...proof.rules.point import Point
from ..algebra.linear import correction, factorise
from ..scaled import LOWER, UPPER, Guess, Ray, Scaled

_SHIFT = 1e-12
_MOST_SLIDES = 12


def slide(scaled: Scaled, guess: Guess, clock: Clock) -> Guess | Ray | None:
    """Where the guess comes to rest, or the ray on which it never does; None if it does not move."""
    assert guess.x is not None
    moved, x = Guess(guess.states.copy()), np.clip(guess.x, scaled.lower, scaled.upper)
    for _ in range(_MOST_SLIDES):
        point = Point.at(scaled.problem, scaled.exactly_on_bounds(moved.states, scaled.to_exact(x)))
        if (drift := _drift(scaled, point, moved.free, clock)) is None:
            return None if moved.x is None else moved
        gaps = np.where(drift > 0, scaled.upper - x, x - scaled.lower)
        times = np.where(np.abs(drift) > 1e-9, gaps / np.abs(drift), np.inf)
        if times[first := times.argmin()] == np.inf:
            return Ray(drift)
        moved.x = x = np.clip(x + times[first] * drift, scaled.lower, scaled.upper)
        moved.states[first] = UPPER if drift[first] > 0 else LOWER
    return None


def _drift(scaled: Scaled, point: Point, free: Indices, clock: Clock) -> Floats | None:
    """Steps on a slightly stiffened block die out, except for their part in the null space."""
    identity = sparse.eye_array(len(free)) if scaled.is_sparse else np.eye(len(free))
    solver = factorise(scaled.block(free) + _SHIFT * identity)
    previous, previous_exponent = np.zeros(len(free)), 0
    for _ in range(16):
        clock.tick()
        if solver is None or point.w[free].is_zero():
            break
        if (found := correction(solver, point.w[free], scaled.rows[free])) is None:
            break
        step, exponent = found[0].approximate(-found[1]), found[1]
        step /= np.abs(step).max()
        if exponent >= previous_exponent - 1 and np.abs(step - previous).max() < 1e-12:
            return np.asarray(np.bincount(free, step, scaled.n), np.float64)
        previous, previous_exponent = step, exponent
        point = point.moved(found[0].scaled(scaled.columns[free]).spread(free, scaled.n))
    return None
