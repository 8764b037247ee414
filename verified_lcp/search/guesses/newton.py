"""Guesses for nonlinear problems: a damped method from afar, and Newton's on the free set from nearby."""

import numpy as np

from ...arithmetic import Box, Floats, Mask, Vector
from ...base.clock import Clock
from ...problems.nonlinear import NonlinearProblem
from ...proof.rules.mean_value import Undefined, slopes, values
from ..algebra.linear import approximate_inverse
from ..scaled import balancing_exponents


def _fischer_burmeister(a: Floats, b: Floats) -> tuple[Floats, Floats, Floats]:
    """A smooth stand-in for min(a, b), with its two slopes. An infinite `a` leaves b."""
    bounded = np.isfinite(a)
    a = np.where(bounded, a, 1)
    norm = np.maximum(np.hypot(a, b), 1e-300)
    value = np.where(a + b > 0, 2 * a * (b / (norm + np.abs(a + b))), a + b - norm)
    return np.where(bounded, value, b), bounded * (1 - a / norm), np.where(bounded, 1 - b / norm, 1)


class Descent:
    """Levenberg and Marquardt's method on a residual that is 0 just at solutions. It stays off the bounds,
    where a root in f may have no derivative."""

    def __init__(self, problem: NonlinearProblem, clock: Clock) -> None:
        self.problem, self.clock, bounds = problem, clock, problem.bounds
        self.lower = np.where(bounds.has_lower, bounds.lower.approximate(), -np.inf)
        self.upper = np.where(bounds.has_upper, bounds.upper.approximate(), np.inf)

    def _exact(self, x: Floats) -> Vector:
        if not np.isfinite(x).all():
            raise Undefined
        return self.problem.bounds.clamp(Vector.from_floats(x))

    def _residual(self, x: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
        """The residual, and its slopes by x_i and by f_i."""
        f = values(self.problem, self._exact(x), 96)[0].approximate() * weights
        inner, by_gap, by_f = _fischer_burmeister(self.upper - x, -f)
        outer, by_x, by_inner = _fischer_burmeister(x - self.lower, -inner)
        return outer, by_x + by_inner * by_gap, by_inner * by_f * weights

    def _jacobian(self, x: Floats) -> Floats:
        exact = self._exact(x)
        J = slopes(self.problem, Box(exact, exact), ~self.problem.bounds.fixed, 96)[0]
        return np.asarray(J.approximate().toarray())

    def run(self, x: Floats) -> Vector:
        """The point at which the residual stops falling."""
        inset = np.minimum(1e-4 * (np.abs(x).max() or 1), (self.upper - self.lower) / 4)
        x = np.clip(x, self.lower + inset, self.upper - inset)
        sizes = np.abs(self._jacobian(x)).max(axis=1)
        weights, damping = 1 / np.where(sizes > 0, sizes, 1), 1e-6
        residual, by_x, by_f = self._residual(x, weights)
        for _ in range(200):
            J = np.diag(by_x) + by_f[:, None] * self._jacobian(x)
            normal, gradient = J.T @ J, J.T @ residual
            while damping < 1e12 and np.isfinite(normal).all():
                self.clock.tick()
                step = np.linalg.solve(normal + np.diag(damping * (normal.diagonal() + 1e-30)), -gradient)
                trial = x + np.clip(step, 0.95 * (self.lower - x), 0.95 * (self.upper - x))
                try:
                    found = self._residual(trial, weights)
                    if found[0] @ found[0] < residual @ residual:
                        break
                except Undefined:
                    pass
                damping *= 10
            else:
                break
            x, (residual, by_x, by_f), damping = trial, found, max(damping / 30, 1e-14)
            if np.abs(residual).max() <= 1e-14 * np.abs(x).max():
                break
        return self._exact(x)


def _projected(problem: NonlinearProblem, x: Vector, bits: int) -> tuple[Vector, Mask]:
    """x with the variables on their bounds that a step against f takes there, and the others."""
    bounds, step = problem.bounds, values(problem, x, bits)[0]
    try:
        sizes = abs(slopes(problem, Box(x, x), ~bounds.fixed, 64)[0]) @ Vector.full(len(x), 1)
        step = step.scaled(np.where(sizes > 0, -sizes.exponents(), 0))
    except Undefined:
        pass
    target = bounds.clamp(x - step)
    held = bounds.at_or_below_lower(target) | bounds.at_or_above_upper(target)
    return x.replaced(held, target), ~held


def polish(problem: NonlinearProblem, x: Vector, bits: int, clock: Clock) -> tuple[Vector, Mask] | None:
    """A point with about `bits` correct bits and its free set, if Newton's method converges from x."""
    bounds, n = problem.bounds, len(x)
    x, free = _projected(problem, x, 128)
    accuracy, slow_steps = 0, 0
    while slow_steps < 40:
        clock.tick()
        indices, precision = np.flatnonzero(free), min(2 * max(accuracy, 32), bits) + 64
        w, step = values(problem, x, precision)[0], Vector.full(n)
        if not w[indices].is_zero():
            J = slopes(problem, Box(x, x), free, precision)[0].block(indices, indices)
            inverse_bits = precision // 2 if len(indices) <= 60 else 53
            if (R := approximate_inverse(J, *balancing_exponents(J), inverse_bits)) is None:
                return None
            step = (R @ w[indices]).spread(indices, n)
        size = int(max(x.exponents().max(), step.exponents().max(), -bits))
        reached = min(size - int(step.exponents().max()), precision - 32)
        slow_steps, accuracy = slow_steps + (reached < accuracy + 8), reached
        moved = x - step
        grid = np.maximum(moved.grid(precision), size - 2 * precision)
        x = bounds.clamp(moved.rounded_down(grid).replaced(~free, x)).reduced()
        outside = free & ~bounds.clamp(moved).equals(moved)
        if 20 <= accuracy < bits and outside.any():
            free = free & ~outside  # Clamping would undo every further step.
        elif accuracy < 20 or accuracy >= bits:
            # The active set is reviewed while far away, and once more at the end.
            reviewed, now_free = _projected(problem, x, precision)
            target = bounds.clamp(x - w.replaced(free, 0))
            if accuracy >= bits and (target - x).exponents().max() < size - bits // 2:
                return x, free
            x, free, slow_steps = reviewed, now_free, slow_steps + (accuracy >= bits)
    return None
