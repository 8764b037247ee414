"""Faults in the uniqueness rules."""

from tests.checker import build as b
from tests.checker.build import contraction, lcp, monotone
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import ONE, RAY, TWO, UNIT

UNITS = monotone([1, 1], [1, 1], "1/100")
SINGULAR = [
    lcp([[1, -1], [-1, 1]], [0, 0]),
    lcp([[1, 1], [1, 1]], [0, 0], "-inf"),
    lcp([[1, 0], [0, 1]], [0, 0], M_radius=[[0, 1], [1, 0]]),
    lcp([[1, 0], [0, 1]], [0, 0], M_radius={"constant": "1/2"}),
    lcp([[1, 0], [0, 0]], [0, 0]),
]


def only_zero(problem: b.Json, uniqueness: b.Json) -> b.Json:
    zero = [0] * len(problem["q"])
    return b.exists(problem, zero, b.minmax(zero, zero, [1] * len(zero)), uniqueness)


FAULTS = [
    Lie("contraction-weights-positive", only_zero(TWO, contraction(-1))),
    Fault("contraction-weights-positive", only_zero(ONE, contraction(0))),
    Lie("contraction-dominant", only_zero(RAY, contraction(1))),
    Lie("contraction-dominant", only_zero(TWO, contraction(1))),
    *(Lie("contraction-dominant", only_zero(problem, contraction(1, 1))) for problem in SINGULAR),
    Sole("contraction-dominant", only_zero(lcp([[1, -2], [0, 1]], [0, 0]), contraction(2, 1))),
    Lie("monotone-row-scale-positive", only_zero(TWO, monotone([-1], [1], 1))),
    Fault("monotone-row-scale-positive", only_zero(ONE, monotone([0], [1], 1))),
    Lie("monotone-column-scale-positive", only_zero(TWO, monotone([1], [-1], 1))),
    Fault("monotone-column-scale-positive", only_zero(ONE, monotone([1], [0], 1))),
    Lie("monotone-modulus-positive", only_zero(RAY, monotone([1], [1], 0))),
    Lie("monotone-modulus-positive", only_zero(TWO, monotone([1], [1], -1))),
    Lie("monotone-dominant", only_zero(TWO, UNIT)),
    Lie("monotone-dominant", only_zero(RAY, monotone([1], [1], 1, [[1]]))),
    *(Lie("monotone-dominant", only_zero(problem, UNITS)) for problem in SINGULAR),
    Lie("monotone-dominant", only_zero(SINGULAR[1], monotone([1, 1], [1, 1], "1/100", [[1, 1], [0, 0]]))),
    Lie("monotone-dominant", b.exists(ONE, [(0, "99/100")], b.near([0], "99/100"), monotone([1], [1], 2))),
    Lie("tree-complete", only_zero(TWO, b.only_solution([0], b.split(0, 1), b.solution(0)))),
    Fault("solution-complementary", only_zero(TWO, b.only_solution([2]))),
    Fault("solution-certain", only_zero(lcp([[1]], [1], M_radius=[[2]]), b.only_solution([0]))),
]
