from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import verified_lcp as vl
from tests.support import accepted, holds


def test_minimiser_multipliers_and_value():
    result = accepted(vl.certify_qp([[2, 0], [0, 4]], [0, 0], [[1, 1], [1, 0]], [1, None], [1, 5]))
    assert (result.status, result.optimal) == ("exists", True)
    assert result.exact() == [Fraction(2, 3), Fraction(1, 3)]
    assert holds(result.box, result.exact())
    assert holds(result.multipliers, ["-4/3", 0])
    assert holds([result.objective], ["2/3"])
    assert result.objective[1] - result.objective[0] < 1e-15


def test_an_assignment_problem_has_redundant_equalities():
    k = 8
    cost = np.add.outer(range(k), range(k)) + 5 * (1 - np.eye(k, dtype=int))
    A = sparse.vstack(
        [sparse.kron(np.eye(k), np.ones(k)), sparse.kron(np.ones(k), np.eye(k)), sparse.eye(k * k)]
    )
    result = accepted(
        vl.certify_qp(None, cost.ravel(), A, [1] * 2 * k + [0] * k * k, [1] * 2 * k + [np.inf] * k * k)
    )
    assert result.optimal
    assert holds([result.objective], [k * (k - 1)])
    assert holds(result.box, np.eye(k).ravel())


@pytest.mark.parametrize("change", [0, 1, -1])
def test_convexity_is_decided_exactly(change):
    corner = 1 + Fraction(change, 10**40)
    result = accepted(vl.certify_qp([[1, 1], [1, corner]], [-1, -1], np.eye(2), 0, 1))
    assert result.outcome == "optimal"
    assert ("convexity" in result.certificate()["witness"]) == (change >= 0)
    assert not change or result.exact() == ([1, 0] if change > 0 else [0, 1])


def test_only_the_symmetric_part_counts():
    assert accepted(vl.certify_qp([[2, 2], [0, 2]], [-3, -3])).exact() == [1, 1]


@pytest.mark.parametrize(
    "program", [(None, [1], [[1], [1]], [1, None], [None, 0]), (None, [1], [[1]], None, 0)]
)
def test_infeasible_or_unbounded(program):
    result = accepted(vl.certify_qp(*program))
    assert (result.status, result.box, result.objective) == ("no_solution", None, None)


@pytest.mark.parametrize("convex", [True, False])
def test_eighty_variables(convex):
    rng = np.random.default_rng(0)
    B = rng.integers(-3, 4, (80, 80))
    P = B[:, :30] @ B[:, :30].T if convex else B + B.T
    A = np.vstack([np.eye(80), B[:10], B[:5]])
    result = accepted(vl.certify_qp(P, rng.standard_normal(80), A, -1, 1, time_limit=60))
    assert (result.status, result.optimal) == ("exists", convex)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("lowest", [-1, 0], ids=["wide", "degenerate"])
def test_not_convex_with_redundant_equalities(seed, lowest):
    rng = np.random.default_rng(seed)
    B = rng.integers(-3, 4, (70, 70))
    A, l, u = np.vstack([np.eye(70), B[:5], B[:5]]), [lowest] * 70 + [0] * 10, [1] * 70 + [0] * 10
    result = accepted(vl.certify_qp(B + B.T, rng.integers(-2, 3, 70), A, l, u, time_limit=60))
    assert (result.status, result.optimal) == ("exists", False)


def test_not_convex_and_unconstrained():
    assert accepted(vl.certify_qp([[1, 0], [0, -1]], [1, 1])).exact() == [-1, 1]


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        (([[1]], [1, 2]), "P is 1 × 1"),
        (([[1]], [1], [[1, 2]]), "A has 2 columns"),
        (([[1]], [1], [[1]], 2, 1), "l is above u"),
    ],
)
def test_bad_programs(program, cause):
    with pytest.raises(vl.InputError, match=cause):
        vl.certify_qp(*program)
