"""Seeded sparse problems that are singular and degenerate, with a planted solution or conflict."""

from fractions import Fraction

import numpy as np

import verified_lcp as vl
from verified_lcp.arithmetic import Matrix, Vector

from . import problems

KINDS = ("linear", "quadratic", "symmetric", "monotone")


def sparse_rows(rng, height, width, decimals):
    """A few entries in each row, and some rows that are sums of others."""
    A = np.zeros((height, width), object)
    for i in range(height):
        if i > 2 and rng.random() < 0.15:
            A[i] = A[rng.randrange(i)] + rng.choice([0, 1, -2]) * A[rng.randrange(i)]
            continue
        for j in rng.sample(range(width), rng.randint(1, 4)):
            A[i, j] = (
                Fraction(rng.randint(-999, 999), 100) if rng.random() < decimals else rng.choice([-1, 1, 2])
            )
    return A


def gram(G):
    total = np.zeros((G.shape[1],) * 2, object)
    for row in G:
        used = np.flatnonzero(row)
        total[np.ix_(used, used)] += np.outer(row[used], row[used])
    return total


def monotone_matrix(rng, kind, n):
    decimals = rng.choice([0, 0.3, 1])
    if kind in ("symmetric", "monotone"):
        K = sparse_rows(rng, n, n, decimals) * (kind == "monotone")
        return gram(sparse_rows(rng, 2 * n // 3, n, decimals)) + K - K.T
    m = rng.randint(n // 4, 2 * n // 3)
    A, P = sparse_rows(rng, m, n - m, decimals), gram(sparse_rows(rng, n // 4, n - m, decimals))
    return np.block([[P * (kind == "quadratic"), -A.T], [A, np.zeros((m, m), object)]])


def conflict(rng, M, q, bounds):
    """Append an equation that contradicts two others, perhaps very slightly."""
    first, second = rng.sample(range(len(q)), 2)
    for i in first, second:
        bounds[i] = None, None
    gap = Fraction(1, 10 ** rng.choice([0, 0, 12, 25]))
    M = np.vstack([M, M[first] - 3 * M[second]])
    M = np.column_stack([M, M[:, first] - 3 * M[:, second]])
    return M, np.append(q, q[first] - 3 * q[second] + gap), [*bounds, (None, None)]


def problem(rng, kind, n, *, solvable=True):
    """The data in a random order and scale, with some equations negated; and the same as exact arrays."""
    M, bounds = monotone_matrix(rng, kind, n), problems.random_bounds(rng, n)
    q = problems.planted(rng, M, bounds, degenerate=rng.choice([0.1, 0.5]))[0]
    if not solvable:
        M, q, bounds = conflict(rng, M, q, bounds)
    elif (
        rng.random() < 0.3
    ):  # This breaks the ties by far less than doubles can see. Bounds keep it solvable.
        q = q + problems.integers(rng, n) * Fraction(1, 10 ** rng.choice([9, 14, 30]))
        bounds = [(-9 if lower is None else lower, 9 if upper is None else upper) for lower, upper in bounds]
    order, reach = rng.sample(range(len(q)), len(q)), rng.choice([0, 0, 2, 40])
    units = problems.powers_of_ten(rng, len(q), size=reach)
    signs = [rng.choice([1, -1]) if pair == (None, None) else 1 for pair in bounds]
    i, j = np.nonzero(M)
    M[i, j] *= (units * signs)[i] * units[j]
    bounds = [[None if end is None else end / units[k] for end in bounds[k]] for k in order]
    M, q = M[np.ix_(order, order)], (q * units * signs)[order]
    i, j = np.nonzero(M)
    given = Matrix.from_triplets(M.shape, i, j, Vector.from_fractions(M[i, j]))
    return vl.Problem(given, q.tolist(), *zip(*bounds, strict=True)), M, q, bounds


def solves(x, M, q, bounds):
    w = [sum(row[j] * x[j] for j in np.flatnonzero(row)) + load for row, load in zip(M, q, strict=True)]
    return all(
        (lower is None or a >= lower)
        and (upper is None or a <= upper)
        and (b <= 0 or a == lower)
        and (b >= 0 or a == upper)
        for a, b, (lower, upper) in zip(x, w, bounds, strict=True)
    )


def degenerate(rng, largest=160):
    solvable = rng.random() < 0.8
    given, *exact = problem(rng, rng.choice(KINDS), rng.randint(45, largest), solvable=solvable)
    result = vl.certify(given, time_limit=60)
    assert result.status == ("exists" if solvable else "no_solution"), result.message
    if solvable:
        x = result.exact()
        assert solves(x, *exact), "FALSE CLAIM"
        assert all(lo <= a <= hi for a, (lo, hi) in zip(x, result.box, strict=True)), "FALSE CLAIM"
    return result
