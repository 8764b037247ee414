"""A zero of a large sparse system, from a bound on the inverse of its Jacobian. See proofs/regular.md."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...arithmetic import Box, Indices, Matrix, Vector
from ...arithmetic.scalars import binary_exponent, power_of_two
from ..facts import Existence
from ..seal import SEAL, Witness
from .model import Model
from .monotone import Monotone


@dataclass(frozen=True, eq=False)
class Regular(Witness):
    rule = "regular"
    centre: Vector
    radius: Vector
    free: Indices
    weights: Vector
    matrix: Matrix
    squared: bool
    definite: Witness
    distance: Fraction
    bits: int | None


@dataclass(frozen=True, eq=False)
class Linearisation:
    """B is near the block `free` of the Jacobian, with row i scaled by 2^exponents[i]."""

    free: Indices
    exponents: Indices
    B: Matrix
    squared: bool

    @cached_property
    def N(self) -> Matrix:
        """The matrix that must be positive definite."""
        return self.B.transposed().times_matrix(self.B) if self.squared else self.B


def regular_zero(model: Model, linear: Linearisation, definite: Monotone) -> Existence | None:
    """Prove that x - B^-1 f(x) maps the box into itself, without forming the inverse."""
    F, B, bounds, n = linear.free, linear.B, model.bounds, len(model.w)
    free = np.isin(np.arange(n), F)
    sized = B.shape == (len(F), len(F)) and 0 < free.sum() == len(F) == len(linear.exponents)
    if not (sized and model.bits and model.is_proper() and definite.M is linear.N):
        return None
    f, X, r = model.range(), model.box, model.radius[F]
    pinned = bounds.fixed | bounds.at_or_below_lower(model.centre) & (f.lower > 0)
    pinned |= bounds.at_or_above_upper(model.centre) & (f.upper < 0)
    if not (free | pinned & model.radius.equals(0)).all():
        return None
    defect = model.J.block(F, F).scaled(linear.exponents, 0 * F) - B
    error = (abs(model.w) + model.error)[F].scaled(linear.exponents) + abs(defect) @ r
    if not linear.squared:
        error *= definite.scale
    square = (error * error).sum() / definite.modulus ** (1 if linear.squared else 2)
    distance = power_of_two(binary_exponent(square) // 2 + 1) if square else square
    enclosure = Box.around(model.centre, (definite.scale * distance).spread(F, n))
    if not (square <= distance**2 and ((X.lower < enclosure.lower) & (enclosure.upper < X.upper))[F].all()):
        return None
    weights = Vector.powers_of_two(linear.exponents)
    witness = Regular(
        SEAL,
        model.centre,
        model.radius,
        F,
        weights,
        B,
        linear.squared,
        definite.witness,
        distance,
        model.bits,
    )
    return Existence(SEAL, model.problem, enclosure, witness, (X, F))
