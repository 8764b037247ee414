"""Faults in which a condition holds at one index, on one side or for one triangle, but not for all."""

from tests.checker import build as b
from tests.checker.faults.chains import chain, move
from tests.checker.faults.classes import CYCLE, IDENTITY, holds, p_by
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.faults.nonlinear import regular
from tests.checker.faults.programs import above, cap, lowest

ORIGIN = regular(0, 1, 0) | {"centre": ["0", "0"], "radius": ["1", "0"]}
BOTH_FREE = ORIGIN | {"free": [0, 1], "radius": ["1", "1"], "weights": ["1", "1"], "matrix": b.text(IDENTITY)}
# x'M x = -x0 x1. This tree closes if M stands in for M + M'.
LOWER = [[0, 0], [-1, 0]]
ONE_SIDED = [b.split(0, 0), b.split(1, 0), b.combine(0, 0, 1), b.combine(0, -1, 0), b.combine(-1, 0, 0)]

FAULTS = [
    Lie("outside-sign", b.exists(b.nonlinear([["x", 0], ["constant", "1"]], [0, 1]), [0, 0], ORIGIN)),
    Sole(
        "regular-scales-equal",
        b.exists(
            b.nonlinear([["x", 0], ["x", 1]], [0, 1]),
            [0, 0],
            BOTH_FREE | {"definite": b.monotone([1, 1], [1, 2], "1/2")},
        ),
    ),
    Lie("cut-lower", chain(b.lcp(IDENTITY, [-1, -1]), b.point(1, 1), [(0, 3)] * 2, [(0, 3), (2, 3)], move())),
    Lie("combine-x-limited", holds(LOWER, "copositive", "tree", tree=ONE_SIDED)),
    Fault("p-diagonal", p_by([[0, 1], [-1, 1]], CYCLE)),
    Lie("bounded-variable", lowest(cap("-inf", 1), [1], [above(-1)], [[]])),
]
