"""P-matrices, taken apart until each part is plainly one. See proofs/classes.md.

A rule that needs a proof for a part makes the part itself, and hands it to a search, `prove`.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from ...arithmetic import Indices, Matrix, Uniform, Vector
from ...problems.classes import Square
from ..facts import Uniqueness
from ..seal import SEAL, Witness
from .minmax import Contraction
from .monotone import Factor, Monotone


@dataclass(frozen=True, eq=False)
class Triangular(Witness):
    rule = "triangular"
    levels: Indices


@dataclass(frozen=True, eq=False)
class Pivot(Witness):
    rule = "pivot"
    index: int


@dataclass(frozen=True, eq=False)
class Cycle(Witness):
    rule = "cycle"


@dataclass(frozen=True, eq=False)
class Minors(Witness):
    rule = "minors"


@dataclass(frozen=True, eq=False)
class Steps(Witness):
    rule = "P"
    steps: tuple[Witness, ...]


@dataclass(frozen=True, eq=False)
class PMatrix(Uniqueness):
    """Every matrix within the radius of M is a P-matrix."""

    witness: Steps


Prover: TypeAlias = Callable[[Square, Indices], PMatrix | None]  # a part, and the indices that it keeps


def is_about(fact: Uniqueness, square: Square) -> bool:
    return fact.M is square.M and fact.radius is square.M_radius


def _proved(square: Square, *steps: Witness) -> PMatrix:
    return PMatrix(SEAL, square.M, square.M_radius, Steps(SEAL, steps), None)


def _from_parts(
    square: Square, step: Witness, parts: Iterable[tuple[Square, Indices]], prove: Prover
) -> PMatrix | None:
    steps = [step]
    for part, kept in parts:
        if not (isinstance(fact := prove(part, kept), PMatrix) and is_about(fact, part)):
            return None
        steps += fact.witness.steps
    return _proved(square, *steps)


def plainly(square: Square, fact: Uniqueness | None) -> PMatrix | None:
    """H-matrices with a positive diagonal are P-matrices, and so are positive definite ones."""
    suits = isinstance(fact, Contraction | Monotone)
    return _proved(square, fact.witness) if fact and suits and is_about(fact, square) else None


def _rows_scaled(M: Matrix, d: Vector) -> Matrix:
    return M.with_values(M.entries * d[M.positions()[0]])


def after_scaling(square: Square, d: Vector, prove: Callable[[Square], Monotone | None]) -> PMatrix | None:
    """diag(d) M is positive definite."""
    if len(d) != square.n or not (d > 0).all():
        return None
    R = square.M_radius
    if isinstance(R, Uniform) and not square.M.is_sparse:
        R = Matrix(square.M.shape, Vector.full(square.n**2, R.value))
    R = _rows_scaled(R, d) if isinstance(R, Matrix) else R and Uniform(R.value * d.max())
    fact = prove(scaled := Square(_rows_scaled(square.M, d), R))
    if not (fact and is_about(fact, scaled) and isinstance(fact.witness, Factor)):
        return None
    return _proved(square, replace(fact.witness, seal=SEAL, row_scale=fact.witness.row_scale * d))


def block_triangular(square: Square, levels: Indices, prove: Prover) -> PMatrix | None:
    """No entry leads to a lower level, and the block of each level is a P-matrix."""
    M, R, n = square.M, square.M_radius, square.n
    if isinstance(R, Uniform) or len(levels) != n or not ((levels >= 0) & (levels < n)).all():
        return None
    for matrix in filter(None, (M, R)):
        rows, columns = matrix.without_zeros().positions()
        if (levels[rows] > levels[columns]).any():
            return None
    if not (M.diagonal > (R.diagonal if R else 0)).all():
        return None
    groups = np.split(np.argsort(levels, kind="stable"), np.cumsum(np.bincount(levels))[:-1])

    def block(K: Indices) -> Square:
        radius = R.block(K, K) if R else None
        return Square(M.block(K, K), None if radius is None or radius.entries.is_zero() else radius)

    return _from_parts(square, Triangular(SEAL, levels), ((block(K), K) for K in groups if len(K) > 1), prove)


def by_pivot(square: Square, i: int, without: Prover, complement: Prover) -> PMatrix | None:
    """M_ii > 0, and both M without index i and the Schur complement of M_ii are P-matrices."""
    M, n = square.M, square.n
    if square.uncertain or n < 2 or not 0 <= i < n or M.diagonal[i] <= 0:
        return None
    rest = np.delete(np.arange(n), i)
    if not (first := _from_parts(square, Pivot(SEAL, i), [(Square(M.block(rest, rest)), rest)], without)):
        return None
    entries = M.dense().entries
    A = entries.numerators.reshape(n, n)
    S = (A[i, i] * A[np.ix_(rest, rest)] - np.outer(A[rest, i], A[i, rest])).ravel()
    part = Square(Matrix((n - 1, n - 1), Vector(S, entries.denominator * A[i, i]).reduced()))
    second = complement(part, rest)
    if not (isinstance(second, PMatrix) and is_about(second, part)):
        return None
    return _proved(square, *first.witness.steps, *second.witness.steps)


def cyclic(square: Square) -> PMatrix | None:
    """A positive diagonal, one cycle of entries through all the indices, and a positive determinant."""
    M, n = square.M.without_zeros(), square.n
    rows, columns = M.positions()
    off = rows != columns
    if square.uncertain or not (np.array_equal(rows[off], np.arange(n)) and (M.diagonal > 0).all()):
        return None
    following, path = columns[off].tolist(), [0]
    for _ in range(n):
        path.append(following[path[-1]])
    if path[-1] or 0 in path[1:-1]:
        return None
    numerators = M.entries.numerators
    return _proved(square, Cycle(SEAL)) if math.prod(-numerators[off]) < math.prod(numerators[~off]) else None


def pivots(M: Matrix, tick: Callable[[], None]) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each set of indices with a number: of the sign of its minor while all are positive, and never
    anything but 0 for the first minor that is 0."""
    n = M.shape[0]
    stack: list[tuple[list[list[int]], tuple[int, ...]]]
    stack = [(M.dense().entries.numerators.reshape(n, n).tolist(), ())]
    while stack:
        rows, taken = stack.pop()
        size, head = len(rows), rows[0]
        yield head[0], (chosen := (*taken, n - size))
        if size == 2:
            yield rows[1][1], (*taken, n - 1)
            yield head[0] * rows[1][1] - head[1] * rows[1][0], (*chosen, n - 1)
        elif size > 2:
            if size > 5:
                tick()
            reduced = []
            for row in rows[1:]:
                new = [head[0] * row[j] - row[0] * head[j] for j in range(1, size)]
                common = math.gcd(*new)
                reduced.append([entry // common for entry in new] if common > 1 else new)
            stack += (reduced, chosen), ([row[1:] for row in rows[1:]], taken)


def by_minors(square: Square, tick: Callable[[], None]) -> PMatrix | None:
    if square.uncertain or not all(pivot > 0 for pivot, _ in pivots(square.M, tick)):
        return None
    return _proved(square, Minors(SEAL))
