"""A problem with formulas, kinks or an affine f: reduce it, have that solved, and carry the claim back."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...arithmetic import Floats, Vector
from ...base import sizes
from ...base.clock import Clock
from ...problems.lcp import Lcp
from ...problems.model import Model
from ...problems.nonlinear import NonlinearProblem
from ...proof.claims import Claim, Enclosure, Exists
from ...proof.judge import NoSolution, Solutions
from ...proof.models import Reduced, reduced
from ...proof.rules.mean_value import Undefined
from ..goal import DOUBLE_BITS, Goal, is_adequate
from ..nonlinear.doubles import Doubles
from ..stages import is_no_worse
from ..table import Answer

Prover = Callable[[Reduced, Goal, Vector | None], Iterator[Answer[Claim]]]
# Bits beyond the goal, for the formulas. They pay for the condition number, and for cancellation.
GUARD_BITS = (64, 256, 1200)
_MOST_NESTED_KINKS = 50
NOT_ENCLOSED = (
    "A formula could not be enclosed: it may be undefined, as a division by zero is. Or a lower and an upper "
    "bound are not proved to be in order; if they are equal, write both in the same way."
)
_SINGULAR = (
    "No box was proved for the enclosures of the formulas. The solution may be singular, or on the edge of "
    "what is solvable; rational data can settle such a case."
)


def is_linear(model: Model | NonlinearProblem | Lcp) -> bool:
    numbers = model.numbers if isinstance(model, Model) else model
    return isinstance(numbers, Lcp) or numbers.is_piecewise_affine


def _is_uncertain(model: Model | NonlinearProblem) -> bool:
    """Whether the user's own data are, and not just the enclosures of formulas."""
    return bool(model.parameters) or (isinstance(model, Model) and model.uncertain)


def working_bits(goal: Goal, near: Vector | None) -> int:
    return max(goal.bits_for(Vector.full(1, 1) if near is None else near), DOUBLE_BITS)


def prove_model(
    model: Model | NonlinearProblem,
    goal: Goal,
    guess: Vector | None,
    clock: Clock,
    prove: Prover,
    start: Vector | None = None,
) -> Iterator[Answer[Claim]]:
    """`prove` is for the reduced problem. An answer is never followed by a worse one.

    A `start` replaces the guess in the search.
    """
    best, linear, has_radii = (
        Answer[Claim](None, NOT_ENCLOSED),
        is_linear(model),
        _is_uncertain(model),
    )
    for guard in GUARD_BITS:
        near = best.found.box.upper if isinstance(best.found, Enclosure) else start or guess
        if (reduction := reduced(model, working_bits(goal, near) + guard, linear, clock)) is None:
            continue
        earlier = best.found
        for answer in _carried(reduction, goal, guess, start, prove):
            if is_no_worse(answer.found, earlier):
                best = answer
                yield best
        if (
            has_radii
            or not (linear and getattr(reduction.problem, "uncertain", False))
            or _meets(best.found, goal)
        ):
            return
    # As intervals, two equal formulas are independent. The rules for a nonlinear f see that they are not.
    is_due = best.found is None and linear and model.n <= sizes.MAX_SIZE_FOR_FORMULAS_AS_F
    if is_due and (reduction := reduced(model, working_bits(goal, guess) + GUARD_BITS[0], False, clock)):
        for answer in _carried(reduction, goal, guess, start, prove):
            best = answer if answer.found else best
    yield best


def _meets(claim: Claim | None, goal: Goal) -> bool:
    if not isinstance(claim, Enclosure):
        return claim is not None
    return goal.width == 0 or (goal.met_by(claim.box) and is_adequate(claim.box, max(goal.bits - 3, 0)))


def _carried(
    reduction: Reduced, goal: Goal, guess: Vector | None, start: Vector | None, prove: Prover
) -> Iterator[Answer[Claim]]:
    is_enclosed = getattr(reduction.problem, "uncertain", False) and not _is_uncertain(reduction.model)
    finer = goal if reduction.error.is_zero() else Goal(goal.bits + 4, goal.width and goal.width / 4)
    if goal.width == 0 and (is_enclosed or not isinstance(reduction.problem, Lcp)):
        finer = Goal(goal.bits)
    for answer in prove(reduction, finer, with_kinks(reduction.problem, start or guess)):
        claim, message = answer.found, answer.message
        if isinstance(claim, Exists):
            claim = reduction.exists(claim, guess, goal.bits_for(claim.box.magnitude()))
            if is_enclosed or (goal.width == 0 and not (message and isinstance(reduction.problem, Lcp))):
                message = goal.shortfall(claim.box, "the data are formulas, which are only enclosed")
        elif isinstance(claim, NoSolution | Solutions):
            claim = reduction.unchanged(claim)
        elif is_enclosed and "radii" in message:
            message = _SINGULAR
        yield replace(answer, found=claim, message=message)


def _in_doubles(problem: Lcp | NonlinearProblem) -> Callable[[Floats], Floats]:
    if isinstance(problem, NonlinearProblem):
        return Doubles(problem).f
    M, q = problem.M.approximate(), problem.q.approximate()
    return lambda z: M @ z + q


def settle_kinks(f: Callable[[Floats], Floats], x: Floats, size: int) -> Floats:
    """x and its y. The w of a kink is its y, plus terms in x and earlier kinks: each pass settles a level."""
    n = len(x)
    z = np.append(x, np.zeros(size - n))
    with suppress(Undefined), np.errstate(all="ignore"):
        for _ in range(min(size - n, _MOST_NESTED_KINKS)):
            z[n:] = np.maximum(z[n:] - f(z)[n:], 0)
    return np.nan_to_num(z)


def with_kinks(problem: Lcp | NonlinearProblem, guess: Vector | None) -> Vector | None:
    """A guess for a reduced problem."""
    if guess is None or problem.n == len(guess):
        return guess
    z = settle_kinks(_in_doubles(problem), guess.approximate(), problem.n)
    return Vector.joined([guess, Vector.from_floats(z[len(guess) :])])
