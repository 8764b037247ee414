"""An interior-point method in doubles. On monotone problems it takes a few dozen steps at any size."""

import numpy as np
from scipy import sparse

from ..clock import Clock
from ..exact import Floats
from .linear import factorise
from .scaled import FREE, LOWER, UPPER, Guess, Scaled


def interior_point(scaled: Scaled, clock: Clock) -> Guess | None:
    """Follow the central path by Mehrotra's predictor and corrector."""
    movable = np.flatnonzero(scaled.movable)
    if not len(movable):
        return None
    whole = np.clip(0.0, scaled.lower, scaled.upper)
    M, x = scaled.block(movable), whole[movable]
    q = (scaled.M @ np.where(scaled.movable, 0, whole) + scaled.q)[movable]
    limits = np.stack([scaled.lower[movable], scaled.upper[movable]])
    # One row for each side: a slack s = sign (x - limit) and a force z, where w = z_lower - z_upper.
    present, sign = np.abs(limits) < 1e15, np.array([[1.0], [-1.0]])
    limits = np.where(present, limits, 0)
    s = np.where(present, np.maximum(sign * (x - limits), scaled.n**0.5), 1)
    z, count = present / s * scaled.n**0.5, max(np.count_nonzero(present), 1)
    for _ in range(80):
        clock.tick()
        gap = (s * z).sum() / count
        imbalance = M @ x + q - (sign * z).sum(axis=0)
        offset = present * (sign * (x - limits) - s)
        size = max(np.abs(x).max(), 1.0)
        if not size < 1e25:
            return None
        if gap < 1e-18 * size and max(np.abs(imbalance).max(), np.abs(offset).max()) < 1e-10 * size:
            break
        stiffness = (z / s).sum(axis=0) + 1e-14
        solver = factorise(M + (sparse.diags_array(stiffness) if scaled.is_sparse else np.diag(stiffness)))
        if solver is None:
            break
        target = np.zeros_like(s)
        for _ in range(2):
            pull = present * ((target - z * offset) / s - z)
            dx = solver((sign * pull).sum(axis=0) - imbalance)
            ds = present * (sign * dx + offset)
            dz = present * ((target - z * ds) / s - z)
            length = min(_longest_step(s, ds), _longest_step(z, dz))
            reached = ((s + length * ds) * (z + length * dz)).sum() / count
            target = gap * (reached / max(gap, 1e-300)) ** 3 - ds * dz * length
        if not length > 1e-8:
            break
        x, s, z = x + 0.995 * length * dx, s + 0.995 * length * ds, z + 0.995 * length * dz
    whole[movable] = x
    states = np.full(scaled.n, LOWER, np.int8)
    # Forces and slacks have sizes of their own; compare each with its kind.
    pressed = present & (z * max(np.abs(x).max(), 1e-9) > s * max(z.max(), 1e-9))
    states[movable] = np.where(pressed[0], LOWER, np.where(pressed[1], UPPER, FREE))
    return Guess(states, whole) if np.isfinite(x).all() else None


def _longest_step(values: Floats, changes: Floats) -> float:
    return 1 / max(float((-changes / np.where(values > 0, values, 1)).max()), 1.0)
