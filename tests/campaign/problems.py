"""Seeded problems that are meant to be awkward."""

from fractions import Fraction

import numpy as np
from scipy import sparse

FAMILIES = ("small", "dominant", "definite", "singular", "borderline", "hilbert", "scaled", "wild", "floats")


def integers(rng, *shape, size=2):
    return np.array([rng.randint(-size, size) for _ in range(int(np.prod(shape)))], object).reshape(shape)


def powers_of_ten(rng, *shape, size):
    return np.frompyfunc(lambda k: Fraction(10) ** k, 1, 1)(integers(rng, *shape, size=size))


def random_bounds(rng, n):
    """Free, fixed, one-sided and two-sided, in half of the problems."""
    if rng.random() < 0.5:
        return [(0, None)] * n
    starts = [Fraction(rng.randint(-2, 2), rng.choice([1, 1, 3])) for _ in range(n)]
    return [rng.choice([(a, None), (None, a), (None, None), (a, a), (a, a + 1), (a, a + 3)]) for a in starts]


def planted(rng, M, bounds, degenerate=0.3):
    """A q, and a solution for it."""
    x, w = [], []
    for lower, upper in bounds:
        force = Fraction(rng.randint(1, 9), 7) * (rng.random() >= degenerate)
        share = Fraction(rng.randint(1, 6), 7)
        if lower is not None and upper is not None:
            options = [(lower + share * (upper - lower), 0), (lower, force), (upper, -force)]
        elif lower is not None or upper is not None:
            end, sign = (upper, -1) if lower is None else (lower, 1)
            options = [(end + sign * 4 * share, 0), (end, sign * force)]
        else:
            options = [(rng.randint(-2, 2) * share, 0)]
        for values, value in zip((x, w), rng.choice(options), strict=True):
            values.append(Fraction(value))
    return np.array(w, object) - M.dot(np.array(x, object)), x


def matrix(rng, family, n):
    A = integers(rng, n, n)
    if family == "dominant":
        weights = np.array([rng.randint(1, 4) for _ in range(n)], object)
        A[np.diag_indices(n)] = 0
        return A + np.diag((abs(A).dot(weights) + Fraction(1, rng.choice([1, 10, 10**20]))) / weights)
    if family == "definite":
        return (
            A.dot(A.T)
            + rng.randint(0, 1) * (A - A.T)
            + np.eye(n, dtype=object) * Fraction(1, rng.choice([1, 10**18]))
        )
    if family in ("singular", "borderline"):
        B = A[:, : max(1, n // 2)]
        return B.dot(B.T if rng.random() < 0.7 else integers(rng, B.shape[1], n))
    if family == "hilbert":
        offset = rng.choice([1, 30, 10**4])
        return np.array([[Fraction(1, i + j + offset) for j in range(n)] for i in range(n)], object)
    return A


def linear_problem(rng, family, n):
    """M and q as exact object arrays, and the bounds."""
    bounds = random_bounds(rng, n)
    M = matrix(rng, rng.choice(FAMILIES[:4]) if family in ("scaled", "floats") else family, n)
    q = integers(rng, n) if family in ("small", "wild") or rng.random() < 0.2 else planted(rng, M, bounds)[0]
    if family == "borderline":
        tiny = Fraction(10) ** -rng.choice([9, 14, 17, 40, 400])
        M, q = M + integers(rng, n, n, size=1) * tiny * rng.randint(0, 1), q + integers(rng, n, size=1) * tiny
    elif family == "scaled":
        reach = rng.choice([5, 150, 400])
        rows, columns = powers_of_ten(rng, n, size=reach), powers_of_ten(rng, n, size=reach)
        columns = rows if rng.random() < 0.5 else columns
        M, q = M * np.outer(rows, columns), q * rows
        bounds = [
            tuple(None if e is None else e / c for e in pair) for pair, c in zip(bounds, columns, strict=True)
        ]
    elif family == "wild":
        reach = rng.choice([20, 300]) if n < 5 else 12
        M, q = M * powers_of_ten(rng, n, n, size=reach), q * powers_of_ten(rng, n, size=reach)
    elif family == "floats":
        unit = rng.choice([0.1, 0.1, 1e-310, 1e290])
        M, q = (np.frompyfunc(Fraction, 1, 1)(part.astype(float) * unit) for part in (M, q))
    return M, q, bounds


def as_given(rng, M):
    """The matrix as a user might hold it: lists or, if it consists of doubles, NumPy or SciPy."""
    if rng.random() < 0.5 and all(abs(entry) < 1e300 and float(entry) == entry for entry in M.flat):
        return rng.choice([np.asarray, sparse.csr_array, sparse.coo_matrix])(M.astype(float))
    return M.tolist()


def misleading_guess(rng, n):
    size = rng.choice([1, 1, Fraction(1, 10**17), 10**9, 10**400])
    return [rng.randint(-2, 3) * size for _ in range(n)]


def polynomial(rng, n, bounds):
    """A quadratic f with a planted solution, and that solution."""
    M = matrix(rng, rng.choice(["small", "dominant", "definite"]), n)
    q, solution = planted(rng, M, bounds, degenerate=0.15)
    terms = [(rng.randrange(n), rng.randrange(n), Fraction(rng.randint(-2, 2), 2)) for _ in range(n)]
    offset = Fraction(rng.randint(-1, 1), 50)

    def f(x):
        d = [a - b for a, b in zip(x, solution, strict=True)]
        bent = [c * (d[j] ** 2 if j == k else d[j] * d[k]) + offset for j, k, c in terms]
        return [sum(a * v for a, v in zip(M[i], x, strict=True)) + q[i] + bent[i] for i in range(n)]

    return f, solution
