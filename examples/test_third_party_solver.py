"""Test another project's solver against proofs. Run it with: pytest examples/test_third_party_solver.py"""

import numpy as np
import pytest
import scipy.linalg
import scipy.optimize

from verified_lcp import testing


def solve(M, q):
    """With M = L L', the LCP states the optimality conditions of min |L'x + L^-1 q| over x >= 0."""
    L = np.linalg.cholesky(M)
    return scipy.optimize.nnls(L.T, -scipy.linalg.solve_triangular(L, q, lower=True))[0]


@pytest.mark.parametrize("n", [4, 20])
@pytest.mark.parametrize(
    "family",
    [testing.paper_tridiagonal, testing.paper_diagonal, testing.positive_definite, testing.degenerate],
)
def test_nnls_finds_the_solution(family, n):
    case = family(n)
    testing.assert_near_solution(case.M, case.q, solve(*case.to_numpy()), tol=1e-9)


def test_a_small_residual_does_not_hide_a_large_error():
    M = scipy.linalg.hilbert(11)
    q = -M @ np.ones(11)
    x = solve(M, q)
    assert np.abs(np.minimum(x, M @ x + q)).max() < 1e-12
    with pytest.raises(AssertionError, match="proved wrong"):
        testing.assert_near_solution(M, q, x, tol=1e-9)
