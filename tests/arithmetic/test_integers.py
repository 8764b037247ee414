import math
import random
from fractions import Fraction

import pytest

from verified_lcp.arithmetic import integers


@pytest.mark.parametrize("bits", [8, 9000, 12_000])
def test_long_and_short_integers_agree_with_python(bits):
    draw = random.Random(bits)
    for sign in -1, 0, 1:
        shared, a, b = (draw.getrandbits(bits) + 1 for _ in range(3))
        a, b = sign * a * shared, b * shared
        assert integers.quotient(a + 1, b) == (a + 1) // b
        assert integers.common_divisor(b, [a, 2 * shared]) == math.gcd(a, b, 2 * shared)
        assert integers.lcm(abs(a) + shared, b) == math.lcm(abs(a) + shared, b)
        assert integers.ratio(a, b).as_integer_ratio() == Fraction(a, b).as_integer_ratio()
