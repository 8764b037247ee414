import pytest

from tests.proof.cases import IDENTITY, box, indices
from verified_lcp import Problem
from verified_lcp.proof.facts import Existence

X = box((0, 2), (0, 2), (0, 0))
BOUNDS = Problem([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [0, 0, 0], 0, 2).bounds


@pytest.mark.parametrize(
    ("second", "third", "unique"),
    [
        (("0.1", "1.9"), (0, 0), True),
        ((0, 1), (0, 0), False),
        ((1, 2), (0, 0), False),
        ((1, 1), (0, 1), False),
    ],
)
def test_unique_only_inside_and_off_the_bounds(second, third, unique):
    existence = Existence(box((1, 1), (1, 1), (0, 0)), {"free": indices(0, 1)}, X)
    assert existence.unique_in(box((1, 1), second, third), BOUNDS) == unique


def test_not_unique_without_an_isolating_box():
    point = box((1, 1), (1, 1))
    assert not Existence(point, {}).unique_in(point, Problem(IDENTITY, [0, 0]).bounds)
