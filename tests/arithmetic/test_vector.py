import math
import operator
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verified_lcp.arithmetic import Box, Vector
from verified_lcp.arithmetic.vector import ZERO_EXPONENT

TWO = Fraction(2)
DOUBLES = st.floats(allow_nan=False, allow_infinity=False)
NUMBERS = st.one_of(
    st.integers(-2, 2).map(Fraction),
    st.sampled_from([2**63, -(2**63), 2**64 + 1, 10**400, Fraction(1, 10**400)]).map(Fraction),
    st.fractions(),
    DOUBLES.map(Fraction),
)


def columns(*strategies):
    """Lists of one length."""
    rows = st.lists(st.tuples(*strategies), min_size=1, max_size=5)
    return rows.map(lambda rows: [list(column) for column in zip(*rows, strict=True)])


vector = Vector.from_fractions


@given(st.lists(DOUBLES))
def test_doubles_convert_exactly(values):
    assert list(Vector.from_floats(np.array(values, float))) == list(map(Fraction, values))


@pytest.mark.parametrize("value", [math.nan, math.inf])
def test_what_is_not_finite_has_no_value(value):
    with pytest.raises(ArithmeticError):
        Vector.from_floats(np.array([value]))


@given(columns(NUMBERS, NUMBERS), NUMBERS | st.integers(-(2**70), 2**70))
def test_operators_act_entry_by_entry(lists, scalar):
    a, b = lists
    same = (operator.add, operator.sub, operator.mul, operator.lt, operator.le, operator.gt, operator.ge)
    for ours, theirs in [*((f, f) for f in same), (Vector.equals, operator.eq), (Vector.maximum, max)]:
        assert list(ours(vector(a), vector(b))) == list(map(theirs, a, b))
        assert list(ours(vector(a), scalar)) == [theirs(x, scalar) for x in a]


@given(st.lists(NUMBERS, min_size=1, max_size=5))
def test_functions_of_one_vector(a):
    v = vector(a)
    assert (v.min(), v.max(), v.sum(), v.is_zero()) == (min(a), max(a), sum(a), not any(a))
    assert (list(-v), list(abs(v))) == ([-x for x in a], [abs(x) for x in a])
    assert list(v.halved()) == [x / 2 for x in a]
    assert (v[-1], list(v[::-1])) == (a[-1], a[::-1])
    reduced = (v.halved() * 2).reduced()
    assert (list(reduced), reduced.denominator) == (a, math.lcm(*(x.denominator for x in a)))


@given(columns(NUMBERS, NUMBERS, st.booleans()))
def test_rearranging(lists):
    a, b, mask = lists
    assert list(vector(a).replaced(np.array(mask), vector(b))) == [
        y if m else x for x, y, m in zip(a, b, mask, strict=True)
    ]
    assert list(Vector.joined([vector(a), vector(b)])) == a + b
    assert list(vector(a).spread(2 * np.arange(len(a)), 2 * len(a))) == [y for x in a for y in (x, 0)]


@given(columns(NUMBERS, st.integers(-1200, 1200)))
def test_scaling_and_rounding_to_a_grid(lists):
    a, grid = lists
    v, pairs = vector(a), [(x, TWO**e) for x, e in zip(a, grid, strict=True)]
    assert list(v.scaled(np.array(grid))) == [x * unit for x, unit in pairs]
    assert list(v.scaled(grid[0])) == [x * TWO ** grid[0] for x in a]
    assert list(v.rounded_down(np.array(grid))) == [math.floor(x / unit) * unit for x, unit in pairs]
    assert list(v.rounded_up(np.array(grid))) == [math.ceil(x / unit) * unit for x, unit in pairs]


@given(st.lists(NUMBERS, min_size=1, max_size=5))
def test_exponents_approximations_and_short_bounds(a):
    v = vector(a)
    near = v.approximate(np.where(v.equals(0), 0, -v.exponents()))
    for x, e, double, short in zip(a, v.exponents().tolist(), near, v.shortened(24), strict=True):
        assert x <= short <= x + abs(x) * TWO**-22
        if x:
            assert TWO ** (e - 1) < abs(x) < TWO ** (e + 1)
            assert abs(Fraction(double) * TWO**e - x) <= abs(x) * TWO**-50
        else:
            assert (e, double) == (ZERO_EXPONENT, 0)


@given(columns(NUMBERS, NUMBERS, NUMBERS))
def test_box_measures(lists):
    a, b, point = lists
    pairs = [(min(x, y), max(x, y)) for x, y in zip(a, b, strict=True)]
    box = Box(*(vector(ends) for ends in zip(*pairs, strict=True)))
    assert (list(box), box[0], list(box[1:])) == (pairs, pairs[0], pairs[1:])
    assert box.width == max(hi - lo for lo, hi in pairs)
    assert Box.around(box.midpoint(), box.radius()) == pairs
    assert list(box.magnitude()) == [max(-lo, hi) for lo, hi in pairs]
    gaps = [(lo - x, x - hi) for (lo, hi), x in zip(pairs, point, strict=True)]
    assert box.nearest_to(vector(point)) == max(0, *map(max, gaps))
    assert box.farthest_from(vector(point)) == -min(map(min, gaps))
    assert box.holds(Box(vector(point), vector(point))) == all(max(gap) <= 0 for gap in gaps)


@given(columns(NUMBERS, NUMBERS.map(abs), st.integers(-80, 80)))
def test_a_box_rounds_outward_and_keeps_its_points(lists):
    centres, radii, grid = lists
    box = Box.around(vector(centres), vector(radii))
    for (lo, hi), rounded, e in zip(box, box.rounded_outward(np.array(grid)), grid, strict=True):
        unit = TWO**e
        assert rounded == (
            (lo, hi) if lo == hi else (math.floor(lo / unit) * unit, math.ceil(hi / unit) * unit)
        )
