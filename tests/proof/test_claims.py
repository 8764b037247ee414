import pytest

from tests.proof.cases import at, box, indices, matrix, model, vector
from verified_lcp import Problem, check
from verified_lcp.proof import claims
from verified_lcp.proof.rules.minmax import contraction
from verified_lcp.proof.rules.point import exact_point
from verified_lcp.proof.rules.preconditioned import Preconditioner
from verified_lcp.strategy.goal import Goal

ONE = Problem([[1]], [-1])


@pytest.mark.parametrize("ends", [("1.001", 2), (0, "0.999")])
def test_the_box_must_hold_the_enclosure(ends):
    with pytest.raises(ValueError, match="does not hold"):
        claims.exists(ONE, exact_point(at(ONE, 1)), box(ends))


@pytest.mark.parametrize(
    ("ends", "weight", "unique"), [((1, 2), 1, "global"), ((1, 2), 0, "in_box"), ((1, 3), 0, "unknown")]
)
def test_uniqueness_is_claimed_as_far_as_it_is_proved(ends, weight, unique):
    existence = Preconditioner(matrix([[1]]), indices(0), indices()).step(model(ONE, [1], [1])).existence
    result = claims.exists(ONE, existence, box(ends), contraction(ONE, vector(weight)))
    assert (result.unique, result.width, check(result).reason) == (unique, ends[1] - 1, "")


@pytest.mark.parametrize(("guess", "error"), [(-2, 4), (3, 3)])
def test_the_error_of_a_guess_reaches_the_far_end(guess, error):
    result = claims.exists(ONE, exact_point(at(ONE, 1)), box((0, 2)), guess=vector(guess))
    assert (result.guess_error, check(result).reason) == (error, "")


@pytest.mark.parametrize("step", [("solution", 0), ("piece", 0), ("edge", vector(1))])
def test_no_solution_takes_only_splits_and_combinations(step):
    problem, steps = Problem([[0]], [-1]), [("split", 0, 1), ("combine", vector(1))]
    assert check(claims.no_solution(problem, [*steps, steps[1]])).reason == ""
    with pytest.raises(ValueError, match="has solutions"):
        claims.no_solution(problem, [*steps, step])


def test_a_shortfall_is_admitted():
    assert claims.shortfall(Goal.read(None, 1), box((0, 1)), "why") == ""
    assert claims.shortfall(Goal.read(None, 1), box((0, 2)), "why").endswith("why.")
