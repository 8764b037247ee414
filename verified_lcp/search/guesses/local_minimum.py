"""Guesses for quadratic programs that are not convex, where pivoting can wander for very long.

SciPy's SLSQP gives up on many such programs, and on redundant equalities at once.
"""

from typing import Any

import numpy as np
from scipy import linalg

from ...arithmetic import Floats, Mask, Vector
from ...arithmetic.blas import product
from ...base.clock import Clock
from ...problems.lcp import Problem
from ..scaled import Scaled

_TOLERANCE = 1e-10


def boxed_minimum(scaled: Scaled, clock: Clock) -> Floats | None:
    """For a symmetric M, a local minimiser of x'Mx/2 + q'x within the bounds, which is a solution."""
    from scipy.optimize import Bounds, minimize

    def value_and_gradient(x: Floats) -> tuple[float, Floats]:
        clock.tick()
        w = scaled.w_at(x)
        return float((x * (w + scaled.q)).sum() / 2), w

    start, box = np.clip(0.0, scaled.lower, scaled.upper), Bounds(scaled.lower, scaled.upper)
    options: Any = {"maxfun": 3000, "ftol": 0, "gtol": _TOLERANCE}
    x = minimize(value_and_gradient, start, method="L-BFGS-B", jac=True, bounds=box, options=options).x
    residual = np.abs(x - np.clip(x - scaled.w_at(x), scaled.lower, scaled.upper)).max()
    return x if residual < 1e-4 * np.abs(x).max() else None


def local_minimum(kkt: Problem, n: int, clock: Clock) -> Vector | None:
    """The x and multipliers at the end of a descent, from KKT conditions whose first n unknowns are x."""
    M, q, signed = kkt.M.dense().approximate(), kkt.q.approximate(), kkt.bounds.has_lower[n:]
    size = np.abs(M[:n, :n]).max()
    lengths = np.linalg.norm(M[n:, :n], axis=1)
    lengths[lengths == 0] = 1
    P, c, G, h = M[:n, :n] / size, q[:n] / size, -M[n:, :n] / lengths[:, None], q[n:] / lengths
    if not all(np.isfinite(part).all() for part in (P, c, G, h)) or linalg.eigvalsh(P)[0] >= -1e-9:
        return None
    from scipy.optimize import linprog

    clock.begin("a local minimiser")
    start = linprog(np.zeros(n), G[signed], h[signed], G[~signed], h[~signed], (None, None)).x
    found = None if start is None else _descend(P, c, G, h, signed, start, clock)
    if found is None:
        return None
    return Vector.from_floats(np.nan_to_num(np.concatenate([found[0], found[1] * size / lengths])))


def _descend(
    P: Floats, c: Floats, G: Floats, h: Floats, signed: Mask, x: Floats, clock: Clock
) -> tuple[Floats, Floats] | None:
    """The primal active-set method from a feasible x, for G x <= h where `signed` and G x = h elsewhere."""
    held: list[int] = []
    for _ in range(30 * (len(x) + len(h))):
        clock.tick()
        Q, R = linalg.qr(G[held].T) if held else (np.eye(len(x)), np.eye(0))
        across, along, gradient = Q[:, : len(held)], Q[:, len(held) :], product(P, x) + c
        noise = _TOLERANCE * max(np.abs(x).max(), np.abs(c).max())
        if not np.isfinite(gradient).all():
            return None
        if np.abs(slope := product(along.T, gradient)).max(initial=0) <= noise:
            z = np.zeros(len(h))
            if held:
                z[held] = linalg.solve_triangular(R[: len(held)], -product(across.T, gradient))
            if not (z * signed < -noise).any():
                return x, np.where(signed, np.maximum(z, 0), z)
            held.remove(int((z * signed).argmin()))
            continue
        direction = _downhill(P, np.asarray(along, np.float64), slope)
        curvature, rates = direction @ product(P, direction), product(G, direction)
        to_bottom = -(gradient @ direction) / curvature if curvature > _TOLERANCE else np.inf
        blocking = np.where(signed, rates, np.abs(rates)) > _TOLERANCE
        to_walls = np.where(blocking, np.maximum(h - product(G, x), 0) * signed / np.abs(rates), np.inf)
        if (step := min(to_bottom, to_walls.min(initial=np.inf))) == np.inf:
            return None
        if step < to_bottom:
            held.append(int(np.where(to_walls <= step, np.abs(rates), -1).argmax()))
        x = x + step * direction
    return None


def _downhill(P: Floats, along: Floats, slope: Floats) -> Floats:
    """A unit vector in the span of `along`: Newton's direction, with negative curvature taken as none."""
    curvatures, axes = linalg.eigh(product(along.T, product(P, along)))
    direction = product(along, product(axes, -product(axes.T, slope) / np.maximum(curvatures, _TOLERANCE)))
    return np.asarray(direction / np.linalg.norm(direction))
