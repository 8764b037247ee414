import pytest

from tests.proof.cases import box, qp, rejection, solved, vector
from verified_lcp.proof.rules.kkt import unbounded
from verified_lcp.proof.rules.ray import endless_descent

TWISTED = qp([[0, 1], [1, 0]], [0, 0], lower=[None, -1], upper=[None, 0])


def attempt(program, z, d):
    return endless_descent(program, solved(program.feasibility.kkt, *z), vector(*d))


@pytest.mark.parametrize(
    ("program", "z", "d"),
    [
        pytest.param(qp(None, [-1], lower=0), [0], [3], id="up"),
        pytest.param(qp(None, [1], upper=0), [0], ["-1/3"], id="down"),
        pytest.param(qp([[-1]], [5], lower=0), [0], [1], id="rises at first"),
        pytest.param(qp(None, [-1, 0], [[1, -1]], 0, 0), [0, 0, 0], [1, 1], id="along a row"),
        pytest.param(TWISTED, [0, -1], [1, 0], id="the slope depends on the start"),
    ],
)
def test_accepted(program, z, d):
    claim = unbounded(attempt(program, z, d))
    assert claim.problem is program
    assert (claim.status, rejection(claim)) == ("unbounded", "")


@pytest.mark.parametrize(
    ("program", "z", "d"),
    [
        pytest.param(qp(None, [1], lower=-9), [0], [-1], id="lower bound"),
        pytest.param(qp(None, [-1], upper=9), [0], [1], id="upper bound"),
        pytest.param(qp(None, [-1], [[-1]], l=-9), [0, 0], [1], id="lower side"),
        pytest.param(qp(None, [1], [[-1]], u=9), [0, 0], [-1], id="upper side"),
        pytest.param(qp([["1e-30"]], [-1]), [0], [1], id="curves upward"),
        pytest.param(qp(None, [0]), [0], [1], id="level"),
        pytest.param(qp(None, [1], lower=0), [0], [1], id="rises"),
        pytest.param(qp(None, [1], lower=0), [0], [0], id="no direction"),
    ],
)
def test_refused_where_the_program_is_bounded(program, z, d):
    assert attempt(program, z, d) is None


@pytest.mark.parametrize(("top", "falls"), [("-1/100", True), (0, False)])
def test_the_objective_must_fall_from_every_point_of_the_enclosure(top, falls):
    start = solved(TWISTED.feasibility.kkt, 0, -1).widened(box((0, 0), (-1, top)))
    assert bool(endless_descent(TWISTED, start, vector(1, 0))) == falls


@pytest.mark.parametrize(("bottom", "falls"), [("1/100", True), (0, False)])
def test_the_worst_start_is_the_lowest_if_the_direction_is_reversed(bottom, falls):
    program = qp([[0, 1], [1, 0]], [0, 0], lower=[None, 0], upper=[None, 1])
    start = solved(program.feasibility.kkt, 0, 1).widened(box((0, 0), (bottom, 1)))
    assert bool(endless_descent(program, start, vector(-1, 0))) == falls


def test_the_start_and_the_direction_must_suit_the_program():
    free, infeasible = qp(None, [-1]), qp(None, [-1], [[0]], l=1)
    assert endless_descent(infeasible, solved(free.feasibility.kkt, 0), vector(1)) is None
    assert attempt(free, [0], [1, 1]) is None
