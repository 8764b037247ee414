import math
from decimal import Decimal
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from verified_lcp.arithmetic import scalars
from verified_lcp.base.errors import InputError


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_double_means_its_binary_value_and_its_text_the_decimal_one(value):
    assert scalars.read_entry(value) == (Fraction(value), "binary")
    assert scalars.read_entry(repr(value)) == (Fraction(repr(value)), "decimal")


@given(st.floats(width=32, allow_nan=False, allow_infinity=False))
def test_single_precision(value):
    assert scalars.to_fraction(np.float32(value), "x") == Fraction(value)


def test_every_half_precision_number_widens_exactly():
    values = np.arange(2**16, dtype=np.uint16).view(np.float16)
    values = values[np.isfinite(values)]
    assert (scalars.widen(values) == values.astype(np.float64)).all()


@given(st.fractions())
def test_text_and_flint_round_trip(value):
    assert scalars.parse_number(scalars.fraction_text(value)) == value
    assert scalars.to_fraction(scalars.to_fmpq(value), "x") == value


def test_numbers_too_long_for_int_round_trip():
    value = Fraction(-(7**9000), 3**9500)
    assert scalars.parse_number(scalars.fraction_text(value)) == value


@given(st.fractions().filter(bool))
def test_binary_exponent(value):
    exponent = scalars.binary_exponent(value)
    assert scalars.power_of_two(exponent - 1) < abs(value) < scalars.power_of_two(exponent + 1)


@pytest.mark.parametrize(
    ("text", "value"),
    [("1.5D+03", 1500), (" −8 / 5 ", Fraction(-8, 5)), (".5", 0.5), ("+5.", 5), ("1e-000", 1)],
)
def test_spellings(text, value):
    assert scalars.parse_number(text) == value


@pytest.mark.parametrize(
    "text", ["", ".", "1_0", "1,5", "1 2/3", "1/0", "1.5/2", "1\0", "٣", "0x10", "nan", "inf", "1e999999999"]
)
def test_what_other_parsers_let_through_is_refused(text):
    with pytest.raises(InputError):
        scalars.parse_number(text)


def test_numpy_integers_cannot_wrap_later():
    for given_value in (np.int64(2**62), Fraction(np.int64(2**62))):
        assert scalars.to_fraction(given_value, "x") * 4 == 2**64


@pytest.mark.parametrize("kind", [float, np.float32, Decimal, mpmath.mpf, str])
def test_infinities(kind):
    assert [scalars.infinity_sign(kind(value)) for value in (math.inf, -math.inf, 1, math.nan)] == [
        1,
        -1,
        0,
        0,
    ]


def test_a_ball_keeps_its_radius():
    assert scalars.read_entry(flint.arb(1.5, (3, -1)))[0] == scalars.Interval(Fraction(0), Fraction(3))
    with pytest.raises(InputError, match="not an interval"):
        scalars.to_fraction(flint.arb(1, 1), "x")


def test_a_constant_that_mpmath_would_round_is_refused():
    with pytest.raises(InputError, match="give an interval"):
        scalars.to_fraction(mpmath.pi, "x")
