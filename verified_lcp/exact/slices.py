"""Exact products of a matrix of doubles with an integer vector, computed by BLAS.

Both factors are cut into pieces of so few bits that every product and partial sum is a whole number
below 2^53. No operation rounds, so summation order, FMA, threads and rounding mode cannot matter.
See proofs/binary64.md.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from .vector import Floats, Integers, Vector, decode

# Working on this many entries at a time keeps the temporaries in cache.
_CHUNK = 1 << 14


def _exponent_range(values: Floats) -> tuple[int, int]:
    """(bottom, top): every entry is a multiple of 2^bottom and is below 2^top in size."""
    smallest, largest = 2**64 - 1, 0
    for start in range(0, len(values), _CHUNK):
        sizes = values[start : start + _CHUNK].view(np.uint64) << np.uint64(1)
        largest = max(largest, int(sizes.max()))
        # Zeros wrap round to the largest value, and so drop out of the minimum.
        smallest = min(smallest, int((sizes - np.uint64(1)).min()))
    if not largest:
        return 0, 1
    return max((smallest + 1) >> 53, 1) - 1075, max(largest >> 53, 1) - 1022


def _cut_by_bits(values: Floats, bottom: int, bits: int, pieces: Floats) -> None:
    mantissas, exponents = decode(values)
    signs, sizes = np.sign(mantissas), np.abs(mantissas).view(np.uint64)
    for k in range(len(pieces)):
        shift = exponents - (bottom + k * bits)
        left, right = np.clip(shift, 0, 63).view(np.uint64), np.clip(-shift, 0, 63).view(np.uint64)
        pieces[k] = (((sizes << left) >> right) & np.uint64(2**bits - 1)).view(np.int64) * signs


def _cut_by_truncation(values: Floats, bottom: int, bits: int, pieces: Floats) -> None:
    rest = values * 2.0 ** -(bottom + (len(pieces) - 1) * bits)
    for piece in pieces[:0:-1]:
        np.trunc(rest, out=piece)
        rest -= piece
        rest *= 2.0**bits
    pieces[0] = rest


class Slices:
    """A matrix as the sum over k of 2^(bottom + 2 k limb_bits) times a matrix of small whole numbers."""

    def __init__(self, values: Floats, row_length: int, arrange: Callable[[Floats], Any]) -> None:
        """`arrange` turns a flat array like `values` into a matrix with at most `row_length` terms a row."""
        self.limb_bits = (53 - row_length.bit_length()) // 3
        bits = 2 * self.limb_bits
        bottom, top = _exponent_range(values)
        count = -((bottom - top) // bits)
        self.bottom = top - count * bits
        # Truncation is quicker, and exact as long as nothing comes near the ends of the double range.
        cut = _cut_by_truncation if self.bottom > -450 and top < 450 else _cut_by_bits
        pieces = np.empty((count, len(values)))
        for start in range(0, len(values), _CHUNK):
            chunk = slice(start, start + _CHUNK)
            cut(values[chunk], self.bottom, bits, pieces[:, chunk])
        self.pieces = {k: arrange(piece) for k, piece in enumerate(pieces) if k == count - 1 or piece.any()}

    def _limbs(self, integers: Integers) -> Floats:
        signs, rest = np.where(integers < 0, -1, 1), np.abs(integers)
        limbs = []
        for _ in range(0, max(int(rest.max()).bit_length(), 1), 3 * self.limb_bits):
            word = (rest & (2 ** (3 * self.limb_bits) - 1)).astype(np.int64)
            limbs += [((word >> k * self.limb_bits) & (2**self.limb_bits - 1)) * signs for k in range(3)]
            rest = rest >> 3 * self.limb_bits
        return np.column_stack(limbs).astype(np.float64)

    def times(self, vector: Vector) -> Vector:
        limbs = self._limbs(vector.numerators)
        lowest, highest = min(self.pieces), max(self.pieces)
        rows = self.pieces[lowest].shape[0]
        # At most 132 terms below 2^53 meet in one place, which int64 holds.
        places = np.zeros((rows, 2 * (highest - lowest) + limbs.shape[1]), np.int64)
        for k, piece in self.pieces.items():
            first = 2 * (k - lowest)
            places[:, first : first + limbs.shape[1]] += (piece @ limbs).astype(np.int64)
        total = np.zeros(rows, dtype=object)
        for place in places.T[::-1]:
            total = (total << self.limb_bits) + place.astype(object)
        return Vector(total, vector.denominator).scaled(self.bottom + 2 * lowest * self.limb_bits)
