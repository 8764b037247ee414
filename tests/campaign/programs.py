"""Seeded small programs of every outcome. Each must be settled, and a unique minimiser must be called so."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

import verified_lcp as vl
from tests import oracle
from verified_lcp.problems.program import read_program

from . import problems


def _ends(rng, count):
    bounds = problems.random_bounds(rng, count)
    return ([pair[k] for pair in bounds] for k in (0, 1))


def program(rng):
    n, m = rng.randint(1, 4), rng.randint(0, 5)
    B = problems.integers(rng, n, rng.randint(0, n))
    P = rng.choice(
        [B.dot(B.T), B.dot(B.T), problems.integers(rng, n, n), problems.integers(rng, n, n, size=1)]
    )
    P = P + np.eye(n, dtype=object) * rng.choice([0, 0, 0, 0, 0, Fraction(-1, 10**30), Fraction(1, 10**30)])
    A, c = problems.integers(rng, m, n), problems.integers(rng, n, size=rng.choice([1, 3]))
    A[m // 2 :] = A[: m - m // 2] if rng.random() < 0.2 else A[m // 2 :]
    on_x = _ends(rng, n) if rng.random() < 0.7 else (None, None)
    posed = read_program(problems.as_given(rng, P), c.tolist(), A.tolist(), *_ends(rng, m), *on_x)
    posed = replace(posed, constant=Fraction(rng.randint(-2, 2), 3), maximise=rng.random() < 0.3)
    guess = problems.integers(rng, n).tolist() if rng.random() < 0.2 else None
    result = vl.certify(posed, guess=guess, **rng.choice([{}, {}, {"width": 0}, {"bits": 8}, {"bits": 90}]))
    assert result.status != "undecided", result.message
    truth = oracle.Quadratic(result.certificate()["problem"])
    convex = oracle.is_semidefinite(truth.P)
    # Doubles cannot see a ray whose curvature is -1e-30.
    faint = not convex and any(entry.denominator > 2 for row in truth.P for entry in row)
    assert faint or result.outcome in ("optimal", "infeasible", "unbounded"), result.message
    if convex and result.optimal and result.width == 0:
        assert (result.unique == "global") != truth.has_two_minimisers()
    return result
