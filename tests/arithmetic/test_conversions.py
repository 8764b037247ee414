import math
import random
import sys
from fractions import Fraction

import pytest
from mpmath import libmp

from verified_lcp.arithmetic import Box, Vector
from verified_lcp.arithmetic.conversions import to_arb, to_mpmath, to_numpy

LARGEST, TWO = Fraction(sys.float_info.max), Fraction(2)
EDGES = [
    TWO**k for k in (-1200, -1075, -1074, -1073, -1023, -1022, -1021, 0, 52, 53, 1023, 1024, 1025, 1026, 2000)
]
SIZES = [0, *(edge * (1 + k * TWO**-70) for edge in [*EDGES, LARGEST, Fraction(1, 3)] for k in (-1, 0, 1))]
VALUES = sorted({Fraction(sign * size) for size in SIZES for sign in (-1, 1)})


def box_of(pairs):
    return Box(*(Vector.from_fractions(ends) for ends in zip(*pairs, strict=True)))


def boxes():
    """Alone, and together over one long denominator."""
    rng = random.Random(0)
    drawn = [
        Fraction(rng.randint(-(10**20), 10**20), 7**20) * TWO ** rng.randint(-1100, 1050) for _ in range(60)
    ]
    pairs = [(x, x) for x in VALUES + drawn] + [(x, x + abs(x) * TWO**-200) for x in drawn]
    pairs += [sorted(rng.sample(VALUES, 2)) for _ in range(60)]
    return [*(box_of([pair]) for pair in pairs), box_of(pairs)]


def test_the_doubles_are_the_nearest_outside():
    for box in boxes():
        for (lo, hi), below, above in zip(box, *(ends.tolist() for ends in to_numpy(box)), strict=True):
            # Comparing a float with a Fraction is exact.
            assert below <= lo < math.nextafter(below, math.inf)
            assert math.nextafter(above, -math.inf) < hi <= above


def test_zero_has_no_sign():
    assert [math.copysign(1, ends[0]) for ends in to_numpy(box_of([(0, 0)]))] == [1, 1]


def arb_ends(ball):
    middle, radius = (Fraction(int(x.p), int(x.q)) for x in (ball.mid().fmpq(), ball.rad().fmpq()))
    return middle - radius, middle + radius


def mpmath_ends(interval):
    return (Fraction(*map(int, libmp.to_rational(end))) for end in interval._mpi_)


@pytest.mark.parametrize(("convert", "ends"), [(to_arb, arb_ends), (to_mpmath, mpmath_ends)])
def test_intervals_enclose_and_add_next_to_nothing(convert, ends):
    for box in boxes():
        for (lo, hi), interval in zip(box, convert(box), strict=True):
            below, above = ends(interval)
            assert below <= lo <= hi <= above
            assert above - below <= ((hi - lo) * (1 + TWO**-24) if lo < hi else abs(lo) * TWO**-60)
