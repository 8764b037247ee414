"""Faults in a game's cases and value."""

from tests.checker import build as b
from tests.checker.faults.fault import Fault, Lie


def by_cases(game, extreme, cases):
    steps = [[word, b.text(given) if word in "xy" else given] for word, given in cases]
    return b.equilibria(game, extreme, []) | {"witness": {"cases": steps}}


def valued(game, extreme, value):
    document = b.equilibria(game, extreme)
    return document | {"claim": document["claim"] | {"value": value}}


# The variables are x, y_0, y_1, r, s_0, s_1. Only in TIED is the second pure strategy an equilibrium.
TIED, STRICT, FIRST, SECOND = (
    b.game([[1, 0]], [[0, 0]]),
    b.game([[0, 0]], [[1, 0]]),
    ([1], [1, 0]),
    ([1], [0, 1]),
)


def tied(extreme, step):
    """`step` closes the case in which x and y_1 are positive and y_0 is 0."""
    second = [("split", 2), ("y", [0]), step]
    return by_cases(TIED, extreme, [("split", 0), ("x", [0, 0]), ("split", 1), *second, ("listed", 0)])


def strict(u):
    """The weights close the case in which x is positive and s_1 is 0."""
    first = [("split", 1), ("y", [0]), ("listed", 0)]
    return by_cases(STRICT, [FIRST], [("split", 0), ("x", [0, 0]), ("split", 5), ("x", u), *first])


VALID = [
    tied([FIRST, SECOND], ("listed", 1)),
    strict([1, -1]),
    valued(b.game([[2]], [[-2]]), [([1], [1])], "2"),
]
OVERLONG = tied([FIRST, SECOND], ("listed", 1))
OVERLONG["witness"]["cases"].append(["listed", 0])
FAULTS = [
    Fault("cases-open", OVERLONG),
    Lie("cases-complete", by_cases(TIED, [FIRST], [])),
    Lie("cases-listed", tied([FIRST], ("listed", 0))),
    Lie("cases-weights-sum", by_cases(b.game([[2, 1]], [[0, 0]]), [FIRST], [("y", [1])])),
    Lie(
        "cases-signs", by_cases(b.game([[0, 0]] * 2, [[1, 0], [1, 0]]), [([1, 0], [1, 0])], [("x", [1, -1])])
    ),
    Lie("cases-strict", tied([FIRST], ("y", [0]))),
    Lie("value-zero-sum", valued(TIED, [FIRST], "1")),
    Lie("value-exact", valued(b.game([[2]], [[-2]]), [([1], [1])], "-2")),
]
