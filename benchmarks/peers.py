"""The solvers that we are timed against. None of them proves that its answer solves the problem."""

import clarabel
import flint
import numpy as np
from quantecon.optimize import lcp_lemke
from scipy import sparse


def lemke(M, q):
    result = lcp_lemke(M, q)
    assert result.success
    return result.z


def active_set(M, q):
    """The plain primal-dual active-set method in doubles."""
    free = q < 0
    while True:
        x = np.zeros(len(q))
        x[free] = np.linalg.solve(M[np.ix_(free, free)], -q[free])
        now_free = x > M @ x + q
        if (now_free == free).all():
            return x
        free = now_free


def arb_solver(M, q, bits):
    """A function that solves the free block alone, which has been found and converted beforehand."""
    free = active_set(M, q) > 0
    A, b = flint.arb_mat(M[np.ix_(free, free)].tolist()), flint.arb_mat((-q[free, None]).tolist())

    def solve():
        with flint.ctx.workprec(bits):
            return A.solve(b)

    return solve


def clarabel_solver(M, q, lower=0.0):
    """A function that minimises x'Mx/2 + q'x with x >= lower, with Clarabel's default settings."""
    lower = np.broadcast_to(lower, len(q))
    bounded = np.isfinite(lower)
    P, A = sparse.triu(M, format="csc"), -sparse.eye(len(q), format="csr")[bounded].tocsc()
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    def solve():
        cones = [clarabel.NonnegativeConeT(A.shape[0])]
        solution = clarabel.DefaultSolver(P, q, A, -lower[bounded], cones, settings).solve()
        assert str(solution.status) == "Solved"
        return solution.x

    return solve
