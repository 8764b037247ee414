from fractions import Fraction

import numpy as np
import pytest

import verified_lcp as vl
from tests import oracle
from tests.support import accepted


def test_matching_pennies():
    half = (Fraction(1, 2),) * 2
    found = accepted(vl.equilibria([[1, -1], [-1, 1]], [[-1, 1], [1, -1]]))
    assert (found.extreme, found.complete) == ([(half, half)], True)


@pytest.mark.parametrize(("payoff", "count"), [(np.eye(6), 2**6 - 1), (np.zeros((6, 5)), 30), ([[7]], 1)])
def test_known_counts(payoff, count):
    assert len(accepted(vl.equilibria(payoff, payoff)).extreme) == count


@pytest.mark.parametrize("seed", range(6))
def test_degenerate_games_agree_with_vertex_enumeration(seed):
    A, B = np.random.default_rng(seed).integers(-1, 2, (2, 4, 5)).tolist()
    assert sorted(accepted(vl.equilibria(A, B)).extreme) == sorted(oracle.extreme_equilibria(A, B))


def test_a_generic_nine_by_nine_game_has_an_odd_number():
    found = accepted(vl.equilibria(*np.random.default_rng(0).standard_normal((2, 9, 9))))
    assert found.complete
    assert len(found.extreme) % 2 == 1


def test_out_of_time_and_bad_shapes():
    found = vl.equilibria(np.eye(3), np.eye(3), time_limit=0)
    assert (found.status, found.complete) == ("undecided", False)
    with pytest.raises(vl.InputError, match="B is 1 × 1"):
        vl.equilibria([[1, 2]], [[1]])
