"""The value of a game, and what a constant sum lets the cases assume."""

from fractions import Fraction

import pytest

from tests.checker import build as b
from tests.checker.faults.games import FIRST, by_cases, valued
from verified_lcp.checker import check

TOP_LEFT = ([1, 0], [1, 0])
# These close every case if row 1 and column 1 are known to be unused, and row 0 and column 0 to be best.
ONLY_TOP_LEFT = [
    *(("split", 0), ("x", [0, 0]), ("split", 2), ("y", [0, 0])),
    *(("split", 5), ("y", [1, -1]), ("split", 7), ("x", [1, -1])),
    ("listed", 0),
]


def one_move(value, claimed):
    return valued(b.game([[value]], [[-value]]), [([1], [1])], str(claimed))


@pytest.mark.parametrize("claimed", ["199/100", "201/100"])
def test_the_value_is_neither_more_nor_less(claimed):
    assert check(one_move(2, claimed)).reason.endswith("[value-exact]")


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (Fraction(-1, 3), "-1/3"),
        (10**59 + 1, str(10**59 + 1)),
        (10**60 + 1, "the claimed fraction, in [1e60, 1.0000000000000001e60]"),
    ],
)
def test_the_value_is_written_out_up_to_60_characters(value, words):
    assert check(one_move(value, value)).claim.endswith(f"Its value is {words}.")


@pytest.mark.parametrize("total", [0, Fraction(1, 3)])
def test_with_a_constant_sum_one_equilibrium_settles_the_root(total):
    A = [[1, 2], [0, 1]]
    game = b.game(A, [[total - a for a in row] for row in A])
    assert check(by_cases(game, [TOP_LEFT], ONLY_TOP_LEFT)).accepted


def test_without_a_constant_sum_it_settles_nothing():
    """This game has two more equilibria."""
    coordination = b.game([[1, 0], [0, 1]], [[1, 0], [0, 1]])
    assert check(by_cases(coordination, [TOP_LEFT], ONLY_TOP_LEFT)).reason.endswith("[cases-strict]")


def test_weights_with_a_negative_sum_refute_nothing():
    """The second column is an equilibrium too. Where r = 0, the weight -1 leaves only positive terms."""
    cases = [("split", 3), ("y", [-1]), ("split", 0), ("x", [0, 0]), ("x", [0, 0])]
    verdict = check(by_cases(b.game([[-2, -1]], [[0, 0]]), [FIRST], cases))
    assert verdict.reason.endswith("[cases-weights-sum]")
