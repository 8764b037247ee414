"""Nonlinear complementarity: Proposition 3 in mean-value form, around a refined guess."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from ..arithmetic import Box, Floats, Mask, Vector
from ..base.clock import Clock
from ..problems.bounds import Bounds
from ..problems.nonlinear import NonlinearProblem
from ..proof.claims import Exists, exists
from ..proof.rules.mean_value import Undefined, nonlinear_model, slopes
from ..search.guesses.newton import Descent, polish
from ..search.scaled import balancing_exponents
from ..search.witnesses.inflation import Inflation
from .goal import DOUBLE_BITS, Goal, is_adequate, rounded
from .run import Answer

_RESTARTS = 12
_SHARES_OF_GUESS = (1e-1, 1e-2, 1e-4, 1e-8, 0)
_CHECKER_BITS = 20_000


def prove_nonlinear(
    problem: NonlinearProblem, guess: Vector | None, goal: Goal, clock: Clock
) -> Answer[Exists]:
    guess = Vector.full(problem.n, 1) if guess is None else guess
    reason = "f or its derivative is undefined or too large at the guess. Give a guess inside its domain."
    for start in _starts(problem, guess, clock):
        reason = (
            reason if "degenerate" in reason else "No solution was found from the guess. Give a better one."
        )
        try:
            found = polish(problem, start, 2 * DOUBLE_BITS, clock)
            if found is None:
                continue
            answer = _prove(problem, *found, guess, goal, clock)
        except Undefined:
            continue
        if answer.found:
            return answer
        reason = answer.message
        if abs(found[0] - guess).max() * 4 <= abs(guess).max():
            break  # This is the solution that was meant; do not answer with another.
    return Answer(None, reason)


def _starts(problem: NonlinearProblem, guess: Vector, clock: Clock) -> Iterator[Vector]:
    clock.begin("Newton's method")
    guess = problem.bounds.clamp(guess)
    descent = Descent(problem, clock)
    with suppress(Undefined):
        # Undamped steps are welcome only if they stay near the guess.
        near = polish(problem, guess, 2 * DOUBLE_BITS, clock)
        if near and abs(near[0] - guess).max() * 4 <= abs(guess).max():
            yield near[0]
    clock.begin("damped steps from several starts")
    for start in _scattered(guess.approximate(), problem.bounds):
        with suppress(Undefined, np.linalg.LinAlgError):
            yield descent.run(start)


def _scattered(x: Floats, bounds: Bounds) -> Iterator[Floats]:
    """x itself, points further and further around it, and then points on the way to the origin."""
    random = np.random.default_rng(0)
    for restart in range(_RESTARTS):
        scatter = (np.abs(x).max() or 1) * random.standard_normal(len(x)) * restart / 3
        yield x + np.where(bounds.has_lower, np.abs(scatter), scatter)
    # From far up a steep f, such as an exponential, each step gains little.
    origin = bounds.clamp(Vector.full(len(x))).approximate()
    yield from (origin + share * (x - origin) for share in _SHARES_OF_GUESS)


def _prove(
    problem: NonlinearProblem, x: Vector, free: Mask, guess: Vector, goal: Goal, clock: Clock
) -> Answer[Exists]:
    clock.begin("the mean-value test")
    bounds, wanted, degenerate = problem.bounds, goal.bits_for(x), False
    for bits in (wanted, max(wanted, DOUBLE_BITS) + 64, max(wanted, DOUBLE_BITS) + 512):
        precision = max(bits, DOUBLE_BITS) + 96
        x, free = polish(problem, x, precision - 32, clock) or (x, free)
        try:
            J = slopes(problem, Box(x, x), ~bounds.fixed, precision)[0]
        except Undefined:
            J = slopes(problem, Box(x, x), free, precision)[0]
        inflation = Inflation(
            lambda centre, radius, p=precision: nonlinear_model(problem, centre, radius, p),  # type: ignore[misc]
            J,
            balancing_exponents(J),
            clock,
        )
        existence = inflation.prove(x, free, bits, DOUBLE_BITS if bits == wanted else bits - wanted + 64)
        degenerate = bool(inflation.doubtful.any())
        if existence:
            box = (widened := rounded(existence, bits)).enclosure
            if (goal.met_by(box) and is_adequate(existence.enclosure, wanted - 2)) or bits > wanted + 256:
                note = goal.shortfall(box, "f seems to lose too many digits")
                if bits > _CHECKER_BITS:
                    note += " At this precision the checker may refuse the work; see docs/limits.md."
                return Answer(exists(widened, None, guess), note.strip())
    if degenerate:
        places = ", ".join(str(i + 1) for i in np.flatnonzero(inflation.doubtful)[:10])
        return Answer(
            None,
            f"The solution found is degenerate: at entry {places}, x is on a bound and f is 0 as well. "
            "Such a solution can vanish when f changes ever so little, and then no box can prove it.",
        )
    return Answer(
        None,
        "No box around the solution found maps into itself: its Jacobian is singular or degenerate, "
        "or it lies on the edge of f's domain.",
    )
