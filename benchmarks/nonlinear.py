"""`python -m benchmarks.nonlinear`: obstacle problems with a cubic term, beside the same ones without it."""

import numpy as np
from scipy import sparse

import verified_lcp as vl

from .measure import timed


def obstacle(points, dimensions):
    """The Laplacian on a grid over the unit interval or square, and a paraboloid to stay above."""
    A = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(points, points)) * (points + 1) ** 2
    dip = 4 * (np.linspace(0, 1, points + 2)[1:-1] - 0.5) ** 2
    return (A, 0.3 - dip) if dimensions == 1 else (sparse.kronsum(A, A), 0.3 - np.add.outer(dip, dip).ravel())


def compare(A, lower):
    n = len(lower)
    linear, _ = timed(lambda: vl.certify(A, np.ones(n), lower))
    proving, result = timed(lambda: vl.certify_nonlinear(lambda u: A @ u + u**3 + 1, np.zeros(n), lower))
    checking, verdict = timed(lambda: vl.check(result.certificate()))
    ratio = f"{proving / linear:.0f} x the linear problem"
    print(f"n = {n}: proved in {proving:.1f} s ({ratio}), checked in {checking:.1f} s: {verdict.accepted}")


if __name__ == "__main__":
    compare(*obstacle(2000, 1))
    compare(*obstacle(45, 2))
