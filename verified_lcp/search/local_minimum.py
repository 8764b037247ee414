"""A guess for a quadratic program that is not convex, where pivoting can wander for very long."""

from typing import Any

import numpy as np

from ..clock import Clock
from ..exact import Vector
from ..problem import Problem


def local_minimum(kkt: Problem, n: int, clock: Clock) -> Vector | None:
    """The x and multipliers of a local minimiser, from KKT conditions whose first n unknowns are x."""
    M, q, signed = kkt.M.dense().approximate(), kkt.q.approximate(), kkt.bounds.has_lower[n:]
    P, c, minus_G, h = M[:n, :n], q[:n], M[n:, :n], q[n:]
    if (
        not (np.isfinite(M).all() and np.isfinite(q).all())
        or np.linalg.eigvalsh(P)[0] >= -1e-9 * abs(P).max()
    ):
        return None
    from scipy import optimize

    clock.begin("a local minimiser")
    constraints: Any = [
        {"type": kind, "fun": lambda x, r=rows: h[r] + minus_G[r] @ x, "jac": lambda _, r=rows: minus_G[r]}
        for kind, rows in (("ineq", signed), ("eq", ~signed))
        if rows.any()
    ]
    minimize: Any = optimize.minimize
    size = abs(P).max()
    x = minimize(
        lambda x: (x @ (P @ x / 2 + c) / size, (P @ x + c) / size),
        np.zeros(n),
        jac=True,
        method="SLSQP",
        constraints=constraints,
        callback=lambda _: clock.tick(),
        options={"maxiter": 10 * n, "ftol": 1e-12},
    ).x
    if not abs(x).max() < 1e15:
        return None
    active, z = np.abs(h + minus_G @ x) <= 1e-7 * (abs(h) + abs(minus_G) @ abs(x)) + 1e-12, np.zeros(len(h))
    if active.any():
        floor = np.where(signed[active], 0, -np.inf)
        z[active] = optimize.lsq_linear(minus_G[active].T, P @ x + c, (floor, np.inf), "bvls").x
    return Vector.from_floats(np.nan_to_num(np.concatenate([x, z])))
