"""Faults in a chain of iterates."""

from tests.checker import build as b
from tests.checker.build import combine, solution, split
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.valid import NEAR_ONE, ONE, SQUARE, TWO, TWO_BELOW, WAVERING

ANY = b.lcp([[0]], [0], "-inf")  # solved by every x
COUPLED = b.lcp([[1, 0], [0, 0]], [1, 0], [0, "-inf"])  # solved by (0, t), with w = (1, 0)
AT_ONE, AT_ZERO = b.point(1), b.point(0)


def move(rule="minmax", **keys):
    return {"rule": rule} | {
        k: b.text(v) if k in ("box", "at", "matrix", "solutions") else v for k, v in keys.items()
    }


def _with_chain(certificate, boxes, steps):
    certificate["claim"]["iterates"] = [{"k": k, "box": b.text(box)} for k, box in enumerate(boxes)]
    certificate["witness"]["steps"] = steps
    return certificate | {"version": 2}


def chain(problem, existence, first, last, *moves, uniqueness=None):
    """One step. A pair stands for a box of one interval."""
    boxes = [box if isinstance(box, list) else [box] for box in (first, last)]
    return _with_chain(b.exists(problem, boxes[1], existence, uniqueness), boxes, [list(moves)])


def emptied(problem, box, *moves, **witness):
    box = box if isinstance(box, list) else [box]
    claim = {"status": "none_in_box", "box": b.text(box)}
    return _with_chain(b.certificate(problem, claim, witness), [box], [list(moves)])


BOTH = move("tree", solutions=[[0], [1]], tree=[split(0, 0), solution(0), solution(1)])
ONLY = move("unique", existence=AT_ONE)
# Each meets its inequalities with equality where it can.
VALID = {
    "to a point": chain(ONE, AT_ONE, (0, 3), (1, 1), move()),
    "from outside the bounds": chain(ONE, AT_ONE, (-5, 3), (0, 3), move()),
    "in two cuts": chain(ONE, AT_ONE, (0, 3), (1, 1), move(box=[(0, 2)]), move()),
    "negated where free": chain(TWO, AT_ONE, ("1/2", 3), (1, 1), move(matrix=[[-1]])),
    "with an unused matrix": chain(ONE, AT_ONE, (0, 3), (0, 3), move(matrix=[[-1]])),
    "halved": chain(TWO, AT_ONE, (0, 4), (0, 2), move("split", index=0, at=2), move(), move()),
    "by a tree": chain(TWO, AT_ONE, (0, 4), (0, 1), BOTH),
    "by uniqueness": chain(ONE, AT_ONE, (0, 3), (1, 1), ONLY, uniqueness=b.contraction(1)),
    "with radii": chain(WAVERING, b.minmax([0], [4], [1]), (0, 5), (0, 1), move()),
    "nonlinear": chain(SQUARE, NEAR_ONE, ("1/2", 2), ("1/2", "9/8"), move(bits=20)),
    "emptied": emptied(ONE, (2, 3), move()),
    "emptied by uniqueness": emptied(ONE, (2, 3), ONLY, uniqueness=b.contraction(1)),
    "emptied by the bounds": emptied(ONE, (-2, -1)),
    "emptied, nonlinear": emptied(SQUARE, (2, 3), move()),
}

FAULTS = [
    Sole("chain-labels", b.edited(VALID["to a point"], "claim.iterates.0.k", -1)),
    Sole("chain-labels", b.edited(VALID["to a point"], "claim.iterates.1.k", 0)),
    Fault("chain-nonempty", b.edited(VALID["to a point"], "claim.iterates", [])),
    Lie("chain-start", chain(ONE, AT_ONE, (2, 3), (2, 2), move())),
    Lie("chain-start", b.edited(VALID["emptied"], "claim.box", [["1", "3"]])),
    Fault("length", b.edited(VALID["emptied"], "witness.steps", [])),
    Fault("key-missing", b.edited(b.exists(ONE, [1], AT_ONE), "claim.iterates", [])),
    Fault("key-unknown", b.edited(b.exists(ONE, [1], AT_ONE), "witness.steps", [])),
    Fault("length", b.edited(VALID["with an unused matrix"], "witness.steps.0.0.matrix", [])),
    Fault("step-box-open", chain(ONE, AT_ONE, (0, 3), (1, 1), move(), move())),
    Lie("step-complete", emptied(ONE, (0, 3))),
    Lie("step-complete", emptied(ONE, (0, 3), move("split", index=0, at="1/2"), move())),
    Lie("step-complete", emptied(ONE, (0, 3), move(box=[(1, 1)]))),
    Sole(
        "split-inside-box", chain(ONE, AT_ONE, (0, 3), (0, 9), move("split", index=0, at=4), move(), move())
    ),
    Lie("unique-proved", chain(TWO, AT_ONE, (0, 3), (1, 1), ONLY)),
    Lie("contraction-dominant", emptied(TWO, (0, 0), ONLY, uniqueness=b.contraction(1))),
    Lie("unique-kept", emptied(ONE, (1, 3), ONLY, uniqueness=b.contraction(1))),
    Lie("unique-kept", chain(ONE, AT_ONE, (0, 3), (2, 3), ONLY, uniqueness=b.contraction(1))),
    Fault("tree-linear", emptied(SQUARE, (2, 3), move("tree", solutions=[], tree=[]))),
    Lie("tree-kept", chain(TWO, AT_ONE, (0, 4), (1, 1), BOTH)),
    Lie("combine-w-limited", emptied(TWO, (0, "1/2"), move("tree", solutions=[], tree=[combine(-1)]))),
    Sole("cut-inside", chain(ONE, AT_ONE, (0, 3), (0, 9), move(box=[(0, 4)]), move())),
    Sole("cut-bits", chain(ONE, AT_ONE, (0, 3), (1, 1), move(bits=64))),
    Sole("cut-bits", chain(SQUARE, NEAR_ONE, ("1/2", 2), ("1/2", "3/2"), move(bits=1))),
    Lie("cut-columns", chain(TWO, AT_ONE, (0, 3), (1, 1), move(matrix=[[-1]]))),
    Lie("cut-columns", chain(TWO_BELOW, AT_ONE, (0, 2), (1, 1), move(matrix=[[-1]]))),
    Lie("cut-columns", emptied(COUPLED, [(0, 1), (0, 1)], move(matrix=[[1, 0], [1, 1]]))),
    Fault("cut-excludes", emptied(ONE, (1, 3), move())),
    Fault("cut-excludes", emptied(ONE, (0, 1), move())),
    Fault("cut-excludes", emptied(TWO, (0, "1/2"), move())),
    Fault("cut-excludes", emptied(TWO_BELOW, ("3/2", 2), move())),
    Lie("cut-lower", chain(ONE, AT_ONE, (0, 3), ("101/100", 3), move())),
    Lie("cut-lower", chain(ANY, AT_ONE, (0, 3), (1, 3), move())),
    Lie("cut-lower", chain(TWO, AT_ONE, (0, 3), (1, 3), move())),
    Lie("cut-lower", chain(b.lcp([[0]], [-1], 0, 1), AT_ONE, (0, 1), (2, 2), move())),
    Lie("cut-lower", chain(WAVERING, b.minmax([0], [4], [1]), (0, 5), ("1/100", 5), move())),
    Lie("cut-lower", chain(SQUARE, NEAR_ONE, ("1/2", 2), ("101/100", 2), move())),
    Lie("cut-upper", chain(ONE, AT_ONE, (0, 3), (0, "99/100"), move())),
    Lie("cut-upper", chain(ANY, AT_ONE, (0, 3), (0, 1), move())),
    Lie("cut-upper", chain(TWO_BELOW, AT_ONE, (0, 2), (0, 1), move())),
    Lie("cut-upper", chain(b.lcp([[0]], [1]), AT_ZERO, (0, 1), (-1, -1), move())),
    Lie("cut-upper", chain(WAVERING, b.minmax([0], [4], [1]), (0, 5), (0, "99/100"), move())),
    Lie("cut-upper", chain(SQUARE, NEAR_ONE, ("1/10", "11/10"), ("1/10", "99/100"), move())),
]
