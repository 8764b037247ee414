"""Faults in the existence and exclusion rules."""

from tests.checker import build as b
from tests.checker.build import exists, lcp, minmax, near, none_in_box, preconditioned
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import LINE, NEAR_ONE, NONE, ONE, PAIR, SQUARE, UNIT, VAGUE, ZERO

IDENTITY = [[1, 0], [0, 1]]
UNITS = b.monotone([1, 1], [1, 1], 1)


def on_bound(problem: b.Json, x: object) -> b.Json:
    return exists(problem, [x], preconditioned([x], [0], [], [], []))


def around(node: list[object], centre: object, radius: object) -> b.Json:
    """f(x) = x + 0 * node, which has no zero if the node is undefined at 0."""
    problem = b.nonlinear(
        [["x", 0], ["constant", "1"], node, ["constant", "0"], ["mul", 2, 3], ["add", 0, 4]]
    )
    return exists(problem, [0], preconditioned([centre], [radius], [0], [], [[1]], bits=20))


FAULTS = [
    Lie("solution-bounds", exists(ZERO, [-1], b.point(-1))),
    Lie("solution-bounds", exists(lcp([[1]], [-2], 0, 1), [2], b.point(2))),
    Lie("solution-complementary", exists(ONE, [0], b.point(0))),
    Lie("solution-complementary", exists(ONE, [2], b.point(2))),
    Lie("solution-complementary", exists(lcp([[0]], [1], 0, 1), [1], b.point(1))),
    Lie("solution-complementary", exists(lcp([[0]], [-1], "-inf"), [0], b.point(0))),
    Lie("solution-complementary", exists(lcp([[0]], [1], "-inf"), [0], b.point(0))),
    Lie("solution-certain", exists(ONE | {"q_radius": ["1"]}, [1], b.point(1))),
    Lie("solution-certain", exists(ONE | {"M_radius": [["1"]]}, [1], b.point(1))),
    Fault("rule-linear", exists(SQUARE, [1], b.point(1))),
    Fault("rule-linear", exists(SQUARE, [1], minmax([1], [0], [1]))),
    # The trial box
    Lie("radius-nonnegative", exists(lcp([[-1]], [0], "-inf"), [5], minmax([1], [-2], [1]))),
    Sole("radius-nonnegative", exists(lcp([[1]], [0], 0, 0), [0], minmax([0], [-1], [1]))),
    Sole("centre-bounds", exists(ZERO, [0], minmax([-1], [0], [1]))),
    Sole("centre-bounds", exists(lcp([[1]], [-2], 0, 1), [1], minmax([2], [0], [1]))),
    # Min-max
    Lie("minmax-scaling-positive", exists(NONE, [1], minmax([1], [0], [0]))),
    Lie("minmax-scaling-positive", exists(ONE, [0], minmax([0], [0], [-1]))),
    Lie("minmax-inside", exists(ONE, [("5/4", "7/4")], minmax([2], ["1/2"], ["1/2"]))),
    Lie("minmax-inside", exists(ONE, [("5/8", "7/8")], minmax(["1/2"], ["1/4"], ["1/2"]))),
    Lie("minmax-inside", exists(ONE | {"M_radius": [["1"]]}, [(0, 2)], minmax([1], [0], [1]))),
    Sole("minmax-inside", exists(VAGUE, [(0, 2)], minmax([1], ["66/100"], ["1/2"]))),
    Sole("minmax-inside", exists(LINE, [(-1, 3)], minmax([1], [1], ["201/100"]))),
    # Preconditioned
    Fault("preconditioned-distinct", exists(ONE, [1], preconditioned([1], [1], [0, 0], [], IDENTITY))),
    Fault("preconditioned-distinct", exists(ONE, [1], preconditioned([1], [1], [0], [0], IDENTITY))),
    Lie(
        "clamped-column-diagonal",
        exists(lcp(IDENTITY, [-2, 1]), [1, 0], preconditioned([1, 0], [1, 0], [0], [1], [[1, 1], [0, 1]])),
    ),
    Lie(
        "clamped-column-diagonal",
        exists(lcp(IDENTITY, [1, -2]), [0, 1], preconditioned([0, 1], [0, 0], [], [0, 1], [[1, 0], [1, 1]])),
    ),
    Lie("clamped-diagonal-positive", exists(NONE, [1], preconditioned([1], [0], [], [0], [[0]]))),
    Lie("clamped-diagonal-positive", exists(ONE, [0], preconditioned([0], [0], [], [0], [[-1]]))),
    Lie(
        "outside-point",
        exists(
            lcp([[1, 1], [0, 0]], [-2, 1]),
            ["3/2", (0, 1)],
            preconditioned(["3/2", 0], [1, 1], [0], [], [[1]]),
        ),
    ),
    *(Lie("outside-sign", on_bound(lcp([[1]], [-1], 0, 2), x)) for x in (0, "1/2", "3/2", 2)),
    Sole("outside-sign", on_bound(lcp([[1]], [0]), 0)),
    Sole("outside-sign", on_bound(lcp([[1]], [0], "-inf", 0), 0)),
    Lie("outside-sign", on_bound(ZERO | {"q_radius": ["2"]}, 0)),
    Lie("outside-sign", on_bound(lcp([[1]], [-1], "-inf", 0, q_radius=[2]), 0)),
    Lie(
        "outside-sign",
        exists(
            lcp([[1, 0], [1, 1]], [-1, "-5/4"]), [1, 0], preconditioned(["3/2", 0], [1, 0], [0], [], [[1]])
        ),
    ),
    Lie("free-strictly-inside", exists(NONE, [(0, 2)], preconditioned([1], [1], [0], [], [[0]]))),
    Lie("free-strictly-inside", exists(NONE, [1], preconditioned([1], [0], [0], [], [[0]]))),
    Sole("free-strictly-inside", exists(LINE, [1], preconditioned([2], [1], [0], [], [[1]]))),
    Sole("free-strictly-inside", exists(LINE, [1], preconditioned([0], [1], [0], [], [[1]]))),
    Sole("free-strictly-inside", exists(VAGUE, [(0, 2)], preconditioned([1], ["2/3"], [0], [], [["1/2"]]))),
    Lie("clamped-inside", exists(ONE, [("5/4", "7/4")], preconditioned([2], ["1/2"], [], [0], [["1/2"]]))),
    Lie("clamped-inside", exists(NONE, [2], preconditioned([1], [0], [], [0], [[1]]))),
    # Nonlinear
    Sole("bits-at-least-two", exists(SQUARE, [(0, 2)], NEAR_ONE | {"bits": 1})),
    Lie("divisor-nonzero", around(["div", 1, 0], 1, 2)),
    Lie("divisor-nonzero", around(["pow", 0, "-1"], 1, 2)),
    Fault("divisor-nonzero", around(["div", 1, 0], 1, 1)),
    Fault("divisor-nonzero", around(["div", 1, 0], -1, 1)),
    Fault("divisor-nonzero", around(["pow", 0, "-2"], 0, 0)),
    Fault("log-positive", around(["log", 0], 1, 1)),
    Fault("log-positive", around(["log", 0], -2, 1)),
    Fault("log-positive", around(["pow", 0, "1/2"], 1, 1)),
    Fault("log-positive", around(["pow", 0, "1/3"], -1, 0)),
    Fault("log-positive", around(["pow", 0, "-1/2"], 0, 0)),
    Fault(  # the base 0 * x is exactly 0, but depends on x
        "log-positive",
        exists(
            b.nonlinear([["x", 0], ["constant", "0"], ["mul", 0, 1], ["pow", 2, "1/2"], ["add", 0, 3]]),
            [0],
            preconditioned([0], [1], [0], [], [[1]], bits=20),
        ),
    ),
    # Monotone
    Fault("monotone-proved", exists(ONE, [1], near([1], 0))),
    Fault("monotone-proved", exists(ONE, [1], near([1], 0), b.contraction(1))),
    Lie("centre-bounds", exists(lcp([[2, 1], [1, 2]], [1, -1]), [0, 0], near([-1, 1], 0), UNITS)),
    Lie("distance-nonnegative", exists(ONE, [0], near([2], -1), UNIT)),
    Lie("monotone-residual", exists(LINE, [("101/100", 3)], near([2], "99/100"), UNIT)),
    Lie("monotone-residual", exists(LINE, [(-1, "99/100")], near([0], "99/100"), UNIT)),
    Lie("monotone-residual", exists(ONE, [0], near([0], 0), UNIT)),
    Lie("monotone-residual", exists(lcp([[1]], [0], "-inf", 1), [1], near([1], 0), UNIT)),
    Lie("monotone-residual", exists(LINE, [("5/4", 3)], near([2], "1/4"), b.monotone([2], [3], 6))),
    Lie("monotone-residual", exists(lcp([[1]], [0], q_radius=[1]), [0], near([0], 0), UNIT)),
    Lie("monotone-residual", exists(lcp([[1]], [0], "-inf", 0, q_radius=[1]), [0], near([0], 0), UNIT)),
    Sole("monotone-residual", exists(lcp(IDENTITY, [-3, -4]), [(0, 5)] * 2, near([0, 0], "49/10"), UNITS)),
    # A range that only touches 0 does not put the solution on a bound.
    Lie("box-holds-enclosure", exists(ONE, [0], near([2], 1), UNIT)),
    Lie("box-holds-enclosure", exists(lcp([[1]], [-1], "-inf", 2), [2], near([0], 1), UNIT)),
    Sole("box-holds-enclosure", exists(LINE, [(1, "5/2")], near([2], "1/3"), b.monotone([2], [3], 6))),
    # Exclusion
    Lie("exclusion-scaling-positive", none_in_box(ZERO, [(0, 0)], scaling=-1)),
    Fault("exclusion-scaling-positive", none_in_box(ONE, [(2, 3)], scaling=0)),
    Lie("exclusion-disjoint", none_in_box(ONE, [(1, 2)])),
    Lie("exclusion-disjoint", none_in_box(ONE, [(0, 1)])),
    Lie("exclusion-disjoint", none_in_box(ONE, [(1, 3)], scaling="1/2")),
    Lie("exclusion-disjoint", none_in_box(ONE, [(-1, 1)], scaling="1/2")),
    Lie("exclusion-disjoint", none_in_box(ZERO, [(-1, 0)])),
    Lie("exclusion-disjoint", none_in_box(VAGUE, [("5/3", 2)], scaling="1/2")),
    Sole("exclusion-disjoint", none_in_box(PAIR, [(1, 2), (0, 1)], 0, "1/2")),
]
