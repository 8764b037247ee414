"""The rule and the checker accept the same steps in the cases of a game."""

import random

import numpy as np
import pytest

from tests.checker import build as b
from tests.checker.faults.games import by_cases
from verified_lcp import check
from verified_lcp.problems.game import read_game
from verified_lcp.proof.rules.games import extreme_equilibria, vertex

WEIGHTS = [[0, 0], [1, -1], [-1, 1]]
CLOSING = [("listed", 0), *((word, k) for word in "xy" for k in range(len(WEIGHTS)))]
TOP_LEFT = 0b10100101  # x_0, y_0, r_1 and s_1


def rule_allows(game, steps):
    pair = tuple(vertex(player, TOP_LEFT) for player in game.players)
    try:
        extreme_equilibria(game, [pair], steps, [[np.array(WEIGHTS)]] * 2)
    except ValueError as error:
        return "left open" in str(error)
    return True


def checker_allows(A, B, steps):
    cases = [(word, WEIGHTS[k] if word in "xy" else k) for word, k in steps]
    verdict = check(by_cases(b.game(A, B), [([1, 0], [1, 0])], cases))
    return verdict.accepted or verdict.reason.endswith("[cases-complete]")


@pytest.mark.parametrize(
    ("A", "B"),
    [
        ([[1, 0], [0, 1]], [[1, 0], [0, 1]]),
        ([[1, 0], [1, 0]], [[1, 0], [0, 0]]),
        ([[1, 2], [0, 1]], [[-1, -2], [0, -1]]),
        ([[1, 1], [1, 0]], [[2, 2], [2, 3]]),
    ],
)
def test_both_close_the_same_cases(A, B):
    """Each case on a random walk is offered every step that could close it."""
    rng, game, outcomes = random.Random(0), read_game(A, B), set()
    steps, open_cases = [], 1
    for _ in range(25):
        allowed = [step for step in CLOSING if rule_allows(game, [*steps, step])]
        assert allowed == [step for step in CLOSING if checker_allows(A, B, [*steps, step])], steps
        outcomes.add(bool(allowed))
        if allowed and open_cases > 1:
            steps, open_cases = [*steps, rng.choice(allowed)], open_cases - 1
        else:
            steps, open_cases = [*steps, ("split", rng.randrange(8))], open_cases + 1
    assert outcomes == {False, True}


@pytest.mark.parametrize(("more", "allowed"), [([], True), ([("split", 4)], False)])
def test_a_variable_that_is_also_0_gives_no_positive_term(more, allowed):
    """The last step rests on r_0 alone, which is positive. A second split makes it 0 as well."""
    A, B = [[1, 0], [1, 0]], [[1, 0], [0, 0]]
    steps = [*(("split", v) for v in (0, 1, 5, 4)), ("x", 0), *more, ("y", 1)]
    assert rule_allows(read_game(A, B), steps) == checker_allows(A, B, steps) == allowed
