"""Claims that say more than their witness proves."""

from tests.checker import build as b
from tests.checker.build import exists, lcp, point, preconditioned
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import CAPPED, NEAR_ONE, ONE, PAIR, RAY, SQUARE, TIED, TWO, TWO_BELOW, VALID

AROUND_ONE = preconditioned([1], [1], [0], [], [[-1]])


def in_box(problem: b.Json, box: list[object], existence: b.Json) -> b.Json:
    return exists(problem, box, existence, unique="in_box")


FAULTS = [
    Lie("same-problem", exists(ONE, [1], point(1)), problem=lcp([[1]], [-2])),
    Fault("key-missing", exists(ONE, [1], point(1)), problem={}),
    *(
        Lie("same-labels", b.edited(VALID["point"], "problem.labels", ["a", "b"]), problem=PAIR | labels)
        for labels in ({"labels": ["b", "a"]}, {"labels": ["a", "c"]}, {})
    ),
    Sole("claims-something", b.solutions(ONE, [])),
    Sole("claims-something", b.equilibria(TIED, [])),
    Fault("status-suits-problem", exists(TIED, [1], point(1))),
    Fault("status-suits-problem", b.no_solution(SQUARE)),
    Fault("status-suits-problem", b.no_solution(TIED)),
    Fault("status-suits-problem", b.none_in_box(CAPPED, [(2, 3)])),
    Fault("status-suits-problem", b.solutions(SQUARE, [])),
    Fault("status-suits-problem", b.equilibria(ONE, [])),
    Lie("box-holds-enclosure", exists(ONE, [("101/100", 2)], point(1))),
    Lie("box-holds-enclosure", exists(ONE, [(0, "99/100")], point(1))),
    Lie("box-holds-enclosure", exists(PAIR, ["4/3", 2], point("4/3", "7/3"))),
    Lie("width-exact", exists(PAIR, [(1, 2), (2, 4)], point("4/3", "7/3"), width=1)),
    Sole("width-exact", exists(ONE, [1], point(1), width=1)),
    Lie("guess-error-exact", exists(ONE, [(1, 2)], point(1), guess=[3], guess_error=1)),
    Lie("guess-error-exact", exists(ONE, [(0, 1)], point(1), guess=[-1], guess_error=1)),
    Sole("guess-error-exact", exists(ONE, [1], point(1), guess=[1], guess_error=1)),
    Fault("key-missing", exists(ONE, [1], point(1), guess=[1])),
    Fault("key-missing", exists(ONE, [1], point(1), guess_error=0)),
    Lie("global-linear", exists(SQUARE, [(0, 2)], NEAR_ONE, b.contraction(1))),
    Fault("key-missing", exists(TWO, [1], point(1), unique="global")),
    Fault("key-unknown", exists(ONE, [1], point(1), b.contraction(1), unique="unknown")),
    Lie("in-box-rule", in_box(RAY, [(1, 3)], point(2))),
    Lie("in-box-rule", in_box(RAY, [(1, 3)], b.minmax([2], [1], [1]))),
    Lie("in-box-rule", in_box(RAY, [(1, 3)], preconditioned([2], [1], [], [0], [[1]]))),
    Lie("in-box-inside", in_box(SQUARE, [(-1, "11/10")], NEAR_ONE)),
    Lie("in-box-inside", in_box(TWO, [(0, 1)], preconditioned([0], [0], [], [], []))),
    Lie("in-box-off-bounds", in_box(TWO, [(0, 1)], AROUND_ONE)),
    Lie("in-box-off-bounds", in_box(TWO_BELOW, [(1, 2)], AROUND_ONE)),
    Fault("key-missing", b.edited(VALID["some solutions"], "claim.complete", True)),
    Fault("key-unknown", b.edited(VALID["all solutions"], "claim.complete", False)),
    Sole("key-unknown", b.edited(VALID["no solution"], "claim.unique", "global")),
    Fault("key-missing", b.edited(VALID["game"], "claim.complete", True)),
    Fault("key-missing", b.edited(VALID["qp lower side"], "claim.optimal", True)),
    Fault("key-unknown", b.edited(VALID["qp upper side"], "claim.optimal", False)),
]
