import random
from fractions import Fraction

import flint
import pytest

from verified_lcp.arithmetic.intervals import ARITHMETICS, arb_precision

each_arithmetic = pytest.mark.parametrize("name", ARITHMETICS)


def numbers(rng, count):
    for _ in range(count):
        size = 2 ** rng.choice([2, 60, 2000])
        yield Fraction(rng.randint(-size, size), rng.randint(1, size)) * Fraction(10) ** rng.choice(
            [0, 720, -720]
        )


@each_arithmetic
@pytest.mark.parametrize("bits", [2, 3, 10, 53, 64, 1000, 100_000])
def test_the_ends_enclose_and_are_tight(name, bits):
    arithmetic, rng, count = ARITHMETICS[name](bits), random.Random(bits), 40 if bits <= 1000 else 2
    with arithmetic.active():
        for a, b, c in zip(*(numbers(rng, count) for _ in range(3)), strict=True):
            x, y, z = map(arithmetic.enclose, (a, b, c))
            for interval, value, size in (x, a, abs(a)), (x * y + z, a * b + c, abs(a * b) + abs(c)):
                lower, upper = arithmetic.lower(interval), arithmetic.upper(interval)
                assert lower <= value <= upper
                assert (upper - lower) * 2**bits <= 256 * size


@each_arithmetic
@pytest.mark.parametrize("value", [0, -3, Fraction(1, 2**5000), 2**5000], ids=["0", "-3", "tiny", "huge"])
def test_a_short_binary_number_stays_a_point(name, value):
    arithmetic = ARITHMETICS[name](2)
    with arithmetic.active():
        interval = arithmetic.enclose(Fraction(value))
        assert arithmetic.lower(interval) == value == arithmetic.upper(interval)


def test_the_precision_is_restored():
    before = flint.ctx.prec
    with arb_precision(7):
        with pytest.raises(ZeroDivisionError), arb_precision(900):
            flint.fmpq(1, 0)
        assert flint.ctx.prec == 7
    assert flint.ctx.prec == before
