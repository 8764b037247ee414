"""A box in the interval types of other libraries. Each result holds the box."""

from typing import Any

import flint
import numpy as np

from . import Box, Floats, Vector
from .intervals import arb_precision
from .scalars import binary_exponent, to_fmpq


def _precision(box: Box) -> int:
    """Enough bits to add next to nothing to any interval's width."""
    ends = abs(Vector.joined([box.lower, box.upper])).reduced()
    return max(binary_exponent(ends.max() * ends.denominator) + 32, 64, flint.ctx.prec)


def to_arb(box: Box) -> list[flint.arb]:
    with arb_precision(_precision(box)):
        return [flint.arb(to_fmpq(lower)).union(flint.arb(to_fmpq(upper))) for lower, upper in box]


def to_mpmath(box: Box) -> list[Any]:
    from mpmath import iv, libmp

    bits = max(_precision(box), iv.prec)
    return [
        iv.make_mpf(
            (
                libmp.from_rational(lower.numerator, lower.denominator, bits, libmp.round_floor),
                libmp.from_rational(upper.numerator, upper.denominator, bits, libmp.round_ceiling),
            )
        )
        for lower, upper in box
    ]


def to_numpy(box: Box) -> tuple[Floats, Floats]:
    return _doubles_below(box.lower), _negated(_doubles_below(-box.upper))


def _negated(values: Floats) -> Floats:
    return np.where(values.view(np.int64) == 0, values, -values)


def _doubles_below(vector: Vector) -> Floats:
    """The largest doubles at or below the entries, put together from bits so that nothing else rounds."""
    sizes, negative = abs(vector), vector < 0
    exponents = np.clip(sizes.exponents(), -1022, 1025)
    exponents = np.maximum(exponents - (sizes < Vector.powers_of_two(exponents)), -1022)
    units = np.abs(vector.scaled(52 - exponents).rounded_down(0).numerators)
    # The leading bit of the significand carries into the exponent field, as does rounding up to 2^53.
    patterns = np.minimum(units + ((exponents + 1022).astype(object) << 52), (0x7FF << 52) - 1 + negative)
    return np.asarray(patterns.astype(np.int64) | negative.astype(np.int64) << 63).view(np.float64)
