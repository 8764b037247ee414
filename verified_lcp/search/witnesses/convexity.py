"""Witnesses that a matrix is positive semidefinite."""

from collections.abc import Iterator

import numpy as np

from ...arithmetic import Indices, Matrix
from ...base.clock import Clock
from ...proof.rules.convexity import Convexity, semidefinite
from ..algebra.linear import independent_columns
from .cholesky import find_monotone, plainly_indefinite


def _bases(P: Matrix) -> Iterator[Indices]:
    used = np.flatnonzero(P.diagonal > 0)
    yield used
    if len(used) and not plainly_indefinite(P.block(used, used)):
        yield used[independent_columns(P.block(used, used))]


def find_convexity(P: Matrix, clock: Clock) -> Convexity | None:
    clock.begin("a proof of convexity")
    for basis in _bases(P):
        block, others = P.block(basis, basis), np.setdiff1d(np.arange(P.shape[0]), basis)
        core, W = find_monotone(block, None, clock) if len(basis) else None, None
        if core and len(others):
            W = P.block(basis, others)
            W = W if W.entries.is_zero() else Matrix.from_flint(block.to_flint().solve(W.to_flint()))
        if witness := semidefinite(P, basis, core, W):
            return witness
    return None
