"""The rule for games refuses what the checker would."""

import numpy as np
import pytest

from tests.checker.faults.games import VALID
from verified_lcp import check
from verified_lcp.problems.game import read_game
from verified_lcp.proof.rules.games import extreme_equilibria, vertex

# The variables are x, y_0, y_1, r, s_0, s_1. The column player prefers the first column.
GAME = read_game([[0, 0]], [[1, 0]])
X, Y, OTHER_Y = vertex(GAME.players[0], 0b100001), *(vertex(GAME.players[1], bit) for bit in (2, 4))
STEPS = [("split", 0), ("x", 0), ("split", 5), ("x", 1), ("split", 1), ("y", 0), ("listed", 0)]


def claim(steps=STEPS, u=(1, -1), pairs=((X, Y),)):
    return extreme_equilibria(GAME, pairs, steps, ([np.array([[0, 0], u])], [np.array([[0]])]))


def test_valid_cases():
    assert claim().complete
    assert all(check(certificate).accepted for certificate in VALID)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"steps": STEPS[:-1]}, "left open"),
        ({"steps": [*STEPS, ("listed", 0)]}, "step 8"),
        ({"steps": [("listed", 0)]}, "step 1"),
        ({"steps": [("split", 6)]}, "step 1"),
        ({"steps": [("x", 1)]}, "step 1"),
        ({"u": (0, 0)}, "step 4"),
        ({"u": (-1, 1)}, "step 4"),
        ({"u": (1, 0)}, "sum to 0"),
        ({"u": (0.5, -0.5)}, "integers"),
        ({"pairs": [(X, Y), (X, Y)]}, "twice"),
        ({"pairs": [(X, OTHER_Y)]}, "no equilibrium"),
        ({"pairs": [(Y, X)]}, "another player"),
    ],
)
def test_faults(change, reason):
    with pytest.raises(ValueError, match=reason):
        claim(**change)


@pytest.mark.parametrize(
    ("A", "strategy"),
    [
        ([[1, 0], [0, 2], [0, 0]], [2, 1]),
        ([[1, 0], [0, 2], [1, 1]], None),  # The third row does better.
        ([[1, 0], [1, 0], [0, 0]], None),  # Every strategy ties the first two.
        ([[1, 2], [0, 0], [0, 0]], None),  # The tie needs a negative probability.
    ],
)
def test_a_vertex_is_determined_and_feasible(A, strategy):
    found = vertex(read_game(A).players[1], 1 << 3 | 1 << 4 | 1 << 7)
    assert (found and [3 * p for p in found.strategy]) == strategy
