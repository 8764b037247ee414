"""Nonlinear solutions that are degenerate, multiple or not isolated, and large sparse ones."""

import itertools
import random
from fractions import Fraction

import numpy as np
import pytest

import verified_lcp as vl
from tests import oracle
from tests.campaign import alterations
from tests.campaign.singular import singular, sparse_nonlinear
from tests.support import CASES, accepted, holds, needs_cases

HALF = Fraction(1, 2)


def brackets(interval, g):
    return g(interval[0]) * g(interval[1]) <= 0


def test_a_degenerate_point_of_degree_four():
    def f(x):
        return [x[0] ** 2 - 2 + x[2], x[1] ** 2 - 3, (x[0] * x[1]) ** 2 - 6 - 50 * x[2]]

    result = accepted(vl.certify_nonlinear(f, [1.4, 1.7, 0], width="1e-100"))
    assert (result.rule, result.box[2]) == ("algebraic", (0, 0))
    assert brackets(result.box[0], lambda t: t**2 - 2)
    assert brackets(result.box[1], lambda t: t**2 - 3)
    assert result.width <= Fraction(1, 10**100)


@pytest.mark.parametrize("square", [1, 2])
def test_a_double_root(square):
    result = accepted(vl.certify_nonlinear(lambda x: [(x[0] ** 2 - square) ** 2], [1.2], lower=-np.inf))
    assert brackets(result.box[0], lambda t: t**2 - square)


def test_a_degenerate_point_that_is_not_algebraic():
    result = accepted(vl.certify_nonlinear(lambda x: np.exp(x[0]) - 2 + x[1] * np.array([1, -1]), [0.7, 0]))
    assert result.rule == "reduced"
    assert holds(result.box, ["0.693147180559945309417", 0])


def test_a_degenerate_polynomial_part_of_a_transcendental_f():
    def f(x):
        return [x[0] ** 2 - 2 + x[1], x[0] ** 4 - 4 - 30 * x[1], vl.exp(x[2]) - x[0]]

    result = accepted(vl.certify_nonlinear(f, [1.41, 0, 0.35]))
    assert holds(result.box[1:], [0, "0.346573590279972654708616"])  # log(2) / 2


def test_path_flows_are_not_unique_but_the_travel_time_is():
    paths = list(itertools.product((0, 1), (2, 3)))
    links = np.array([[link in path for path in paths] for link in range(4)], int)

    def f(x):
        times = np.exp(links @ x[:-1] / 2)
        return np.append(links.T @ times - x[-1], x[:-1].sum() - 4)

    result = accepted(vl.certify_nonlinear(f, [1.3, 0.7, 0.7, 1.3, 5.4]))
    assert (result.rule, result.unique) == ("reduced", "unknown")
    assert holds(result.box[4:], ["5.43656365691809047072"])  # 2e


def test_walras_law():
    shares, goods = np.array([[1, 3], [2, 1]]), np.array([[1, 2], [3, 1]])

    def excess_supply(p):
        demands = (
            (a / p) ** HALF * (e @ p) / sum(vl.sqrt(a * p)) for a, e in zip(shares, goods, strict=True)
        )
        return goods.sum(axis=0) - sum(demands)

    result = accepted(vl.certify_nonlinear(excess_supply, [1, 1]))
    assert result.rule == "reduced"
    assert np.abs(excess_supply(result.to_numpy()[0]).astype(float)).max() < 1e-12


def test_a_tie_that_rounding_broke_falls_to_one_side():
    result = accepted(
        vl.certify_nonlinear(lambda x: [0.1 * 3 - x[2], 0.3 - x[2], x[0] + x[1] - 1 / x[2]], [1.5, 1.8, 0.3])
    )
    assert holds(result.box, [0, 1 / Fraction(0.3), 0.3])


@pytest.mark.parametrize(
    ("second", "guess", "diagnosis"),
    [
        (lambda x: vl.sin(x[0]) ** 2 + vl.cos(x[0]) ** 2 - 1, [0.7, 1], "not to be isolated"),
        (lambda x: vl.sin(x[0]) ** 2 + vl.cos(x[0]) ** 2 - 1 - 50 * x[1], [0.7, 0], "degenerate"),
        (lambda x: vl.exp(x[0]) - 2 - Fraction(1, 10**20), [0.7, 1], "not exactly"),
    ],
)
def test_what_is_not_proved_is_diagnosed(second, guess, diagnosis):
    result = vl.certify_nonlinear(lambda x: [vl.exp(x[0]) - 2, second(x)], guess)
    assert result.status == "undecided"
    assert diagnosis in result.message


def test_a_share_of_the_campaign():
    rules = set()
    for seed in range(1, 10):
        rng = random.Random(seed)
        if (result := singular(rng)).status == "exists":
            rules.add(accepted(result).rule)
            forged = (alterations.altered(rng, result.certificate()) for _ in range(8))
            assert all(
                oracle.claim_is_true(c) for c in (result.certificate(), *forged) if vl.check(c).accepted
            )
    assert rules >= {"algebraic", "reduced"}


@pytest.mark.parametrize(("seed", "rule"), [(1, "regular"), (0, "preconditioned")])
def test_large_sparse_problems(seed, rule):
    result = accepted(sparse_nonlinear(random.Random(seed)))
    assert result.rule == rule
    assert "starts" in result.certificate()["witness"]["existence"]["matrix"]


@needs_cases
def test_real_cases():
    paths = sorted((CASES / "reports" / "nonlinear").glob("*.json"))
    assert paths
    for path in paths:
        assert vl.check(vl.certify(vl.read_problem(path)), path).accepted
