from dataclasses import replace
from fractions import Fraction

import pytest
from scipy import sparse

from tests.proof.cases import IDENTITY, qp
from verified_lcp import Problem
from verified_lcp.proof.rules.nearness import distance_between

DATA = {"M": IDENTITY, "q": [0, 0], "lower": [0, None], "upper": [1, None]}
LINE = qp(None, [1])


@pytest.mark.parametrize(
    ("change", "distance"),
    [
        ({}, 0),
        ({"q": [1, -2]}, 2),
        ({"M": [[1, Fraction(-1, 3)], [0, 1]]}, "1/3"),
        ({"M": sparse.csr_array([[1, 0], [2, 1]])}, 2),
        ({"lower": [-3, None]}, 3),
        ({"upper": [5, None]}, 4),
        ({"q": [1, 0], "upper": [3, None], "M": [[2, 0], [0, 1]]}, 2),
    ],
)
def test_the_largest_difference_counts(change, distance):
    first, second = Problem(**DATA), Problem(**DATA | change)
    assert distance_between(first, second) == distance_between(second, first) == Fraction(distance)


def test_programs_without_rows():
    assert distance_between(LINE, qp([[Fraction(1, 7)]], [1])) == Fraction(1, 7)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        pytest.param(Problem(**DATA), Problem(**DATA | {"lower": [0, 0]}), id="a lower bound of 0"),
        pytest.param(Problem(**DATA), Problem(**DATA | {"upper": [1, 0]}), id="an upper bound of 0"),
        pytest.param(Problem(**DATA), Problem(**DATA, q_radius=1), id="a radius"),
        pytest.param(Problem(**DATA), Problem([[1]], [0]), id="size"),
        pytest.param(Problem([[0]], [1]), LINE, id="kind"),
        pytest.param(LINE, replace(LINE, maximise=True), id="sense"),
    ],
)
def test_no_distance_between_problems_of_different_form(first, second):
    with pytest.raises(ValueError, match="more than their numbers"):
        distance_between(first, second)
