"""Faults in trees and in lists of solutions."""

from tests.checker import build as b
from tests.checker.build import combine, lcp, no_solution, piece, solution, solutions, split
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import NONE, ONE, RAY, RAY_PIECES, TWO, TWO_BELOW, TWO_RAYS, ZERO

NOTHING = [[0, 0], [0, 0]]
ALL_OF_RAY = ("between", [0], [1])
RAY_AND_FIXED = lcp(NOTHING, [0, 0], 0, ["inf", 0])


def through_radius(lower: int, upper: int) -> b.Json:
    """w_0 = M_01 x_1 - 1 reaches 0 only with abs(M_01) = abs(x_1) = 1."""
    problem = lcp(NOTHING, [-1, 0], [0, lower], ["inf", upper], M_radius=[[0, 1], [0, 0]])
    return no_solution(problem, combine(1, 0))


FAULTS = [
    Lie("tree-complete", no_solution(ONE)),
    Lie("tree-complete", no_solution(ONE, split(0, 1), combine(1))),
    Lie("tree-complete", no_solution(ONE, combine(0))),
    Lie("tree-complete", no_solution(RAY, combine(1))),
    Lie("tree-complete", no_solution(lcp([[-1]], [0]), combine(1))),
    Lie("tree-complete", no_solution(lcp([[1]], [0]), split(0, 1), combine(1), combine(-1))),
    Lie("tree-complete", solutions(TWO, [[0]], [], [])),
    Fault("tree-region-open", no_solution(NONE, combine(1), combine(1))),
    Fault("split-inside-span", no_solution(NONE, split(0, 2))),
    Fault("split-inside-span", no_solution(NONE, split(0, -1))),
    Fault("split-inside-span", no_solution(TWO_BELOW, split(0, 1))),
    Sole(
        "split-not-fixed",
        no_solution(lcp(NOTHING, [-1, 0], 0, ["inf", 0]), split(1, 1), combine(1, 0), combine(1, 0)),
    ),
    Lie("combine-w-limited", no_solution(lcp([[0]], [1]), combine(-1))),
    Lie("combine-w-limited", no_solution(lcp([[0]], [-1], 0, 1), combine(1))),
    Lie("combine-w-limited", no_solution(lcp([[0]], [-1], 0, 0), combine(1))),
    Lie("combine-x-limited", no_solution(ONE, combine(1))),
    Lie("combine-x-limited", no_solution(lcp([[-1]], [-1], "-inf"), combine(1))),
    Lie("combine-x-limited", no_solution(lcp([[-1]], [-1], M_radius=[[2]]), combine(1))),
    Lie(
        "combine-nonpositive",
        no_solution(lcp([[1]], [-1], 0, 2), split(0, 3), combine(1), combine(-1), combine(-1)),
    ),
    Lie("combine-negative", no_solution(lcp([[0]], [-1], q_radius=[1]), combine(1))),
    Lie("combine-negative", no_solution(lcp([[0]], [1], "-inf", q_radius=[2]), combine(-1))),
    Lie(  # The radii of two rows must not cancel.
        "combine-negative",
        no_solution(
            lcp([[0] * 3] * 3, [-1, 1, 0], ["-inf", "-inf", 1], ["inf", "inf", 1], M_radius=[[0, 0, 1]] * 3),
            combine(1, -1, 0),
        ),
    ),
    Lie("combine-negative", through_radius(-1, 0)),
    Lie("combine-negative", through_radius(0, 1)),
    Fault("index-range", no_solution(ZERO, split(0, 1), solution(0))),
    Fault("index-range", no_solution(RAY, piece(0))),
    Fault("index-range", solutions(TWO, [[0]], [], [split(0, 1), solution(-1)])),
    Fault("index-range", no_solution(NONE, split(-1, 1))),
    Lie("leaf-held-x", solutions(TWO, [[1]], [], [split(0, 1), solution(0), solution(0)])),
    Lie("leaf-held-x", solutions(TWO_BELOW, [[1]], [], [split(0, 2), solution(0), solution(0)])),
    Lie("leaf-held-w", solutions(TWO, [[0]], [], [split(0, 1), solution(0), solution(0)])),
    Lie("leaf-held-w", solutions(TWO_BELOW, [[2]], [], [split(0, 2), solution(0), solution(0)])),
    Lie("leaf-rank", solutions(TWO, [[1]], [], [solution(0)])),
    Lie("leaf-rank", solutions(TWO_BELOW, [[1]], [], [solution(0)])),
    Lie("leaf-rank", solutions(RAY, [[0]], [], [combine(1), solution(0)])),
    Lie("leaf-rank", solutions(lcp([[1, 2], [2, 4]], [0, 0], "-inf"), [[0, 0]], [], [solution(0)])),
    Lie("leaf-in-piece", solutions(TWO_RAYS, [], RAY_PIECES[:1], [combine(1, 0), piece(0)])),
    Lie("leaf-in-piece", solutions(TWO_RAYS, [], RAY_PIECES[1:], [combine(1, 0), piece(0)])),
    Lie("edge-game", solutions(RAY, [[0]], [], [split(0, 1), solution(0), b.edge(1)])),
    # Lists
    Fault("solutions-certain", solutions(NONE | {"q_radius": ["0"]}, [])),
    Lie("solution-complementary", solutions(TWO, [[0], [2]])),
    Lie("solutions-distinct", solutions(TWO, [[1], ["2/2"]])),
    Lie("solutions-outside-pieces", solutions(RAY, [[0]], [ALL_OF_RAY])),
    Lie("solutions-outside-pieces", solutions(TWO_RAYS, [[5, 1]], RAY_PIECES)),
    Lie("patterns-distinct", solutions(RAY, [], [ALL_OF_RAY, ("between", [2], [3])])),
    Lie("pattern-allowed", solutions(TWO, [], [("fixed", [0], [1])])),
    Sole("pattern-allowed", solutions(RAY_AND_FIXED, [], [("between between", [0, 0], [1, 0])])),
    Fault("pattern-allowed", solutions(TWO_BELOW, [], [("lower", [1], [2])])),
    Fault("pattern-allowed", solutions(TWO, [], [("upper", [0], [1])])),
    Lie("piece-holds-point", solutions(TWO, [], [("lower", [0], [1])])),
    Lie("piece-holds-point", solutions(TWO, [], [("between", [0], [1])])),
    Lie("piece-holds-point", solutions(TWO_BELOW, [], [("upper", [1], [2])])),
    Lie("piece-holds-point", solutions(TWO_BELOW, [], [("between", [1], [2])])),
    Lie("piece-points-differ", solutions(ONE, [], [("between", [1], ["2/2"])])),
]
