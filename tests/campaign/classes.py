"""Seeded small matrices against the definitions: `python -m tests.campaign.classes FIRST LAST`."""

import random
from fractions import Fraction

import numpy as np
from scipy import sparse

import verified_lcp as vl
from tests.classes_oracle import truth, truth_within


def small_matrix(rng, n):
    """Whole numbers, mostly on or near the boundary of some class."""

    def draw(low, high, columns=n):
        return np.array([[rng.randint(low, high) for _ in range(columns)] for _ in range(n)])

    B, K, G, diagonal = draw(-2, 2), draw(-1, 1), draw(-1, 1, rng.randint(1, n)), np.diag(draw(0, 3)[0])
    families = [
        B,
        K + diagonal,
        K + K.T + 2 * diagonal,
        G @ G.T + (K - K.T) * rng.randint(0, 1),
        G @ G.T + draw(0, 1),
        (diagonal + np.eye(n, dtype=int)) @ (G @ G.T + K - K.T),
        np.diag(abs(K).sum(axis=1) + draw(0, 1)[0]) - abs(K),
        np.triu(B, 1) + diagonal + np.eye(n, k=1 - n, dtype=int) * rng.randint(-1, 1),
    ]
    return rng.choice(families).tolist()


def trial(seed):
    """Assert that every class is decided rightly and confirmed, and that the other answer is rejected."""
    rng = random.Random(seed)
    n, radius = rng.randint(1, 5), None
    M = small_matrix(rng, n)
    if n <= 3 and rng.random() < 0.4:
        M = (np.array(M) + rng.randint(0, 3) * np.eye(n, dtype=int)).tolist()
        radius = [[Fraction(rng.choice([0, 0, 1, 2]), 2) for _ in M] for _ in M]
    elif rng.random() < 0.2:
        M[rng.randrange(n)][rng.randrange(n)] += Fraction(rng.choice([-1, 1]), 10**30)
    given = sparse.csr_array(np.array(M, float)) if seed % 3 == 0 and np.array(M).dtype != object else M
    table = vl.classify(given, M_radius=radius)
    certificate = table.certificate()
    assert vl.check(certificate).accepted, seed
    for name, result in table.items():
        expected = truth_within(M, radius, name) if len(table) == 3 else truth(M, name)
        assert result.holds is expected, (seed, name)
        certificate["claim"]["classes"][name] = not expected
        assert vl.check(certificate).reason.endswith("[class-proved]"), (seed, name)
        certificate["claim"]["classes"][name] = expected
    alone = vl.classify(given, name := rng.choice(list(table)), M_radius=radius)
    assert alone.holds is table[name].holds, (seed, name)
    assert vl.check(alone).accepted, (seed, name)
    assert len(table["P"].solutions) == (0 if table["P"].holds else 2), seed
    return {(name, result.holds) for name, result in table.items()}
