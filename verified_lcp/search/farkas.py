"""Farkas vectors suggested by HiGHS, for problems too large for a dictionary and for uncertain data."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from scipy import sparse

from ..clock import Clock
from ..exact import Floats, Matrix, Vector
from ..rules.point import ON_LOWER, ON_UPPER
from ..rules.tree import Spans
from .scaled import Scaled


def suggested_combinations(scaled: Scaled, spans: Spans, clock: Clock) -> Iterator[Vector]:
    """First a vector with room for rounding; then, for ties, one read as simple fractions."""
    tight = _best_combination(scaled, spans, 0.0, clock)
    if tight is None:
        return
    for safety in (1e-4, 1e-7):
        if (roomy := _best_combination(scaled, spans, safety, clock)) is not None:
            yield Vector.from_floats(np.rint(roomy * 2.0**45)).scaled(scaled.rows)
    distinct, places = np.unique(np.round(tight, 11), return_inverse=True)
    if len(distinct) <= 2000:
        simple = Vector.from_fractions([Fraction(value).limit_denominator(10**4) for value in distinct])
        yield simple[places.astype(np.int64)].scaled(scaled.rows)


def _best_combination(scaled: Scaled, spans: Spans, safety: float, clock: Clock) -> Floats | None:
    """Minimise the largest value of y'(M x + q - w) in the region, where |y| <= 1; None unless negative.

    The unknowns are y's positive and negative parts, a bound on each term of g'x, and a norm of y.
    """
    from scipy.optimize import linprog

    clock.tick()
    problem, n, radius = scaled.problem, scaled.n, scaled.problem.M_radius
    M = sparse.csr_array(scaled.M).T.tocsr()
    R, uniform, norm = abs(M) * safety, np.zeros(n), np.zeros(n)
    if isinstance(radius, Matrix):
        R = R + sparse.csr_array(radius.approximate_scaled(scaled.rows, scaled.columns)).T
    elif radius is not None:
        uniform = Vector.full(n, radius.value).approximate(scaled.columns + scaled.rows.max())
        norm = np.ldexp(1.0, scaled.rows - scaled.rows.max())
    nothing, terms = sparse.csr_array((n, n)), sparse.eye_array(n)
    slope = sparse.hstack([M, -M, nothing, np.zeros((n, 1))], format="csr")
    drift = sparse.hstack([R, R, nothing, uniform[:, None]], format="csr")
    term = sparse.hstack([nothing, nothing, terms, np.zeros((n, 1))], format="csr")
    rows: list[Any] = [sparse.csr_array(np.concatenate([norm, norm, np.zeros(n), [-1]])[None, :])]
    lower = np.where(spans.x_on_upper, scaled.upper, scaled.lower)
    upper = np.where(spans.x_on_lower, scaled.lower, scaled.upper)
    for sign, end in (-1, lower), (1, upper):
        finite = np.abs(end) < 1e15
        at = np.where(finite, end, sign)
        rows.append(slope * at[:, None] + drift * np.abs(at)[:, None] - term * finite[:, None])
    spread = safety * np.abs(scaled.q)
    if problem.q_radius is not None:
        spread = spread + problem.q_radius.approximate(scaled.rows)
    cost = np.concatenate([spread + scaled.q, spread - scaled.q, np.ones(n), [0]])
    floor = np.where((np.abs(lower) < 1e15) | (np.abs(upper) < 1e15), -np.inf, 0)
    lowest = np.concatenate([np.zeros(2 * n), floor, [0]])
    highest = np.concatenate([spans.last != ON_UPPER, spans.first != ON_LOWER, np.full(n + 1, np.inf)])
    A = sparse.vstack(rows, format="csr")
    if not (np.isfinite(A.data).all() and np.isfinite(cost).all()):
        return None
    options: Any = {"time_limit": min(max(clock.remaining / 3, 0.01), 1e9)}
    found = linprog(cost, A, np.zeros(A.shape[0]), bounds=np.column_stack([lowest, highest]), options=options)
    if found.x is None or found.fun is None or not found.fun < -1e-12:
        return None
    y = found.x[:n] - found.x[n : 2 * n]
    return np.clip(y / max(np.abs(y).max(), 1e-300), -highest[n : 2 * n], highest[:n])
