"""The regular rule at the edges of its conditions."""

import pytest

from tests.checker import build as b
from tests.checker.faults.nonlinear import LINE, X, Y, regular, shifted
from tests.checker.observe import failed_check


def test_a_weight_of_0_is_refused():
    assert failed_check(b.exists(LINE, [1], regular(1, 1, 0, weight=0))) == "regular-weights-positive"


@pytest.mark.parametrize(("distance", "failed"), [("1/2", ""), ("499/1000", "regular-residual")])
@pytest.mark.parametrize("centre", ["1/2", "3/2"])
def test_the_distance_reaches_the_zero_on_either_side(centre, distance, failed):
    assert failed_check(b.exists(LINE, [(0, 2)], regular(centre, 1, distance))) == failed


@pytest.mark.parametrize("value", ["-1", "1"])
def test_the_residual_does_not_cancel_the_defect_of_the_matrix(value):
    """f is a constant, so B = 1 is off by 1 on a radius of 1."""
    problem = b.nonlinear([["constant", value]])
    assert failed_check(b.exists(problem, [0], regular(0, 1, 0))) == "regular-residual"


def test_the_error_of_the_model_counts():
    """x² + x + 1 has no zero, though its tangent at 0 has one at -1."""
    problem = b.nonlinear(shifted(1, X, ["pow", 0, "2"], ["add", 0, 1]))
    assert failed_check(b.exists(problem, [(-1, 1)], regular(0, 2, 1))) == "regular-residual"


@pytest.mark.parametrize(("scale", "failed"), [(["1/2", 1], ""), ([1, "1/2"], "monotone-dominant")])
def test_the_square_has_the_transpose_on_the_left(scale, failed):
    """For f = (y, 2 x), B'B = diag(4, 1), while B B' = diag(1, 4) and B B = 2 I."""
    problem = b.nonlinear([X, Y, ["add", 0, 0]], [1, 2])
    numbers = {"centre": [0, 0], "radius": [1, 1], "weights": [1, 1], "matrix": [[0, 1], [2, 0]]}
    witness = regular(0, 1, 0, definite=b.monotone(scale, scale, 1), free=[0, 1], squared=True)
    witness |= {key: b.text(value) for key, value in numbers.items()}
    assert failed_check(b.exists(problem, [0, 0], witness)) == failed
