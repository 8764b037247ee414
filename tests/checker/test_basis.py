"""The enclosure of the basis rule reaches both ways from the centre."""

import pytest

from tests.checker import build as b
from tests.checker.faults.basis import basis
from verified_lcp.checker import check


@pytest.mark.parametrize("sign", [1, -1])
def test_the_enclosure_does_not_depend_on_the_sign_of_a_direction(sign):
    """The solution is 1, and the enclosure [1/2, 1]."""
    problem, witness = b.lcp([[sign]], [-sign]), basis(["3/4"], [0], [[sign]], "1/4")
    assert check(b.exists(problem, [("1/2", 1)], witness)).accepted
    assert check(b.exists(problem, [("1/2", "7/8")], witness)).reason.endswith("[box-holds-enclosure]")


@pytest.mark.parametrize("load", [-2, 2])
def test_both_ends_of_the_enclosure_are_within_the_bounds(load):
    """w is 0 only at the far end of the enclosure, whose near end is 0."""
    box, witness = [(min(0, -load), max(0, -load))], basis([-load // 2], [0], [[1]], 1)
    assert check(b.exists(b.lcp([[1]], [load], -2, 2), box, witness)).accepted
    assert check(b.exists(b.lcp([[1]], [load], -1, 1), box, witness)).reason.endswith("[basis-within-bounds]")
