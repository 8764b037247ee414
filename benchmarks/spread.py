"""How much wider a box for uncertain data is than the spread of exactly solved corner problems."""

import itertools
from fractions import Fraction

import numpy as np

import verified_lcp as vl


def _planted(rng, M, degenerate):
    """The last `degenerate` entries have x = w = 0, so their state changes within any radius."""
    n = len(M)
    x = rng.integers(1, 9, n) * (np.arange(n) % 3 != 1)
    w = rng.integers(1, 9, n) * (x == 0)
    x[n - degenerate :] = w[n - degenerate :] = 0
    return M.astype(object), (w - M @ x).astype(object), x


def _dominant(rng, n):
    A = rng.integers(-4, 5, (n, n)) * (1 - np.eye(n, dtype=int))
    return A + np.diag(abs(A).sum(axis=1) + 1)


def _definite(rng, n):
    A = rng.integers(-4, 5, (n, n))
    return A @ A.T + np.eye(n, dtype=int)


def _unsymmetric(rng, n):
    A = rng.integers(-9, 10, (n, n))
    return _definite(rng, n) + 3 * (A - A.T)


FAMILIES = {
    "H-matrix": lambda rng, n: _planted(rng, _dominant(rng, n), 0),
    "general, strictly complementary": lambda rng, n: _planted(rng, rng.integers(-99, 100, (n, n)), 0),
    "H-matrix, 2 degenerate": lambda rng, n: _planted(rng, _dominant(rng, n), 2),
    "positive definite, 2 degenerate": lambda rng, n: _planted(rng, _definite(rng, n), 2),
    "positive definite, 3 degenerate": lambda rng, n: _planted(rng, _definite(rng, n), 3),
    "positive definite, 5 degenerate": lambda rng, n: _planted(rng, _definite(rng, n), 5),
    "unsymmetric positive definite, 1 degenerate": lambda rng, n: _planted(rng, _unsymmetric(rng, n), 1),
    "unsymmetric positive definite, 2 degenerate": lambda rng, n: _planted(rng, _unsymmetric(rng, n), 2),
}


def corner_spread(M, q, guess, radius):
    """The least and the greatest of each x_i. As x >= 0, it is enough to move each row as a whole."""
    solutions = []
    for signs in itertools.product([-1, 1], repeat=len(q)):
        shift = np.array(signs, object) * radius
        solutions.append(vl.certify(M + shift[:, None], q + shift, guess=guess, width=0).exact())
    return np.min(solutions, axis=0), np.max(solutions, axis=0)


def ratios(family, count=20, n=6, radius=Fraction(1, 10**6)):
    for seed in range(count):
        M, q, guess = family(np.random.default_rng(seed), n)
        result = vl.certify(M, q, guess=guess, M_radius=radius, q_radius=radius)
        lowest, highest = corner_spread(M, q, guess, radius)
        yield float(result.width / max(highest - lowest))
