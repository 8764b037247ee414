"""A verdict on a problem with friction or with M in factors, from one on the LCP that it reduces to."""

from dataclasses import replace

from ..arithmetic import Box, Vector
from ..base.clock import Clock
from ..problems.lcp import Problem
from ..problems.reduction import Reduction
from ..proof.claims import Exists
from ..proof.rules.reduction import ReducedExists, carried_over
from ..proof.rules.tree import NoSolution
from ..search import sizes
from .exact_solution import exact_solution
from .goal import Goal
from .prover import new_run, prove
from .run import Answer

# Entries of J W J' that are worth forming exactly.
_FORMED_UP_TO = 400_000
# The two shares of a friction force may cancel.
_SPARE_BITS = 20


def reduction_of(problem: Problem) -> Reduction:
    """The product is formed where it serves better: to prove it regular, or to pivot on it."""
    gram = problem.gram
    if gram is None or gram.entries_at_most > _FORMED_UP_TO:
        return Reduction(problem, lifted=gram is not None)
    singular = problem.n > max(gram.J.shape[1], sizes.PIVOTING_IS_QUICK_UP_TO)
    return Reduction(problem, lifted=singular and problem.friction_index is None)


def prove_reduced(
    problem: Problem, goal: Goal, guess: Vector | None, clock: Clock
) -> Answer[Exists | NoSolution]:
    clock.begin("the reduction to a plain LCP")
    reduction, inner = reduction_of(problem), goal
    if has_friction := problem.friction_index is not None:
        stretch = (abs(reduction.T) @ Vector.full(reduction.size, 8)).max()
        inner = Goal(goal.bits + _SPARE_BITS, goal.width and goal.width / stretch)
    start = None if guess is None else reduction.z_for(guess)
    run = new_run(reduction.lcp, inner, start, clock)
    # A force can be split into shares in many ways, so a second z is no news.
    answer = prove(run, thorough=guess is not None or not has_friction)
    if answer.found is None:
        return answer
    box = reduction.image(answer.found.box) if isinstance(answer.found, Exists) else None
    bits = goal.bits if box is None else goal.bits_for(box.magnitude())
    return replace(answer, found=carried_over(reduction, answer.found, guess, bits))


def exact_reduced(claim: ReducedExists, time_limit: object) -> Vector:
    """The rational solution in the claim's box."""
    if not claim.width:
        return claim.box.lower
    reduction = Reduction(claim.problem, lifted=bool(claim.witness.lifted))
    z = exact_solution(reduction.lcp, claim.z, time_limit)
    return reduction.image(Box(z, z)).lower
