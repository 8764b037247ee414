"""Vectors of rationals, held as Python integers over one denominator."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from ..base.errors import InputError
from ..base.limits import MAX_ARRAY_BITS, MAX_DENOMINATOR_BITS

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]
Mask: TypeAlias = NDArray[np.bool_]
Integers: TypeAlias = NDArray[np.object_]
Operand: TypeAlias = "Vector | Fraction | int"

ZERO_EXPONENT = -(2**24)
"""Stands for the exponent of 0: below every real one, yet safe to add up."""

_bit_length: Any = np.frompyfunc(int.bit_length, 1, 1)


def objects(items: Iterable[Any]) -> NDArray[np.object_]:
    """A flat array of the items as they are."""
    return np.fromiter(items, dtype=object)


def decode(values: Floats) -> tuple[Indices, Indices]:
    """Signed mantissas m and exponents e with value = m 2^e.

    They come from the bits, so they are right even in a thread that flushes subnormals to zero.
    """
    bits = values.view(np.int64)
    field = (bits >> 52) & 0x7FF
    mantissas = (bits & (2**52 - 1)) | (np.minimum(field, 1) << 52)
    sign = bits >> 63
    return (mantissas ^ sign) - sign, np.maximum(field, 1) - 1075


def saturating_ldexp(mantissas: Floats, exponents: Any) -> Floats:
    with np.errstate(over="ignore", under="ignore"):
        result: Floats = np.ldexp(mantissas, np.asarray(exponents).astype(np.int32))
    return result


class Vector:
    """An immutable vector of exact rationals. Arithmetic and comparisons act entry by entry."""

    __slots__ = ("denominator", "numerators")
    __array_ufunc__ = None

    def __init__(self, numerators: Integers, denominator: int = 1) -> None:
        self.numerators = numerators
        self.denominator = denominator

    @staticmethod
    def full(length: int, value: Fraction | int = 0) -> Vector:
        return Vector(np.full(length, value.numerator, dtype=object), value.denominator)

    @staticmethod
    def from_fractions(values: Sequence[Any]) -> Vector:
        """From Fraction, int or fmpq entries."""
        denominators = [int(value.denominator) for value in values]
        distinct, common = set(denominators), 1
        for denominator in distinct:
            common = math.lcm(common, denominator)
            if common.bit_length() * len(values) > MAX_ARRAY_BITS or (
                common.bit_length() > MAX_DENOMINATOR_BITS and common not in distinct
            ):
                raise InputError("the entries' common denominator is too large; see docs/limits.md")
        factors = {denominator: common // denominator for denominator in distinct}
        pairs = zip(values, denominators, strict=True)
        return Vector(objects(int(value.numerator) * factors[own] for value, own in pairs), common)

    @staticmethod
    def from_floats(values: Floats) -> Vector:
        """The exact values of finite doubles."""
        if not np.isfinite(values).all():
            raise ArithmeticError("an infinity or NaN has no exact value")
        mantissas, exponents = decode(np.ascontiguousarray(values, np.float64))
        # Dropping trailing zero bits keeps whole numbers small.
        zeros = np.maximum(np.frexp(mantissas & -mantissas)[1] - 1, 0)
        exponents = np.where(mantissas == 0, 0, exponents + zeros)
        return Vector((mantissas >> zeros).astype(object)).scaled(exponents)

    @staticmethod
    def powers_of_two(exponents: Indices) -> Vector:
        return Vector.full(len(exponents), 1).scaled(exponents)

    @staticmethod
    def joined(parts: Sequence[Vector]) -> Vector:
        common = math.lcm(*(part.denominator for part in parts))
        return Vector(np.concatenate([part.over(common) for part in parts]), common)

    def __len__(self) -> int:
        return len(self.numerators)

    def __iter__(self) -> Iterator[Fraction]:
        return (Fraction(numerator, self.denominator) for numerator in self.numerators)

    @overload
    def __getitem__(self, index: int) -> Fraction: ...
    @overload
    def __getitem__(self, index: slice | Indices | Mask) -> Vector: ...
    def __getitem__(self, index: Any) -> Fraction | Vector:
        picked = self.numerators[index]
        if isinstance(picked, np.ndarray):
            return Vector(picked, self.denominator)
        return Fraction(picked, self.denominator)

    def over(self, denominator: int) -> Integers:
        """The numerators over a multiple of the denominator."""
        factor = denominator // self.denominator
        return self.numerators if factor == 1 else self.numerators * factor

    def _aligned(self, other: Operand) -> tuple[Integers, Any, int]:
        common = math.lcm(self.denominator, other.denominator)
        if isinstance(other, Vector):
            return self.over(common), other.over(common), common
        # A bare int would be narrowed to int64 by some NumPy functions.
        return self.over(common), objects([other.numerator * (common // other.denominator)]), common

    def __add__(self, other: Operand) -> Vector:
        mine, theirs, common = self._aligned(other)
        return Vector(mine + theirs, common)

    def __sub__(self, other: Operand) -> Vector:
        mine, theirs, common = self._aligned(other)
        return Vector(mine - theirs, common)

    def __mul__(self, other: Operand) -> Vector:
        factor = other.numerators if isinstance(other, Vector) else other.numerator
        return Vector(self.numerators * factor, self.denominator * other.denominator)

    def __neg__(self) -> Vector:
        return Vector(-self.numerators, self.denominator)

    def __abs__(self) -> Vector:
        return Vector(np.abs(self.numerators), self.denominator)

    def _compare(self, comparison: np.ufunc, other: Operand) -> Mask:
        mine, theirs = (
            (self.numerators, 0) if isinstance(other, int) and not other else self._aligned(other)[:2]
        )
        result: Mask = comparison(mine, theirs)
        return result

    def __lt__(self, other: Operand) -> Mask:
        return self._compare(np.less, other)

    def __le__(self, other: Operand) -> Mask:
        return self._compare(np.less_equal, other)

    def __gt__(self, other: Operand) -> Mask:
        return self._compare(np.greater, other)

    def __ge__(self, other: Operand) -> Mask:
        return self._compare(np.greater_equal, other)

    def equals(self, other: Operand) -> Mask:
        return self._compare(np.equal, other)

    def replaced(self, where: Mask, other: Operand) -> Vector:
        """This vector, with the entries of `other` where the mask is true."""
        if not where.any():
            return self
        mine, theirs, common = self._aligned(other)
        return Vector(np.where(where, theirs, mine), common)

    def maximum(self, other: Operand) -> Vector:
        mine, theirs, common = self._aligned(other)
        return Vector(np.maximum(mine, theirs), common)

    def spread(self, positions: Indices, length: int) -> Vector:
        """A longer vector with these entries at `positions`, and 0 elsewhere."""
        numerators = np.zeros(length, dtype=object)
        numerators[positions] = self.numerators
        return Vector(numerators, self.denominator)

    def halved(self) -> Vector:
        return Vector(self.numerators, 2 * self.denominator)

    def scaled(self, exponents: Indices | int) -> Vector:
        """Each entry times 2 to the power of its exponent."""
        lowest = int(np.min(exponents, initial=0))
        shifts = np.asarray(exponents) - lowest
        numerators = self.numerators << shifts.astype(object) if shifts.any() else self.numerators
        return Vector(numerators, self.denominator << -lowest)

    def reduced(self) -> Vector:
        """The same values over the least denominator."""
        common = math.gcd(self.denominator, *self.numerators.tolist())
        return self if common == 1 else Vector(self.numerators // common, self.denominator // common)

    def is_zero(self) -> bool:
        return not np.count_nonzero(self.numerators)

    def max(self) -> Fraction:
        return Fraction(self.numerators.max(), self.denominator)

    def min(self) -> Fraction:
        return Fraction(self.numerators.min(), self.denominator)

    def sum(self) -> Fraction:
        return Fraction(self.numerators.sum(), self.denominator)

    def exponents(self) -> Indices:
        """For each entry an e with 2^(e-1) < |entry| < 2^(e+1), or ZERO_EXPONENT."""
        lengths = _bit_length(self.numerators).astype(np.int64)
        return np.where(lengths == 0, ZERO_EXPONENT, lengths - self.denominator.bit_length())

    def approximate(self, exponents: Indices | int = 0) -> Floats:
        """Doubles near entry × 2^exponent: within a relative 2^-50, unless they overflow or underflow."""
        dropped: Any = 0
        try:
            leading = self.numerators.astype(np.float64)
        except OverflowError:
            dropped = np.maximum(_bit_length(self.numerators).astype(np.int64) - 64, 0)
            leading = (self.numerators >> dropped.astype(object)).astype(np.float64)
        excess = max(self.denominator.bit_length() - 64, 0)
        return saturating_ldexp(leading / float(self.denominator >> excess), exponents + dropped - excess)

    def rounded_down(self, grid: Indices | int) -> Vector:
        """Each entry rounded down to a multiple of 2^grid."""
        units = self.scaled(-grid)
        return Vector(units.numerators // units.denominator).scaled(grid)

    def rounded_up(self, grid: Indices | int) -> Vector:
        return -(-self).rounded_down(grid)

    def grid(self, bits: int) -> Indices:
        """The grid on which each entry keeps about `bits` significant bits."""
        exponents = self.exponents()
        return np.where(exponents == ZERO_EXPONENT, 0, exponents + 1 - bits)

    def shortened(self, bits: int = 24) -> Vector:
        """An upper bound with few significant bits."""
        return self.rounded_up(self.grid(bits))
