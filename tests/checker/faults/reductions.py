"""Faults in certificates about quadratic programs and games."""

from typing import Any

from tests.checker import build as b
from tests.checker.build import edge, edited, equilibria, kkt_point, point
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import CAPPED, DEFINITE, TIED, TIED_EXTREME, VALID, tied_tree

IDENTITY = [[1, 0], [0, 1]]
SADDLE = [[1, 2], [2, 1]]
UNITS = b.monotone([1, 1], [1, 1], 1)
ENCLOSED = VALID["qp enclosed multiplier"]


def least_at_zero(P: list[Any], convexity: b.Json) -> b.Json:
    zero = [0] * len(P)
    return kkt_point(b.qp(P, zero), zero, point(*zero), [], (0, 0), convexity)


def capped(box: object, multiplier: object, objective: object) -> b.Json:
    return kkt_point(CAPPED, [box], point(1, 0, 1), [multiplier], objective)


FAULTS = [
    Lie("qp-symmetric", kkt_point(b.qp([[1, 2], [0, 1]], [-2, -1]), [0, 1], point(0, 1), [], (-1, 0))),
    Lie("box-holds-enclosure", capped(0, (1, 1), (0, 0))),
    Lie("solution-bounds", kkt_point(CAPPED, [0], point(0, -2, 0), [(2, 2)], (0, 0))),
    Lie("multipliers-enclosed", capped(1, (-1, "99/100"), (-2, 0))),
    Lie("multipliers-enclosed", capped(1, ("101/100", 2), (-2, 0))),
    Sole("multipliers-enclosed", edited(ENCLOSED, "claim.multipliers", [["-1", "-1"]])),
    Lie("objective-enclosed", capped(1, (1, 1), ("-149/100", 0))),
    Lie("objective-enclosed", capped(1, (1, 1), (-2, "-151/100"))),
    Sole("objective-enclosed", capped((0, 2), (1, 1), ("-299/100", 0))),
    Sole("objective-enclosed", capped((0, 2), (1, 1), (-3, "-1/100"))),
    Lie(  # The slope at the midpoint is all in c.
        "objective-enclosed",
        kkt_point(b.qp([[0]], [1], [[1]], 0), [(0, 2)], point(0, 1), [(-1, -1)], (1, 1)),
    ),
    Lie(
        "objective-enclosed",
        kkt_point(b.qp([[-1]], [0]), [(-1, 1)], point(0), [], ("1/2", "1/2")),
    ),
    Sole(
        "convexity-equal-scales",
        least_at_zero(IDENTITY, {"basis": [0, 1], "definite": b.monotone([1, 1], [1, 2], 1)}),
    ),
    Fault("monotone-proved", kkt_point(b.qp([[1]], [0]), [0], b.near([0], 0), [], (0, 0))),
    Lie("tree-complete", b.no_solution(CAPPED)),
    Fault("basis-rises", least_at_zero(IDENTITY, {"basis": [0, 0], "definite": UNITS})),
    Sole("basis-rises", least_at_zero(IDENTITY, {"basis": [1, 0], "definite": UNITS})),
    Lie("convexity-zero", least_at_zero([[-1]], {"basis": []})),
    Lie("monotone-dominant", least_at_zero([[-1]], DEFINITE)),
    Sole("convexity-equal-scales", least_at_zero([[1]], {"basis": [0], "definite": b.monotone([1], [2], 1)})),
    Lie("convexity-basis-rows", least_at_zero(SADDLE, DEFINITE | {"combination": [["1/2"]]})),
    Lie("convexity-other-rows", least_at_zero(SADDLE, DEFINITE | {"combination": [["2"]]})),
    Fault("key-missing", least_at_zero(SADDLE, DEFINITE)),
    Fault("key-unknown", least_at_zero([[1]], DEFINITE | {"combination": [[]]})),
    Fault("key-unknown", least_at_zero([[0]], DEFINITE | {"basis": []})),
    Fault("word-unknown", least_at_zero([[1]], {"basis": [0], "definite": b.contraction(1)})),
    # Games
    Fault("strategy-nonnegative", equilibria(TIED, [([1], [2, -1])])),
    Lie("strategy-sum", equilibria(TIED, [([2], [1, 0])])),
    Lie("strategy-sum", equilibria(TIED, [([1], ["1/2", 0])])),
    Fault("solution-complementary", equilibria(b.game([[0, 0]], [[1, 0]]), [([1], [0, 1])])),
    Fault("solution-complementary", equilibria(b.game([[-1], [-2]], [[0], [0]]), [([0, 1], [1])])),
    Lie("extreme-vertex", equilibria(TIED, [([1], ["1/2", "1/2"])])),
    Lie("extreme-distinct", equilibria(TIED, TIED_EXTREME * 2)),
    Lie("tree-complete", equilibria(TIED, TIED_EXTREME[:1], [])),
    Lie("edge-nonzero", equilibria(TIED, TIED_EXTREME[:1], tied_tree(edge(0, 0, 0)))),
    Lie("edge-x-free", equilibria(TIED, TIED_EXTREME[:1], tied_tree(edge(0, 1, -1)))),
    Lie("edge-w-free", equilibria(TIED, TIED_EXTREME[:1], tied_tree(edge(0, 0, 1)))),
]
