"""`python -m benchmarks.contact`: resting contact, proved from its factors, beside PIQP's unproved solve."""

from functools import partial

import numpy as np
from scipy import sparse

import verified_lcp as vl

from .measure import side_by_side, timed


def resting_bodies(bodies, contacts, tilt=0.2, seed=0):
    """J, the diagonal of W, and q = J v for rigid bodies on the ground and on each other, under gravity."""
    random, serials = np.random.default_rng(seed), np.arange(contacts)
    upper = serials % bodies
    lower = np.where(serials < bodies, -1, upper - random.integers(1, 4, contacts))
    normals = tilt * random.standard_normal((contacts, 3)) + [0, 0, 1]
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    J = sparse.csr_array((contacts, 6 * bodies))
    for body, sign in (upper, 1), (lower, -1):
        values = sign * np.hstack([normals, np.cross(random.standard_normal((contacts, 3)), normals)])
        rows = np.flatnonzero(body >= 0)
        places = np.repeat(rows, 6), (6 * body[rows, None] + np.arange(6)).ravel()
        J = J + sparse.csr_array((values[rows].ravel(), places), shape=J.shape)
    return J, random.uniform(0.5, 2, 6 * bodies), J @ np.tile([0, 0, -0.0981, 0, 0, 0], bodies)


def piqp_solve(J, W, q):
    """The change of velocity with the least energy that meets the contacts."""
    import piqp

    solver = piqp.SparseSolver()
    solver.settings.eps_abs = 1e-9
    solver.setup(sparse.diags(1 / W, format="csc"), np.zeros(len(W)), G=sparse.csc_matrix(J), h_l=-q)
    return solver.solve()


def main():
    print("| Contacts | Degrees of freedom | Proof | Check | PIQP | Ratio |\n|---|---|---|---|---|---|")
    for bodies in 20, 200:
        J, W, q = resting_bodies(bodies, 5000)
        ours, peer, result = side_by_side(
            partial(vl.certify, vl.Gram(J, W), q), partial(piqp_solve, J, W, q), 1
        )
        checking, verdict = timed(partial(vl.check, result))
        assert verdict.status == "exists"
        print(f"| 5,000 | {len(W):,} | {ours:.2f} s | {checking:.2f} s | {peer:.2f} s | {ours / peer:.0f} |")


if __name__ == "__main__":
    main()
