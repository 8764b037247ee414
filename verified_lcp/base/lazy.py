"""SciPy's modules, imported on first use. Importing them takes longer than proving a small problem."""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

__all__ = ["blas", "csgraph", "is_sparse", "lapack", "linalg", "sparse"]


class _Deferred:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, name: str) -> object:
        setattr(self, name, found := getattr(import_module(self._name), name))
        return found


if TYPE_CHECKING:
    from scipy import linalg, sparse
    from scipy.linalg import blas, lapack
    from scipy.sparse import csgraph
else:
    linalg, sparse = _Deferred("scipy.linalg"), _Deferred("scipy.sparse")
    blas, lapack = _Deferred("scipy.linalg.blas"), _Deferred("scipy.linalg.lapack")
    csgraph = _Deferred("scipy.sparse.csgraph")


def is_sparse(data: object) -> bool:
    return "scipy.sparse" in sys.modules and sparse.issparse(data)
