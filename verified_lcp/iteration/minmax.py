"""The min-max interval iteration of Elfoutayeni and Khaladi: X <- X ∩ g(X), rounded outward.

proofs/paper.md explains the three forms of the step, and where they part from the paper.
"""

import numbers
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Box, Vector
from ..arithmetic.intervals import ARITHMETICS, Arithmetic
from ..arithmetic.scalars import shown, to_fraction
from ..base.errors import InputError
from ..problems.convert import read_box
from ..problems.lcp import Problem, as_problem
from ..strategy.given_box import start_box
from ..strategy.goal import read_bits

FORMS = ("printed", "range", "scaled")
_STALL = Fraction(1, 2**40)
_ENLARGEMENT = 4

_MESSAGES = {
    "running": "",
    "converged": "Every width is within the tolerance.",
    "stalled": "The box has stopped shrinking. Try form='scaled', more bits, or certify.",
    "excluded": "This box holds no solution (Proposition 2), and so neither did the start box.",
    "step_limit": "The limit on steps was reached.",
}


@dataclass(frozen=True)
class Iterate:
    """X^(k). It holds every solution that the start box held, but that may be none.

    `status` is "running", or says why this run ends: "converged", "stalled", "excluded" or "step_limit".
    After "excluded" the next run starts, with k = 0, from a larger box. `exists` says that the box is
    proved to hold a solution, since g has mapped it or an earlier one into itself (Proposition 3).
    """

    box: Box
    k: int
    status: str
    exists: bool
    restarts: int

    @property
    def width(self) -> Fraction:
        return self.box.width

    @property
    def message(self) -> str:
        return _MESSAGES[self.status]


class _Step:
    """g(x) = clamp(G x + c), with G = I - D M and c = -D q enclosed once."""

    def __init__(self, problem: Problem, form: str, arithmetic: Arithmetic) -> None:
        self.bounds, self.arithmetic = problem.bounds, arithmetic
        diagonal = list(problem.M.diagonal)
        D = [1 / entry if form == "scaled" and entry > 0 else Fraction(1) for entry in diagonal]
        # The printed form keeps x_i and -M_ii x_i apart, so that their widths add up.
        rows = [
            [(i, Fraction(1)), (i, -entry)] if form == "printed" else [(i, 1 - D[i] * entry)]
            for i, entry in enumerate(diagonal)
        ]
        for i, j, entry in zip(*(a.tolist() for a in problem.M.positions()), problem.M.entries, strict=True):
            if i != j:
                rows[i].append((j, -D[i] * entry))
        with arithmetic.active():
            self.rows = [[(j, g > 0, arithmetic.enclose(g)) for j, g in row if g] for row in rows]
            self.constants = [arithmetic.enclose(-d * entry) for d, entry in zip(D, problem.q, strict=True)]

    def image(self, box: Box) -> Box:
        """Each end of each component is reached at a corner of the box, chosen by the signs in G."""
        arithmetic, lower, upper = self.arithmetic, [], []
        with arithmetic.active():
            a, b = ([arithmetic.enclose(end) for end in side] for side in (box.lower, box.upper))
            for row, constant in zip(self.rows, self.constants, strict=True):
                lower.append(arithmetic.lower(sum((g * (a if up else b)[j] for j, up, g in row), constant)))
                upper.append(arithmetic.upper(sum((g * (b if up else a)[j] for j, up, g in row), constant)))
        return self.bounds.clamp_box(Box(Vector.from_fractions(lower), Vector.from_fractions(upper)))


def _run(step: _Step, box: Box, tol: Fraction, max_steps: int, restarts: int) -> Iterator[Iterate]:
    exists = False
    for k in range(max_steps + 1):
        image = step.image(box)
        exists = exists or box.holds(image)
        lower, upper = box.lower.maximum(image.lower), -(-box.upper).maximum(-image.upper)
        if (lower > upper).any():
            status = "excluded"
        elif box.width <= tol:
            status = "converged"
        elif ((lower - box.lower) + (box.upper - upper) <= (box.upper - box.lower) * _STALL).all():
            status = "stalled"
        else:
            status = "running" if k < max_steps else "step_limit"
        yield Iterate(box, k, status, exists, restarts)
        if status != "running":
            return
        box = Box(lower.reduced(), upper.reduced())


def _runs(step: _Step, start: Box, tol: Fraction, max_steps: int, max_restarts: int) -> Iterator[Iterate]:
    for restarts in range(max_restarts + 1):
        for last in _run(step, start, tol, max_steps, restarts):
            yield last
        if last.status != "excluded":
            return
        start = step.bounds.clamp_box(start)
        reach = max(start.width, Fraction(1)) * (_ENLARGEMENT - 1)
        start = step.bounds.clamp_box(Box(start.lower - reach, start.upper + reach))


def iterate(
    M: Any,
    q: Any = None,
    start: Any = None,
    tol: Any = 1e-6,
    form: str = "scaled",
    arithmetic: str = "arb",
    bits: int = 64,
    *,
    lower: Any = None,
    upper: Any = None,
    max_steps: int = 10_000,
    max_restarts: int = 20,
) -> Iterator[Iterate]:
    """Yield X^(0), X^(1), ... until every width is at most `tol`, or the last iterate's status says why not.

    `start` is a pair (a, b) of vectors or numbers; by default a box is computed. `form` is "printed",
    "range" or "scaled", and `arithmetic` is "arb" or "mpmath".
    """
    problem, tolerance = as_problem(M, q, lower, upper), to_fraction(tol, "tol")
    if problem.uncertain:
        raise InputError("iterate takes data without radii; certify takes them into account")
    for name, value, choices in ("form", form, FORMS), ("arithmetic", arithmetic, tuple(ARITHMETICS)):
        if value not in choices:
            raise InputError(f"{name} must be one of {', '.join(choices)}, not {shown(value)}")
    for name, count in ("max_steps", max_steps), ("max_restarts", max_restarts):
        if not isinstance(count, numbers.Integral) or count < 0:
            raise InputError(f"{name} must be a whole number of at least 0, not {shown(count)}")
    if tolerance < 0:
        raise InputError("tol is negative")
    if start is not None and not (isinstance(start, tuple | list | np.ndarray) and len(start) == 2):
        raise InputError("start must be a pair (a, b) of the box's lower and upper ends")
    step = _Step(problem, form, ARITHMETICS[arithmetic](read_bits(bits)))
    box = start_box(problem) if start is None else read_box(start[0], start[1], problem.n)
    return _runs(step, box, tolerance, max_steps, max_restarts)
