"""The entry point for nonlinear problems."""

from collections.abc import Callable, Iterable
from typing import Any

from ..base.errors import InputError
from ..problems.bounds import Bounds
from ..problems.convert import Reader
from ..problems.expressions import record
from ..problems.inputs import BoundLike, Number, VectorLike
from ..problems.nonlinear import NonlinearProblem
from ..problems.posed import joint_source
from ..strategy.goal import Goal
from ..strategy.nonlinear import prove_nonlinear
from .results import Result


def certify_nonlinear(
    f: Callable[[list[Any]], Iterable[object]],
    guess: VectorLike,
    lower: BoundLike = None,
    upper: BoundLike = None,
    bits: int | None = None,
    width: Number | None = None,
    time_limit: float | None = None,
) -> Result:
    """Prove that a box, sought from `guess`, holds a solution of the problem with w = f(x).

    f maps a list to a list with + - * / ** and this package's sqrt, exp and log. It is called once, on
    symbols. "undecided" claims nothing: there is no proof that a nonlinear problem has no solution.
    """
    start, goal, reader = Reader().exact_vector(guess, "guess"), Goal.read(bits, width), Reader()
    if not len(start):
        raise InputError("the guess is empty")
    if goal.width == 0:
        raise InputError("width must be positive for a nonlinear problem")
    bounds = Bounds.read(0 if lower is None else lower, upper, len(start), reader)
    nodes, outputs, sources = record(f, len(start))
    problem = NonlinearProblem(nodes, outputs, bounds, joint_source(reader.source, *sources))
    return Result.of(problem, lambda clock: prove_nonlinear(problem, start, goal, clock), time_limit)
