"""From what the rules have proved to the claim that a result makes."""

from typing import Any

from ..api.results import Result
from ..arithmetic import Box, Vector
from ..strategy.goal import Goal
from .facts import Existence, Uniqueness


def exists(
    problem: Any,
    existence: Existence,
    box: Box,
    uniqueness: Uniqueness | None = None,
    guess: Vector | None = None,
    message: str = "",
) -> Result:
    """Claim that `box`, which must hold the enclosure, holds a solution."""
    if not box.holds(existence.enclosure):
        raise ValueError("the box does not hold the enclosure")
    unique = "global" if uniqueness else "in_box" if existence.unique_in(box, problem.bounds) else "unknown"
    claim = {"status": "exists", "unique": unique, "width": box.width, "box": box}
    if guess is not None:
        claim |= {"guess": guess, "guess_error": box.farthest_from(guess)}
    witness = {
        "existence": existence.witness,
        "trimming": existence.trimming,
        "uniqueness": uniqueness and uniqueness.witness,
    }
    return Result(problem, claim, witness, message)


def no_solution(problem: Any, steps: list[tuple[Any, ...]]) -> Result:
    """Claim that there is no solution, given a finished tree that lists none."""
    if any(step[0] not in ("split", "combine") for step in steps):
        raise ValueError("the tree has solutions")
    return Result(problem, {"status": "no_solution"}, {"tree": steps})


def shortfall(goal: Goal, box: Box, reason: str) -> str:
    return "" if goal.met_by(box) else f"The box is wider than was asked for: {reason}."
