"""Large dense products, on the BLAS that the factorisations use.

The wheels of NumPy and SciPy each bring a BLAS, whose idle threads spin for a while. Switching between
the two makes them fight for the cores, and can slow a factorisation fivefold.
"""

from typing import Any

import numpy as np

from ..base.lazy import blas

_THREADED_FROM = 8192


def product(A: Any, B: Any) -> Any:
    """A @ B, where either may be sparse and B may be a vector."""
    if not (isinstance(A, np.ndarray) and isinstance(B, np.ndarray)):
        return A @ B
    if A.size < _THREADED_FROM or not B.size:
        return A.dot(B)
    kind = "s" if A.dtype == B.dtype == np.float32 else "d"
    multiply = getattr(blas, kind + ("gemv" if B.ndim == 1 else "gemm"))
    # BLAS reads by columns, so it takes an array stored by rows as its transpose, and nothing is copied.
    left, flip_left = (A, False) if A.flags.f_contiguous else (A.T, True)
    if B.ndim == 1:
        return multiply(1, left, B, trans=flip_left)
    right, flip_right = (B, False) if B.flags.f_contiguous else (B.T, True)
    return multiply(1, right, left, trans_a=not flip_right, trans_b=not flip_left).T
