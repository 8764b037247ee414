"""Positive semidefiniteness, which makes a KKT point a global minimiser. See proofs/qp.md."""

import numpy as np

from ..exact import Indices, Matrix
from .facts import Witness
from .monotone import Monotone


def semidefinite(P: Matrix, basis: Indices, core: Monotone | None, W: Matrix | None) -> Witness | None:
    """Prove P = [I W]' P_KK [I W] for a symmetric P, given that `core` proves P_KK positive definite."""
    if not len(basis):
        return {"basis": basis} if P.entries.is_zero() else None
    others = np.setdiff1d(np.arange(P.shape[0]), basis)
    if core is None or (W is None) != (len(others) == 0):
        return None
    if W is not None and not (P.block(None, basis).times_matrix(W) - P.block(None, others)).entries.is_zero():
        return None
    return {"basis": basis, "definite": core.witness, "combination": W}
