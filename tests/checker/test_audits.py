"""Each bound on the error of an answer is accepted up to its exact threshold, and no further."""

from fractions import Fraction

import pytest

from tests.checker import build as b
from tests.checker.faults.audits import HILL, ONE, TREE, audit
from tests.checker.faults.contact import TWO_LEGS, factored, with_friction
from verified_lcp.checker import check

HAIR = Fraction(1, 10**12)
ABSOLUTE = "backward, absolute in q"
CAPPED = b.lcp([[1]], [-4], 0, 2)  # solved by 2, with w = -2
RESTING = b.lcp([[1]], [4], 1)  # solved by 1, with w = 5
FIXED = b.lcp([[0]], [4], 1, 1)
VAGUE = b.lcp([[1]], [-2], M_radius=[["1/4"]], q_radius=["1/2"])
SQUARE = b.nonlinear([["x", 0], ["pow", 0, "2"], ["constant", "4"], ["sub", 1, 2]])
CONE = {"kind": "coulomb", "dimension": 2, "mu": ["1/2"], "W": [["1", "0"], ["0", "1"]], "q": ["-1", "2"]}
KINK = b.nonlinear([["x", 0], ["abs", 0], ["constant", "1"], ["sub", 1, 2]])


def power_minus_four(p, lower=0):
    return b.nonlinear([["x", 0], ["pow", 0, str(p)], ["constant", "4"], ["sub", 1, 2]], lower=lower)


SLIDER = with_friction([-2, -3], (0, "-1/4"), ("inf", "1/2"))  # solved by (2, 1)
PULLED = with_friction([-2, 3], (0, "-1/4"), ("inf", "1/2"))  # by (2, -1/2)
OPPOSED = factored([[1, 0], [-1, 1]], [[2, 0], [0, 1]], [-2, 2])  # by (1, 0)
LINEAR = {"convexity": {"basis": []}}
ABOVE_ONE = b.qp([[0]], [4], [[1]], 1)  # x = 1 with the multiplier 4
EQUATION = b.qp([[0]], [4], [[1]], 1, 1)
HIGHEST = b.qp([[-1]], [2]) | {"sense": "max"}
T = [["parameter", ["t", "1", "2"]]]


def with_t(key, numbers, *place, problem=ONE):
    return problem | {"formulas": T, key: b.plus(numbers, (*place, 0))}


FLOOR = with_t("lower", [0], 0, problem=b.lcp([[1]], [4]))  # solved by t
CEILING = with_t("upper", [0], 0, problem=b.lcp([[1]], [-4]))
SHIFTED = with_t("q", [-4], 0)  # by 4 - t
STEEP = with_t("M", [[1]], 0, 0, problem=b.lcp([[1]], [-6]))  # by 6 / (1 + t)


@pytest.mark.parametrize(
    ("problem", "answer", "measure", "point", "least", "more"),
    [
        (ONE, [2], "forward", [1], 1, {}),
        (ONE, ["1/4"], "forward", [1], "3/4", {}),
        (ONE, [2], "backward", ["4/3"], "1/3", {}),
        (ONE, [0], "backward", [0], 1, {}),
        (ONE, [-2], "backward", [-2], 1, {}),
        (CAPPED, [3], "backward", [9], "1/3", {}),
        (CAPPED, [1], "backward", [1], "3/4", {}),
        (CAPPED, [1], ABSOLUTE, [1], 3, {}),
        (RESTING, [2], "backward", [1], "1/2", {}),
        (RESTING, [2], "backward", [2], "3/2", {}),
        (FIXED, [2], "backward", [5], "1/2", {}),
        (b.lcp([[0]], [-4], 1, 1), [2], "backward", [-5], "1/2", {}),
        (b.lcp([[1, 0], [0, 1]], [-1, 8]), [2, 0], "backward", [2, 0], "1/8", {}),
        (VAGUE, [2], "backward", [2], "2/3", {}),
        (SQUARE, [3], "backward", [3], "5/4", {}),
        (KINK, [-3], "backward", [-3], 2, {}),
        (SLIDER, [2, 2], "backward", [2, 2], "1/2", {}),
        (SLIDER, [2, "1/2"], "backward", [2, "1/2"], "5/6", {}),
        (SLIDER, [-2, 0], "backward", [-2, 0], 1, {}),
        (SLIDER, [0, 0], ABSOLUTE, [-2, 0], 2, {}),
        (b.lcp([[0]], [0], 1, 1, q_radius=[1]), [2], "backward", [1], "1/2", {}),
        (PULLED, [2, -1], "backward", [2, -1], "1/4", {}),
        (TWO_LEGS, [1, 1], "backward", [1, 1], 1, {}),
        (OPPOSED, [1, 1], "backward", [1, 1], "3/2", {}),
        (FLOOR, [1], "forward", [1], 1, {}),
        (FLOOR, [3], "forward", [0], 2, {}),
        (FLOOR, ["3/2"], ABSOLUTE, ["3/2"], 6, {}),
        (CEILING, [2], "forward", [2], 1, {}),
        (CEILING, ["3/2"], ABSOLUTE, ["3/2"], 3, {}),
        (SHIFTED, [4], "backward", [4], 1, {}),
        (STEEP, [4], "backward", [4], 1, {}),
        (with_t("M", [[1]], 0, 0, problem=b.lcp([[1]], [6], "-inf")), [-4], "backward", [-4], 1, {}),
        (ABOVE_ONE, [1], "backward", [1, 3], "1/4", LINEAR),
        (ABOVE_ONE, ["3/2"], "backward", ["3/2", 4], "1/2", LINEAR),
        (
            HIGHEST,
            [3],
            "backward",
            [3],
            "1/2",
            {"convexity": {"basis": [0], "definite": b.monotone([1], [1], 1)}},
        ),
    ],
)
def test_an_upper_bound(problem, answer, measure, point, least, more):
    def verdict(t):
        return check(audit(problem, answer, measure, point=point, at_most=t, **more))

    assert verdict(least).accepted, verdict(least).reason
    assert not verdict(Fraction(least) - HAIR).accepted


@pytest.mark.parametrize(
    ("problem", "answer", "measure", "threshold"),
    [
        (ONE, [2], "forward", 1),
        (ONE, ["1/4"], "forward", "3/4"),
        (ONE, [2], "backward", "1/3"),
        (ONE, [0], "backward", 1),
        (b.lcp([[1]], [0]), [2], "backward", 1),
        (CAPPED, [1], "backward", "3/5"),
        (CAPPED, [1], ABSOLUTE, 1),
        (CAPPED, [5], "forward", 3),
        (RESTING, [2], "forward", 1),
        (RESTING, [-2], "forward", 3),
        (b.lcp([[1, 1], [0, 0]], [-4, 0]), [1, 0], "forward", "3/2"),
        (b.lcp([[1, 1], [0, 0]], [-1, 0]), [4, 0], "forward", 3),
        (b.lcp([[1, 0], [0, 1]], [-1, -1], 0, [5, 1]), [1, 3], "forward", 2),
        (VAGUE, [8], ABSOLUTE, "7/22"),
        (SQUARE, [3], "forward", 1),
        (KINK, [-3], "forward", 2),
        (power_minus_four(2), [0], "forward", 2),
        (SLIDER, [2, 2], "forward", "2/3"),
        (SLIDER, [2, 0], "forward", "2/3"),
        (PULLED, [2, -2], "forward", "6/5"),
        (PULLED, [2, 0], "forward", "2/5"),
        (TWO_LEGS, [1, 1], "forward", "1/2"),
        (OPPOSED, [3, 1], "forward", "1/2"),
        (FLOOR, [5], "forward", 3),
        (FLOOR, [-1], "forward", 2),
        (CEILING, [5], "forward", 3),
        (CEILING, ["1/4"], "forward", "3/4"),
        (SHIFTED, [6], "backward", "1/3"),
        (STEEP, [6], "forward", 2),
        (ABOVE_ONE, ["1/2"], "backward", "1/3"),
        (EQUATION, [2], "backward", "1/3"),
        (EQUATION, ["1/2"], "forward", "1/2"),
        (HIGHEST, [3], "forward", 1),
    ],
)
def test_a_lower_bound(problem, answer, measure, threshold):
    verdict = check(audit(problem, answer, measure, more_than=Fraction(threshold) - HAIR))
    assert verdict.accepted, verdict.reason
    assert not check(audit(problem, answer, measure, more_than=threshold)).accepted


def test_the_multipliers_are_not_taken_to_be_zero():
    assert not check(audit(ABOVE_ONE, [1], more_than=0)).accepted
    assert not check(audit(b.qp([[1]], [-2], [[1]], 1), [2], more_than=0)).accepted


@pytest.mark.parametrize(
    ("p", "lower", "t", "accepted"),
    [
        ("1/2", 0, 15, True),
        ("1/2", 0, 16, False),
        ("1/2", -1, 1, False),
        (-1, 0, 1, False),
        (2, -3, 3, False),
    ],
)
def test_a_power_near_zero(p, lower, t, accepted):
    assert check(audit(power_minus_four(p, lower), [0], "forward", more_than=t)).accepted == accepted


def test_the_power_zero_is_one_at_zero():
    ones = b.nonlinear([["x", 0], ["pow", 0, "0"], ["constant", "0"], ["sub", 2, 1]], lower=0)
    assert check(audit(ones, [0], "forward", more_than=1)).accepted


def test_a_kkt_point_is_not_enough():
    assert not check(audit(HILL, [0], point=[0], at_most=0, **LINEAR)).accepted


RIGHT = [b.split(0, 1), b.combine(0, 0, 1, 0), b.combine(-1, 0, 1, 0)]
LEFT = [b.combine(1, 0, 0, 1)]


@pytest.mark.parametrize(
    ("problem", "answer", "measure", "threshold", "tree"),
    [
        (ONE, [2], "forward", 1, TREE),
        (ONE, [2], "backward", "1/3", RIGHT),
        (ONE, ["1/2"], "backward", "1/3", LEFT),
        (ONE, [0], "backward", 1, LEFT),
    ],
)
def test_a_tree(problem, answer, measure, threshold, tree):
    verdict = check(audit(problem, answer, measure, more_than=Fraction(threshold) - HAIR, tree=tree))
    assert verdict.accepted, verdict.reason
    assert not check(audit(problem, answer, measure, more_than=threshold, tree=tree)).accepted


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (
            audit(ONE, [2], point=["4/3"], at_most="1/3"),
            "a solution within 3.34e-1 |x| of the answer x, after some",
        ),
        (
            audit(ONE, [3], more_than="1/3"),
            "no solution within 3.33e-1 |x| of the answer x, after any change of q",
        ),
        (audit(ONE, [3], "forward", more_than=0), "no solution within 0 of the answer x in every entry"),
        (audit(SQUARE, [3], ABSOLUTE, more_than="1/10"), "of w by constants of at most 1e-1"),
        (
            audit(HIGHEST, [3], more_than="1/10"),
            "no maximiser within 1e-1 |x| of the answer x, after any change of c",
        ),
        (audit(SLIDER, [9, 9], more_than="1/10"), "with friction"),
        (audit(SLIDER, [9, 9], more_than="1/10"), "of q = w(0) by"),
        (audit(CONE, [9, 9], more_than="1/10"), "of q = u(0) by"),
        (audit(SLIDER, [9, 9], more_than="1/10"), "by at most 1e-1 |q|."),
        (audit(HIGHEST, [3], more_than="1/10"), "by at most 1e-1 of the largest entry of each."),
    ],
)
def test_the_words(document, words):
    assert words in check(document).claim


@pytest.mark.parametrize(
    "document",
    [
        audit(ONE, [2], "forward", point=[1], at_most=1, tree=TREE),
        audit(ONE, [2], "forward", more_than="1/2", tree=TREE, lifted=False),
        audit(ONE, [2], "forward", more_than="1/2", point=[1]),
    ],
)
def test_a_key_that_would_go_unread(document):
    assert "unknown" in check(document).reason
