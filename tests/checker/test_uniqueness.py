"""A witness of uniqueness that is made of other witnesses."""

import pytest

from tests.checker import build as b
from tests.checker.valid import ONE, TWO
from verified_lcp.checker import check


@pytest.mark.parametrize(
    ("step", "name"),
    [(b.contraction(1), "contraction-dominant"), (b.monotone([1], [1], 1), "monotone-dominant")],
)
def test_each_part_of_a_p_matrix_must_be_proved(step, name):
    witness = {"rule": "P", "steps": [step]}
    assert check(b.exists(ONE, [1], b.point(1), witness)).accepted
    assert check(b.exists(TWO, [1], b.point(1), witness)).reason.endswith(f"[{name}]")
