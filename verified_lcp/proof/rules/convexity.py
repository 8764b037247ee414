"""Positive semidefiniteness, which makes a KKT point a global minimiser. See proofs/qp.md."""

from dataclasses import dataclass

import numpy as np

from ...arithmetic import Indices, Matrix, Vector
from ..seal import SEAL, Proved, Witness
from .monotone import Monotone


@dataclass(frozen=True, eq=False)
class DefiniteCore(Witness):
    basis: Indices
    definite: Witness | None = None
    combination: Matrix | None = None


@dataclass(frozen=True, eq=False)
class Convexity(Proved):
    """P is positive semidefinite, if it is symmetric."""

    P: Matrix
    witness: DefiniteCore


def _equal(A: Matrix, B: Matrix) -> bool:
    if A.shape != B.shape:
        return False
    first, second = A.dense().values, B.dense().values
    # Equal bits settle it without a costly conversion to integers.
    if isinstance(first, Vector) or isinstance(second, Vector) or first.tobytes() != second.tobytes():
        return (A - B).entries.is_zero()
    return True


def semidefinite(P: Matrix, basis: Indices, core: Monotone | None, W: Matrix | None) -> Convexity | None:
    """Prove P = [I W]' P_KK [I W] for a symmetric P, where `core` must prove P_KK positive definite."""
    if not len(basis):
        return Convexity(SEAL, P, DefiniteCore(SEAL, basis)) if P.entries.is_zero() else None
    chosen = np.isin(np.arange(P.shape[0]), basis)
    rising, others = np.array_equal(basis, np.flatnonzero(chosen)), np.flatnonzero(~chosen)
    if not (rising and core is not None and _equal(core.M, P.block(basis, basis))):
        return None
    if not len(others):
        return Convexity(SEAL, P, DefiniteCore(SEAL, basis, core.witness))
    if W is None or W.shape != (len(basis), len(others)):
        return None
    spanned = _equal(P.block(None, basis).times_matrix(W), P.block(None, others))
    return Convexity(SEAL, P, DefiniteCore(SEAL, basis, core.witness, W)) if spanned else None
