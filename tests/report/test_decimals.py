import re
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from verified_lcp.report.decimals import at_least, at_most, exact_text, exactly, magnitude, outward, readable

mantissas = st.fractions() | st.sampled_from([Fraction(1), Fraction(-1), 1 - Fraction(1, 10**30)])
numbers = st.builds(
    lambda m, e: m * Fraction(10) ** e, mantissas, st.integers(-30, 30) | st.integers(-900, 900)
)
gaps = st.just(0) | st.builds(lambda e: Fraction(1, 7 * 10**e), st.integers(0, 60)) | st.fractions(0, 5)
intervals = st.builds(lambda x, gap: (x, x + abs(x or 1) * gap), numbers, gaps)


def read(text):
    """An interval, as a reader would understand it."""
    match = re.fullmatch(r"(.*)\[(.*), (.*)\](.*)", text)
    return (
        [Fraction(match[1] + end + match[4]) for end in match.group(2, 3)] if match else [Fraction(text)] * 2
    )


@settings(max_examples=600)
@given(intervals, st.none() | st.integers(1, 70), st.booleans(), st.sampled_from([outward, readable]))
def test_shown_interval_holds_the_exact_one_and_little_more(interval, digits, compact, rounding):
    lower, upper = interval
    low, high = read(rounding(lower, upper, digits).text(compact=compact))
    assert low <= lower <= upper <= high
    last_place = max(abs(lower), abs(upper)) / 10 ** ((digits or 6) - 1)
    assert max(lower - low, high - upper) <= last_place


@given(numbers)
def test_single_numbers(value):
    assert Fraction(at_least(value)) <= value <= Fraction(at_most(value))
    assert read(exactly(value).text(compact=True)) == [value, value]
    assert value == 0 or 1 <= abs(value) / Fraction(10) ** magnitude(value) < 10


@pytest.mark.parametrize(
    ("lower", "upper", "digits", "text"),
    [
        ("4/3", "4/3", 5, "1.333[3, 4]"),
        ("-4/3", "-4/3", 5, "-1.333[4, 3]"),
        ("4/3", "4/3", None, "4/3"),
        ("5/2", "5/2", 9, "2.5"),
        ("0.99999", "0.99999", 3, "[0.999, 1]"),
        ("-1e-20", "3e-20", 3, "[-1e-20, 3e-20]"),
        ("123456", "123457", 4, "1.23[4, 5]e5"),
        ("0", "3", 2, "[0, 3]"),
    ],
)
def test_layout(lower, upper, digits, text):
    assert readable(Fraction(lower), Fraction(upper), digits).text(compact=True) == text


def test_numbers_beyond_the_limit_of_str():
    assert exact_text(Fraction(-(10**110_000), 3)) == "-1" + "0" * 110_000 + "/3"
    third = Fraction(1, 3 * 10**50_000)
    assert outward(third, third, 110_000).text(compact=True) == "3." + "3" * 109_998 + "[3, 4]e-50001"
