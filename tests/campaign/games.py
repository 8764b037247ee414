"""The campaign's share for games: ties, near ties, wide scales, constant sums and limits."""

from fractions import Fraction

import numpy as np

import verified_lcp as vl

from . import problems


def game(rng):
    m, n, size = rng.randint(1, 4), rng.randint(1, 4), rng.choice([1, 1, 2, 9])
    payoffs, noise = (problems.integers(rng, 2, m, n, size=own).astype(object) for own in (size, 1))
    payoffs = payoffs + noise * rng.choice([0, 0, 0, Fraction(1, 10**9), Fraction(1, 10**20), 10**15])
    A, B = payoffs * rng.choice([1, Fraction(1, 10**12), 10**30, 10**400])
    B = rng.choice([B, B, B, None, 1 - A, A, np.where(noise[1] > 0, B, -A)])
    limit = rng.choice([None, None, None, 1, 2, 5])
    result = vl.equilibria(A.tolist(), None if B is None else B.tolist(), limit=limit)
    assert result.complete or len(result.extreme) == limit, result.message
    assert len(result.extreme) <= (limit or len(result.extreme))
    assert (result.value is not None) == (B is None or not (A + B).any())
    return result
