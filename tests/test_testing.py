from fractions import Fraction

import numpy as np
import pytest

import verified_lcp as vl
from verified_lcp import testing
from verified_lcp.testing import assert_near_solution

M, Q = [[2, 1], [1, 2]], [-5, -6]
SOLVABLE = [testing.paper_tridiagonal, testing.paper_diagonal, testing.murty]
SEEDED = [testing.positive_definite, testing.degenerate, testing.singular]


def slack(case):
    return [
        sum(m * x for m, x in zip(row, case.solution, strict=True)) + q
        for row, q in zip(case.M, case.q, strict=True)
    ]


@pytest.mark.parametrize("n", [2, 3, 4, 7])
@pytest.mark.parametrize("family", SOLVABLE + SEEDED)
def test_the_known_answers_are_solutions(family, n):
    for case in [family(n, seed) for seed in range(5)] if family in SEEDED else [family(n)]:
        assert all(min(x, w) == 0 for x, w in zip(case.solution, slack(case), strict=True))
        everything = vl.solve_all(case.M, case.q)
        assert everything.complete
        assert everything.infinite != case.unique
        assert everything.infinite or [s.exact() for s in everything.solutions] == [case.solution]


@pytest.mark.parametrize("n", [1, 2, 6])
@pytest.mark.parametrize("seed", range(4))
def test_degenerate_and_unsolvable_are_what_they_say(n, seed):
    case = testing.degenerate(n, seed)
    assert any(x == w == 0 for x, w in zip(case.solution, slack(case), strict=True))
    case = testing.unsolvable(n, seed)
    assert case.solution is None
    assert vl.certify(*case.to_numpy()).status == "no_solution"


def test_the_first_example_is_the_papers():
    case = testing.paper_tridiagonal()
    assert (case.q, case.M[1]) == ([-4, 3, -4, 2], [Fraction(k, 5) for k in (-1, 8, -1, 0)])


@pytest.mark.parametrize("family", [*SEEDED, testing.unsolvable])
def test_seeds(family):
    assert family(5, 1) == family(5, 1) != family(5, 2)
    with pytest.raises(vl.InputError, match="n must be"):
        family(0)


def test_a_tolerance_is_decided_exactly():
    error = Fraction(1, 10**80)
    x = [Fraction(4, 3) + error, Fraction(7, 3)]
    assert assert_near_solution(M, Q, x, tol=error) == error
    assert error <= assert_near_solution(vl.Problem(M, Q), x, tol=2 * error) <= 2 * error
    with pytest.raises(AssertionError, match="proved wrong"):
        assert_near_solution(M, Q, x, tol=error - error**2)


def test_the_message_names_the_worst_entry():
    with pytest.raises(AssertionError) as failure:
        assert_near_solution(M, Q, np.array([4 / 3, 2.5]), tol="1e-9")
    for part in "tol = 1e-9", "between 0.166 and 0.167", "x[1] = 2.5", "x[1] = [2.33333":
        assert part in str(failure.value)


@pytest.mark.parametrize("x", [[0, 1e-9], [1 / 3, 0], [1e-9, 1], [1 / 3, 1]])
def test_any_solution_will_do(x):
    assert assert_near_solution([[-3, 0], [0, -1]], [1, 1], x, tol=1e-8) <= 1e-8


def test_the_nearest_point_of_a_continuum_is_found():
    segment, x = ([[1, 1], [1, 1]], [-1, -1]), ["0.4", "0.8"]
    assert assert_near_solution(*segment, x, tol="0.1") == Fraction(1, 10)
    with pytest.raises(AssertionError, match="proved wrong"):
        assert_near_solution(*segment, x, tol="0.0999")
    with pytest.raises(AssertionError, match="proved wrong"):
        assert_near_solution(*segment, x, tol="0.1", upper=["0.25", None])


@pytest.mark.parametrize("x", [[np.nan, 1], [1], None])
def test_a_malformed_output_fails(x):
    with pytest.raises(AssertionError, match="2 finite numbers"):
        assert_near_solution(M, Q, x, tol=1)


def test_no_proof_is_no_pass():
    with pytest.raises(AssertionError, match="proved to have no solution"):
        assert_near_solution([[0]], [-1], [0], tol=1)
    with pytest.raises(AssertionError, match="Undecided"):
        assert_near_solution(M, Q, [1, 2], tol=1, time_limit=0)
