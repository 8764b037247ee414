"""Faults in the claims about a matrix's classes."""

from tests.checker import build as b
from tests.checker.faults.fault import Fault, Lie, Sole


def claimed(M, classes, proofs, radius=None, **more):
    problem = {"kind": "matrix", "n": len(M), "M": b.text(M)} | ({"M_radius": radius} if radius else {})
    claim = {"status": "classified", "classes": classes} | {key: b.text(part) for key, part in more.items()}
    return b.certificate(problem, claim, {"proofs": proofs})


def holds(M, name, rule, radius=None, **keys):
    return claimed(M, {name: True}, {name: {"rule": rule, **keys}}, radius)


def vector(*x):
    return {"rule": "vector", "x": b.text(x)}


def fails(M, name, *x, radius=None, **more):
    return claimed(M, {name: False}, {name: vector(*x)}, radius, **more)


def undecided(name):
    certificate = fails(SWAPPED, "P", 1, -1)
    return certificate | {"claim": certificate["claim"] | {"undecided": [name]}}


def p_by(M, *steps, radius=None):
    return holds(M, "P", "P", radius, steps=list(steps))


def triangular(*levels):
    return {"rule": "triangular", "levels": list(levels)}


def h_bound(M, c):
    return claimed(M, {"H": True}, {"H": {"rule": "weights", "weights": ["1"] * len(M)}}, bound_inf=c)


def definite(M, rows, columns, modulus, radius=None, **more):
    proofs = {"positive_definite": b.monotone(rows, columns, modulus)}
    return claimed(M, {"positive_definite": True}, proofs, radius, **more)


MINORS, CYCLE, PIVOT = {"rule": "minors"}, {"rule": "cycle"}, {"rule": "pivot", "index": 0}
BY_MINORS, SQUARES, ONE = {"rule": "P", "steps": [MINORS]}, {"rule": "squares"}, {"constant": "1"}
IDENTITY, SWAPPED, UPPER = [[1, 0], [0, 1]], [[1, 2], [2, 1]], [[1, 5], [0, 1]]
TWO_CYCLES = [[1, 2, 0, 0], [2, 1, 0, 0], [0, 0, 1, 2], [0, 0, 2, 1]]
# For each class, a vector that misses one condition, and a matrix that is in the class.
NEAR_MISSES = [
    ("positive_definite", IDENTITY, (0, 0)),
    ("positive_definite", IDENTITY, (1, 0)),
    ("positive_semidefinite", [[0]], (1,)),
    ("Z", [[1, -1], [-1, 1]], (0, -1)),
    ("Z", IDENTITY, (1, 0)),
    ("M", IDENTITY, (1, 0)),
    ("H", [[1]], (-1,)),
    ("H", IDENTITY, (1, 0)),
    ("S", [[1]], (-1,)),
    ("S", [[0, 1], [0, 1]], (1, 0)),
    ("P", UPPER, (1, -1)),
    ("R0", [[1, 1], [1, 1]], (1, -1)),
    ("R0", [[0, 1], [-1, 1]], (1, 0)),
    ("R0", [[1]], (1,)),
    ("semimonotone", [[0]], (1,)),
    ("semimonotone", [[1]], (-1,)),
    ("column_sufficient", [[0]], (1,)),
    ("column_sufficient", UPPER, (1, -1)),
    ("copositive", [[0]], (1,)),
    ("copositive", SWAPPED, (1, -1)),
    ("strictly_copositive", SWAPPED, (1, -1)),
    ("strictly_copositive", [[1]], (1,)),
]

VALID = [
    p_by(UPPER, triangular(0, 1)),
    p_by(UPPER, PIVOT, MINORS, b.contraction(1)),
    p_by([[1, 2, 0], [0, 1, 2], [2, 0, 1]], CYCLE),
    holds([[2, 0], [0, 3]], "P", "vertices", ONE, proofs=[BY_MINORS] * 2),
    holds([[0]], "column_sufficient", "orthants", vectors=[["1"]]),
    holds([[1]], "R0", "tree", tree=[b.split(0, 0), b.combine(0, 1), b.combine(-1, 1)]),
    fails(SWAPPED, "P", 1, -1, q=[-1, -1], solutions=[[1, 0], [0, 1]]),
    fails([[1]], "P", 1, radius=ONE, q=[0], solutions=[[1], [0]]),
    claimed(SWAPPED, {"M": False, "positive_definite": False}, {"P": vector(1, -1)}),
    undecided("R0"),
    h_bound([["1/2"]], 2),
    definite([["1/2"]], [1], [1], "1/2", bound_2=3),
]
FAULTS = [
    Fault("p-part-open", p_by(IDENTITY, MINORS, MINORS)),
    Lie("p-complete", p_by(SWAPPED, PIVOT, MINORS)),
    Lie("p-complete", p_by(SWAPPED, triangular(0, 0))),
    Lie("p-exact-data", p_by([[1]], MINORS, radius=ONE)),
    Lie("p-triangular", p_by(SWAPPED, triangular(0, 1))),
    Lie("p-triangular", p_by(UPPER, triangular(0, 1), radius={"constant": "1/2"})),
    Lie("p-triangular", p_by(UPPER, triangular(0, 1), radius=b.text([[0, 0], [1, 0]]))),
    Lie("p-diagonal", p_by([[0]], triangular(0))),
    Lie("p-diagonal", p_by([[1]], triangular(0), radius=[["1"]])),
    Lie("p-diagonal", p_by([[-2, 1], [1, -2]], CYCLE)),
    Fault("p-pivot", p_by([[-1, 0], [0, 1]], PIVOT, MINORS, MINORS)),
    Fault("p-pivot", p_by([[1]], PIVOT, MINORS, MINORS)),
    Fault("p-cycle", p_by(TWO_CYCLES, CYCLE)),
    Fault("p-cycle", p_by(UPPER, CYCLE)),
    Lie("p-determinant", p_by([[1, 1], [1, 1]], CYCLE)),
    Lie("p-minors", p_by([[1, 1], [1, 1]], MINORS)),
    Lie("p-minors", p_by([[1, 1], [-1, 0]], MINORS)),
    Lie("p-minors", p_by(SWAPPED, PIVOT, MINORS, MINORS)),
    Lie("p-minors", holds([[2, 1], [1, 3]], "P", "vertices", ONE, proofs=[BY_MINORS] * 2)),
    Lie("p-minors", b.exists(b.lcp(SWAPPED, [-1, -1]), [1, 0], b.point(1, 0), BY_MINORS)),
    Lie("class-every-sign", holds([[2, 1], [1, 3]], "P", "vertices", ONE, proofs=[BY_MINORS])),
    Lie("class-every-sign", holds(SWAPPED, "column_sufficient", "orthants", vectors=[["1", "1"]])),
    Lie("class-signs", holds(UPPER, "Z", "signs")),
    Lie("class-weights", holds([[-1]], "S", "weights", weights=["-1"])),
    Lie("class-weights", holds([[0]], "S", "weights", weights=["1"])),
    Lie("class-weights", holds([[-2, 3], [3, -2]], "H", "weights", weights=["1", "1"])),
    Lie("class-weights", holds([[-1]], "H", "weights", ONE, weights=["1"])),
    Lie("class-equal-scales", definite([[1, 4], [0, 1]], [1, 8], [8, 1], 1)),
    Lie(
        "class-nonnegative",
        holds([[-1]], "copositive", "semidefinite", nonnegative=[["-1"]], convexity=SQUARES),
    ),
    Fault(
        "key-unknown",
        holds([[1]], "positive_semidefinite", "semidefinite", nonnegative=[["1"]], convexity=SQUARES),
    ),
    Lie("class-strict", holds([[0]], "strictly_copositive", "semidefinite", convexity=SQUARES)),
    Lie("class-nondegenerate", holds([[1, -1], [-1, 1]], "R0", "nondegenerate")),
    Lie("class-orthant", holds([[-1]], "column_sufficient", "orthants", vectors=[["0"]])),
    Lie("class-orthant", holds([["-1/2"]], "column_sufficient", "orthants", vectors=[["1"]])),
    Lie("class-orthant", holds([[-2]], "column_sufficient", "orthants", vectors=[["-1"]])),
    *(Lie("class-counterexample", fails(M, name, *x)) for name, M, x in NEAR_MISSES),
    Lie("class-proved", claimed(SWAPPED, {"P": True}, {"P": vector(1, -1)})),
    Lie("class-proved", claimed(SWAPPED, {"copositive": False}, {"P": vector(1, -1)})),
    Lie("class-proved", claimed([[-1]], {"P": True}, {"H": {"rule": "weights", "weights": ["1"]}})),
    Fault("key-unknown", holds([[1, 0], [0, 1]], "Z", "signs", ONE)),
    Sole("word-unknown", undecided("P")),
    Sole("word-unknown", undecided("Q")),
    Lie("class-two-solutions", fails(SWAPPED, "P", 1, -1, q=[-1, -1], solutions=[[1, 0], [1, 0]])),
    Lie("class-two-solutions", fails(SWAPPED, "P", 1, -1, q=[-1, -1], solutions=[[1, 0], [0, 2]])),
    Lie("class-error-bound", h_bound([["1/2"]], "199/100")),
    Lie("class-error-bound", h_bound([[2]], "99/100")),
    Lie("class-error-bound", h_bound([[-1]], 100)),
    Sole("class-error-bound", definite([["1/2"]], [1], [1], "1/2", bound_2="299/100")),
    Sole("class-error-bound", definite([[2]], [1], [1], 1, ONE, bound_2="399/100")),
    Lie("class-error-bound", fails([[0]], "positive_definite", 1, bound_2=100)),
]
