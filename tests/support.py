"""Exact checks that many tests share."""

import json
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

import verified_lcp as vl
from tests.campaign import problems

ROOT = Path(__file__).parent.parent
CASES = ROOT.parent / "shared" / "cases"
needs_cases = pytest.mark.skipif(not CASES.is_dir(), reason="the real problems are not beside the project")


def accepted(result):
    """The result, once the checker has accepted its certificate as JSON."""
    verdict = vl.check(json.loads(json.dumps(result.certificate())))
    assert verdict.accepted, verdict.reason
    return result


def holds(box, x):
    return all(lo <= Fraction(entry) <= hi for entry, (lo, hi) in zip(x, box, strict=True))


def fractions(array):
    return np.frompyfunc(Fraction, 1, 1)(np.asarray(array, object))


def is_solution(M, q, x):
    w = fractions(M).dot(fractions(x)) + fractions(q)
    return all(a >= 0 and b >= 0 and a * b == 0 for a, b in zip(x, w, strict=True))


@st.composite
def planted_problems(draw, families=("dominant", "definite", "hilbert")):
    """A Problem with exactly one solution, and that solution."""
    rng, n = random.Random(draw(st.integers(0, 10**6))), draw(st.integers(1, 6))
    M, bounds = problems.matrix(rng, draw(st.sampled_from(families)), n), problems.random_bounds(rng, n)
    q, x = problems.planted(rng, M, bounds)
    return vl.Problem(M, q, *zip(*bounds, strict=True)), x
