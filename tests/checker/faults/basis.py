"""Faults in the basis rule."""

from tests.checker import build as b
from tests.checker.build import lcp, monotone
from tests.checker.faults.fault import Fault, Lie, Sole

UNIT = monotone([1], [1], 1)


def basis(centre, rows, directions, distance, definite=UNIT, **more):
    numbers = {"centre": centre, "directions": directions, "distance": distance, **more}
    return {"rule": "basis", "rows": rows, "definite": definite} | {k: b.text(v) for k, v in numbers.items()}


def second_row(row, load, lower=0, upper="inf", **more):
    """The first row says x = 1. From the centre 3/4, the claim is that x is in [1/2, 1] and y is 0."""
    problem = lcp([[1, 0], row], [-1, load], [0, lower], ["inf", upper])
    return b.exists(problem, [("1/2", 1), 0], basis(["3/4", 0], [0], [[1], [0]], "1/4", **more))


ONE = lcp([[1]], [-1])
VALID = [
    b.exists(lcp([[-1]], [1]), [("1/2", 1)], basis(["3/4"], [0], [[-1]], "1/4")),
    second_row([1, 0], "-1/2"),
    second_row([1, 0], -1, "-inf", 0),
    second_row([1, 0], 7, 0, 0),
    second_row([2, 0], -2, "-inf", combinations=[[0], [2]]),
]
FAULTS = [
    Lie("basis-exact-data", b.exists(lcp([[1]], [-1], q_radius=[1]), [1], basis([1], [0], [[1]], 0))),
    Sole(
        "basis-rows-rise",
        b.exists(
            lcp([[1, 0], [0, 1]], [0, 0]),
            [0, 0],
            basis([0, 0], [1, 0], [[0, 1], [1, 0]], 0, monotone([1, 1], [1, 1], 1)),
        ),
    ),
    Fault("basis-rows-rise", b.exists(ONE, [1], basis([1], [], [[]], 0))),
    Lie("monotone-dominant", b.exists(lcp([[0]], [-1]), [(0, 2)], basis([1], [0], [[1]], 1))),
    Lie("monotone-dominant", b.exists(ONE, [0], basis([0], [0], [[0]], 1))),
    Lie("basis-distance-nonnegative", b.exists(ONE, [3], basis([3], [0], [[1]], -2))),
    Lie("basis-residual", b.exists(ONE, [("3/2", "5/2")], basis([2], [0], [[1]], "1/2"))),
    Lie("basis-within-bounds", b.exists(lcp([[-1]], [-1]), [(-1, 1)], basis([0], [0], [[-1]], 1))),
    Lie("basis-within-bounds", b.exists(lcp([[1]], [-2], 0, 1), [2], basis([2], [0], [[1]], 0))),
    Lie("box-holds-enclosure", b.exists(ONE, [("1/2", "7/8")], basis(["3/4"], [0], [[1]], "1/4"))),
    Lie("basis-w-not-negative", second_row([-1, 0], "7/8")),
    Lie("basis-w-not-positive", second_row([1, 0], "-7/8", "-inf", 0)),
    Sole("basis-w-not-negative", second_row([2, 0], -2, "-inf")),
    Lie("basis-w-not-positive", second_row([2, 0], -1, "-inf", combinations=[[0], [2]])),
    Lie("basis-w-not-negative", second_row([2, 0], -3, "-inf", combinations=[[0], [2]])),
    Lie("basis-w-not-positive", second_row([4, 0], "-7/2", "-inf", 0, combinations=[[0], [2]])),
]
