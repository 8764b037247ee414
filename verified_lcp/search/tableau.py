"""Tableaux for Lemke's method on 0 = q - w + M z + d z0: in doubles, in many bits, or exact.

Variables have labels: i for w_i, n + i for z_i, and 2n for z0. A variable's column says how the basic
variables change as it grows. The label VALUES gives their values.
"""

from collections.abc import Callable
from typing import Any, Protocol

import flint
import numpy as np
from scipy.linalg import blas

from ..exact import Floats, Indices, Matrix, Vector
from ..exact.vector import objects
from .linear import correction, factorise

VALUES = -1


class SingularBasis(Exception):
    pass


class Tableau(Protocol):
    tolerance: Any
    basis: Indices

    def numbers(self, whole: Indices) -> Any: ...
    def column(self, label: int) -> Any: ...
    def pivot(self, row: int, label: int, column: Any) -> None: ...


def eliminated(vector: Any, row: int, column: Any) -> Any:
    """What a vector of the tableau becomes when the variable of `column` enters at `row`."""
    if not vector[row]:
        return vector
    factor = -vector[row] / column[row]
    vector = vector + column * factor
    vector[row] = factor
    return vector


def _equations(basis: Indices) -> tuple[Indices, Indices, Indices]:
    """Where z and z0 sit in the basis, their columns of [M d], and the rows that have no basic w."""
    n = len(basis)
    places = np.flatnonzero(basis >= n)
    return places, basis[places] - n, np.setdiff1d(np.arange(n), basis)


class FloatTableau:
    """All columns outside the basis, kept up to date by BLAS."""

    tolerance = 1e-11

    def __init__(self, system: Matrix, q: Vector, basis: Indices) -> None:
        n, A = len(basis), system.approximate()
        self.basis = basis.copy()
        outside = np.setdiff1d(np.arange(2 * n + 1), basis)
        self._places = {int(label): k for k, label in enumerate([*outside, VALUES])}
        places, columns, rows = _equations(basis)
        raw = np.column_stack([-np.eye(n)[:, rows], A[:, outside[len(rows) :] - n], q.approximate()])
        solver = factorise(A[np.ix_(rows, columns)])
        if solver is None:
            raise SingularBasis
        z = solver(-raw[rows])
        if not np.abs(z[:, :-1]).max(initial=0) < 1e11:
            raise SingularBasis
        self._table = np.asfortranarray((raw + A[:, columns] @ z)[np.minimum(basis, n - 1)])
        self._table[places] = z

    def numbers(self, whole: Indices) -> Floats:
        return whole.astype(float)

    def column(self, label: int) -> Floats:
        return self._table[:, self._places[label]].copy()

    def pivot(self, row: int, label: int, column: Floats) -> None:
        place = self._places[int(self.basis[row])] = self._places.pop(label)
        self._table[:, place] = 0
        self._table[row, place] = -1
        factors = self._table[row] / -column[row]
        self._table = blas.dger(1.0, column, factors, a=self._table, overwrite_a=True)
        self._table[row] = factors
        self.basis[row] = label


class PreciseTableau:
    """Columns made on demand from the first basis and the pivots since; exact if `bits` is None.

    With `bits`, use it inside `arb_precision`.
    """

    def __init__(self, system: Matrix, q: Vector, basis: Indices, bits: int | None) -> None:
        self._system, self._q, self._bits = system, q, bits
        self._number: Callable[[int], Any] = flint.fmpq if bits is None else flint.arf
        self.tolerance = self._number(0) if bits is None else 1 / self._number(1 << bits * 5 // 8)
        self.basis, self._first_rows = basis.copy(), np.minimum(basis, len(basis) - 1)
        self._places, columns, self._rows = _equations(basis)
        self._basic_columns = system.block(None, columns)
        block = system.block(self._rows, columns)
        self._pivots: list[tuple[int, Any]] = []
        try:
            self._inverse = Matrix.from_flint(block.to_flint().inv()) if bits is None else None
        except ZeroDivisionError:
            raise SingularBasis from None
        self._solver = None if bits is None else factorise(block.approximate().copy())
        self._values = self._solved(q)

    def numbers(self, whole: Any) -> Any:
        return objects(map(self._number, whole.tolist()))

    def _converted(self, vector: Vector) -> Any:
        return self.numbers(vector.numerators) / self._number(vector.denominator)

    def _solved(self, raw: Vector) -> Any:
        """A column of the original system in terms of the first basis."""
        if self._inverse is not None:
            z = -(self._inverse @ raw[self._rows])
            w = raw + self._basic_columns @ z
        else:
            z, w = self._refined(raw)
        column = self._converted(w[self._first_rows])
        column[self._places] = self._converted(z)
        return column

    def _refined(self, w: Vector) -> tuple[Vector, Vector]:
        z, sizes = Vector.full(len(self._rows)), list[int]()
        while not w[self._rows].is_zero() and (not sizes or sizes[0] - sizes[-1] < (self._bits or 0)):
            found = self._solver and correction(self._solver, w[self._rows])
            if not found or (sizes and found[1] > sizes[-1] - 4):
                raise SingularBasis
            z, w = z + found[0], w + self._basic_columns @ found[0]
            sizes.append(found[1])
        return z, w

    def column(self, label: int) -> Any:
        n = len(self.basis)
        if label == VALUES:
            return self._values
        if label < n:
            column = self._solved(Vector.full(1, -1).spread(np.array([label]), n))
        else:
            column = self._solved(self._system.block(None, np.array([label - n])).entries)
        for row, pivot_column in self._pivots:
            column = eliminated(column, row, pivot_column)
        return column

    def pivot(self, row: int, label: int, column: Any) -> None:
        self._values = eliminated(self._values, row, column)
        self._pivots.append((row, column))
        self.basis[row] = label
