"""Positive definite matrices: one solution, near any point with a small residual. See proofs/monotone.md."""

import math
from dataclasses import dataclass
from fractions import Fraction

from ...arithmetic import Box, Indices, Matrix, Uniform, Vector
from ...arithmetic.binary64 import bound_dominance
from ...arithmetic.scalars import binary_exponent, power_of_two
from ..facts import Existence, Uniqueness
from ..seal import SEAL, Witness
from .model import linear_model, residual
from .point import Point


@dataclass(frozen=True, eq=False)
class Factor(Witness):
    rule = "monotone"
    row_scale: Vector
    column_scale: Vector
    factor: Matrix
    modulus: Fraction


@dataclass(frozen=True, eq=False)
class Nearby(Witness):
    rule = "monotone"
    centre: Vector
    distance: Fraction


@dataclass(frozen=True, eq=False)
class Monotone(Uniqueness):
    """y' S N S y >= modulus y'y for S = diag(scale), all y and every N within the radius of M."""

    scale: Vector
    modulus: Fraction


def definite(M: Matrix, radius: Matrix | Uniform | None, exponents: Indices, F: Matrix) -> Monotone | None:
    """Prove that M is positive definite: once scaled, its symmetric part is F'F plus a dominant matrix."""
    if F.shape != M.shape or len(exponents) != M.shape[0]:
        return None
    scale = Vector.powers_of_two(exponents)
    margins = bound_dominance(M.scaled(exponents, exponents), F)
    if radius is not None:
        margins -= (scale * (radius @ scale + radius.transposed() @ scale)).halved()
    modulus = -Vector.full(1, -margins.min()).shortened()[0]
    if modulus <= 0:
        return None
    return Monotone(SEAL, M, radius, Factor(SEAL, scale, scale, F, modulus), None, scale, modulus)


def root_above(square: Fraction) -> Fraction:
    """A short number whose square is at least `square`."""
    if not square:
        return square
    unit = power_of_two(binary_exponent(square) // 2 - 24)
    return (math.isqrt(math.ceil(square / unit**2)) + 1) * unit


def nearby_solution(point: Point, monotone: Monotone) -> Existence | None:
    """Enclose the solution by the residual at a point within the bounds."""
    problem, bounds = point.problem, point.problem.bounds
    if not (monotone.covers(problem) and bounds.admit(point.x)):
        return None
    scaled = monotone.scale * residual(point)
    distance = root_above((scaled * scaled).sum() / monotone.modulus**2)
    model = linear_model(point, monotone.scale * distance)
    f = model.range()
    on_lower, on_upper = bounds.has_lower & (f.lower > 0), bounds.has_upper & (f.upper < 0)
    lower, upper = (
        end.replaced(on_lower, bounds.lower).replaced(on_upper, bounds.upper)
        for end in (model.box.lower, model.box.upper)
    )
    return Existence(SEAL, problem, Box(lower, upper), Nearby(SEAL, point.x, distance), uniqueness=monotone)
