"""The algebraic and reduced rules at the edges of their conditions."""

from fractions import Fraction

import pytest

from tests.checker import build as b
from tests.checker.faults.nonlinear import ONE, ONE_MORE, ROOT, X, algebraic, at, reduced, shifted
from tests.checker.observe import failed_check

# Cut off after 5 and 35 places, so each is just below pi.
ROUGH_PI, FINE_PI = Fraction("3.14159"), Fraction("3.14159265358979323846264338327950288")


@pytest.mark.parametrize(
    ("lower", "upper", "failed"),
    [
        ("7/5", "3/2", ""),
        ("10/7", "3/2", "identity-within-bounds"),
        ("7/5", "141/100", "identity-within-bounds"),
    ],
)
def test_both_ends_of_the_enclosure_are_within_the_bounds(lower, upper, failed):
    """141/100 < sqrt(2) < 10/7."""
    problem = b.nonlinear(shifted(-2, X, ["pow", 0, "2"]), lower=lower, upper=upper)
    assert failed_check(b.exists(problem, ROOT, algebraic([-2, 0, 1], "29/20", "1/20"))) == failed


@pytest.mark.parametrize(
    ("x", "value", "failed"),
    [
        (0, 1, ""),
        (0, -1, "identity-f-not-negative"),
        (1, 0, ""),
        (1, 1, "identity-f-not-positive"),
        (1, -1, "identity-f-not-negative"),
        (2, 1, "identity-f-not-positive"),
        (2, -1, ""),
    ],
)
def test_without_an_identity_f_has_the_sign_that_the_bounds_allow(x, value, failed):
    assert failed_check(at(x, [["constant", str(value)]], (), lower=0, upper=2)) == failed


@pytest.mark.parametrize(
    ("near", "bits", "failed"),
    [(ROUGH_PI, 2, ""), (FINE_PI, 2, "identity-f-not-negative"), (FINE_PI, 130, "")],
)
def test_signs_are_found_with_the_given_bits_and_a_guard(near, bits, failed):
    certificate = at(0, shifted(-near, ["pi"]), (), lower=0)
    assert failed_check(b.edited(certificate, "witness.existence.bits", bits)) == failed


@pytest.mark.parametrize("polynomial", [[], [1]])
def test_a_constant_defines_no_root(polynomial):
    assert failed_check(b.exists(b.nonlinear(ONE), [0], algebraic(polynomial, 0, 0))) == "algebraic-degree"


@pytest.mark.parametrize(
    ("second", "terms", "failed"),
    [
        pytest.param([["constant", "1"], ["sub", 1, 5]], [], "", id="y - 1 is 0 at the fixed y"),
        pytest.param([X], [], "reduced-identity", id="x is not fixed"),
        pytest.param(ONE_MORE, [[0, 5], [0, 5]], "reduced-identity", id="f_0 + 1 is not 2 f_0"),
        pytest.param(ONE_MORE, [[0, 4], [1, 5]], "reduced-uses-kept", id="f_1 is used for itself"),
    ],
)
def test_a_dropped_equation_follows_from_the_kept_ones_alone(second, terms, failed):
    assert failed_check(reduced(second, [[1, terms]])) == failed
