"""Witnesses for the basis rule: a T that makes B T definite, and the rows that depend on the block B."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ...arithmetic import Indices, Mask, Matrix, Vector
from ...base.clock import expect
from ...base.lazy import sparse
from ...proof.rules.basis import Solvable, solvable
from ..algebra.linear import solve_exactly
from ..scaled import FREE, LOWER, UPPER
from ..sizes import BEARABLE_SOLVE, LARGEST_PRODUCT
from ..witnesses.cholesky import float_factors
from .lifting import Lifting
from .precise import precise_factor
from .rank import regular
from .repair import changed

COUPLING_BITS = 64
"""The two blocks of B T are coupled by 2^-COUPLING_BITS, far below what doubles can prove of them."""


def off_the_bounds(lifting: Lifting) -> Lifting | None:
    """The same solution from a basis that solves for no variable on a bound, where no box would fit."""
    system, bounds, x = lifting.system, lifting.system.bounds, lifting.x()
    on_lower, on_upper = (
        (lifting.basis.states == FREE) & present & ((x - end).exponents() - system.columns <= lifting.noise)
        for present, end in ((bounds.has_lower, bounds.lower), (bounds.has_upper, bounds.upper))
    )
    if not (on_lower | on_upper).any():
        return lifting
    states = np.select([on_lower, on_upper], [LOWER, UPPER], lifting.basis.states).astype(np.int8)
    if (found := regular(system, changed(lifting, states), lifting.clock, 1e-3)) is None:
        return None
    inner = Lifting(system, *found, lifting.clock)
    inner.refine(lifting.accuracy)
    return inner


def combinations(lifting: Lifting) -> Matrix | None:
    """For each w_i outside the basis that seems to be 0, its row as an exact combination of the block's."""
    system, free, M = lifting.system, lifting.free, lifting.system.problem.M
    level = system.w_at(lifting.x()).exponents() + system.rows <= lifting.noise
    level &= system.movable & (lifting.basis.states != FREE)
    found: list[tuple[Indices, Indices, Vector]] = []
    scaled = system.M[:, free]
    for i in np.flatnonzero(level & (np.diff(scaled.indptr) > 0)):
        lifting.clock.tick()
        y = lifting.factors.solve_transposed(scaled[[i]].toarray()[0])
        used = np.flatnonzero(np.abs(y) > 1e-10 * np.abs(y).max())
        part = M.block(np.append(free[used], i), free).without_zeros()
        part = part.block(None, np.unique(part.positions()[1])).transposed()
        A, b = part.block(None, np.arange(len(used))), part.block(None, np.array([len(used)])).dense().entries
        guess = (
            np.ldexp(y[used], system.rows[free[used]] - system.rows[i])
            * system.signs[free[used]]
            * system.signs[i]
        )
        weights = _simple_fractions(guess)
        if weights is None or not (A @ weights).equals(b).all():
            weights = solve_exactly(A, b) if max(A.shape) <= BEARABLE_SOLVE else None
        if weights is None:
            return None
        found.append((np.full(len(used), i), used, weights))
    if not found:
        return Matrix.zeros(system.n, len(free)).without_zeros()
    rows, columns, values = zip(*found, strict=True)
    return Matrix.from_triplets(
        (system.n, len(free)), np.hstack(rows), np.hstack(columns), Vector.joined(values)
    )


def _simple_fractions(values: Any) -> Vector | None:
    distinct, places = np.unique(np.round(values, 9), return_inverse=True)
    if len(distinct) > 1000 or not np.isfinite(distinct).all():
        return None
    return Vector.from_fractions([Fraction(value).limit_denominator(10**4) for value in distinct])[places]


def definite_block(lifting: Lifting) -> Solvable | None:
    """The plans are for the scaled and signed block, and the rule is for M itself."""
    system, free, k = lifting.system, lifting.free, len(lifting.free)
    rows, columns, signs = system.rows[free], system.columns[free], system.signs[free]
    B = system.exact.block(free, free).scaled(rows, columns)
    for plan in _plans(lifting):
        exponents = -(np.frexp(plan.product.diagonal())[1].astype(np.int64) // 2)
        for factor in _factors(plan, B, exponents, lifting):
            lifting.clock.tick()
            i, j = (T := plan.directions(B)).positions()
            values = T.entries.replaced(signs[j] < 0, -T.entries).scaled(columns[i] - rows[j]).reduced()
            T = Matrix.from_triplets((system.n, k), free[i], j, values)
            F = factor.signed(np.ones(k, np.int64), signs) if (signs < 0).any() else factor
            if found := solvable(system.problem, free, T, exponents + rows + COUPLING_BITS * plan.second, F):
                return found
    return None


def _factors(plan: "_Plan", B: Matrix, exponents: Indices, lifting: Lifting) -> Iterator[Matrix]:
    """In doubles; and for B B', whose condition number is the square of that of B, with more bits."""
    expect(len(exponents) ** 2 * 1e-6)
    weights, least = np.ldexp(1.0, exponents), 1.0
    if plan.stiff is None:
        probe = np.random.default_rng(0).standard_normal(len(weights))
        for _ in range(5):
            probe = lifting.factors.solve_transposed(lifting.factors.solve(probe / weights)) / weights
            probe *= (least := 1 / float(np.linalg.norm(probe)))
    if least > 1e-13:
        scale = sparse.diags_array(weights)
        yield from map(Matrix.from_floats, float_factors((scale @ plan.product @ scale).tocsr(), False))
    if plan.stiff is None and least > 0:
        N = B.times_matrix(B.transposed()).scaled(exponents, exponents)
        yield from filter(None, [precise_factor(N, math.frexp(least)[1] - 4, lifting.clock)])


@dataclass(frozen=True)
class _Plan:
    """For B = [[P, -A'], [A, 0]], T = [[I, a A'], [-b A, I]]: a is tiny, and b is 1 in the `stiff` rows of A.

    The symmetric part of B T is then P + A'b A and a A A', hardly coupled. `product` is those two, without a.
    Without `stiff`, T = B', which suits any B.
    """

    product: Any
    second: Mask
    stiff: Mask | None = None

    def directions(self, B: Matrix) -> Matrix:
        if self.stiff is None:
            return B.transposed()
        (i, j), k = B.positions(), len(self.second)
        kept = self.second[i] | self.stiff[j]
        values = B.entries[kept].scaled(-2 * COUPLING_BITS * self.second[i[kept]])
        across = Matrix.from_triplets((k, k), j[kept], i[kept], values)
        return across + Matrix.from_diagonal(Vector.full(k, 1))


def _plans(lifting: Lifting) -> Iterator[_Plan]:
    """Those with the sparsest factors come first."""
    system, B = lifting.system, lifting.factors.block.tocsr()
    flat = B.diagonal() == 0
    second = flat if system.multipliers is None else system.multipliers[lifting.free]
    first, last = (sparse.diags_array(part.astype(float)) for part in (~second, second))
    A, P = (last @ B).tocsr(), first @ B @ first
    if system.may_be_monotone and not (A @ last).count_nonzero() and _is_affordable(A):
        product, needed = (P + P.T) / 2 + A @ A.T, abs(A) @ (flat & ~second) > 0
        for stiff in [needed] if (needed == second).all() else [needed, second]:
            if _is_affordable(A[stiff].T.tocsr()):
                yield _Plan(product + A[stiff].T @ A[stiff], second, stiff)
    if _is_affordable(B):
        yield _Plan(B @ B.T, np.zeros_like(second))


def _is_affordable(A: Any) -> bool:
    """Whether A A' has few enough terms."""
    return bool((np.bincount(A.indices).astype(float) ** 2).sum() <= LARGEST_PRODUCT)
