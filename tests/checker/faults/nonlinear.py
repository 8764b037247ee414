"""Faults in the regular, algebraic and reduced rules."""

from tests.checker import build as b
from tests.checker.build import monotone, nonlinear
from tests.checker.faults.fault import Fault, Lie, Sole

X, Y = ["x", 0], ["x", 1]
UNIT = monotone([1], [1], 1)
ROOT = [("7/5", "3/2")]


def shifted(by, *nodes):
    """The nodes, and then the last of them plus a number."""
    return [*nodes, ["constant", str(by)], ["add", len(nodes) - 1, len(nodes)]]


def regular(centre, radius, distance, matrix=1, weight=1, definite=UNIT, **changes):
    numbers = {"centre": [centre], "radius": [radius], "weights": [weight], "matrix": [[matrix]]}
    found = {key: b.text(value) for key, value in numbers.items()} | {"distance": str(distance)}
    return {
        "rule": "regular",
        "free": [0],
        "squared": False,
        "definite": definite,
        "bits": 53,
        **found,
    } | changes


def algebraic(polynomial, centre, radius, coordinates=([0, 1],), zeros=(0,)):
    numbers = {"polynomial": polynomial, "centre": centre, "radius": radius, "coordinates": coordinates}
    return {"rule": "algebraic", "zeros": list(zeros), "bits": 53} | {
        k: b.text(v) for k, v in numbers.items()
    }


def at(x, nodes, zeros=(0,), **bounds):
    """The claim that the rational x is a solution."""
    return b.exists(nonlinear(nodes, **bounds), [x], algebraic([0, 1], 0, 0, [[x]], zeros))


def reduced(second, dropped, nodes=(), fixed=1, **bounds):
    """f_0 = x + y - 3 is node 4, and `second` go on from there. y is fixed at 1, so x is 2."""
    problem = nonlinear([*shifted(-3, X, Y, ["add", 0, 1]), *second], [4, 4 + len(second)], **bounds)
    inner = b.preconditioned([3 - fixed, fixed], [1, 0], [0], [], [[1]], bits=53)
    variables = [["solves", 0], ["fixed", str(fixed)]]
    witness = {"variables": variables, "existence": inner, "nodes": list(nodes), "dropped": dropped}
    return b.exists(problem, [3 - fixed, fixed], {"rule": "reduced", "bits": 53, **witness})


LINE, SQUARE = nonlinear(shifted(-1, X)), nonlinear(shifted(-2, X, ["pow", 0, "2"]))
FALLING = nonlinear([X, ["constant", "1"], ["sub", 1, 0]])
TIMES_X, ONE_MORE, ONE = [["mul", 0, 4]], [["constant", "1"], ["add", 4, 5]], [["constant", "1"]]
VALID = [
    b.exists(LINE, [("1/2", 1)], regular("3/4", "1/2", "1/4"), unique="in_box"),
    b.exists(FALLING, [("1/2", 1)], regular("3/4", "1/2", "1/4", -1, squared=True)),
    b.exists(SQUARE, ROOT, algebraic([-2, 0, 1], "29/20", "1/20")),
    at(0, shifted(1, X), (), lower=0),
    at(4, shifted(-8, X, ["pow", 0, "3/2"])),
    at(0, shifted(-1, X, ["cos", 0])),
    reduced(TIMES_X, [[1, [[0, 0]]]]),
    reduced(ONE_MORE, [], lower=[0, 1]),
]
FAULTS = [
    Fault("regular-distinct", b.exists(LINE, [1], regular(1, 1, 0, free=[0, 0]))),
    Fault("regular-distinct", b.exists(LINE, [1], regular(1, 1, 0, free=[]))),
    Sole("regular-weights-positive", b.exists(FALLING, [1], regular(1, 1, 0, 1, -1))),
    Lie("monotone-dominant", b.exists(nonlinear(ONE), [(-1, 1)], regular(0, 2, 1, 0))),
    Lie(
        "regular-scales-equal",
        b.exists(LINE, [("7/4", "9/4")], regular(2, 1, 1, definite=monotone(["1/4"], [4], 1))),
    ),
    Lie("regular-distance-nonnegative", b.exists(LINE, [3], regular(3, 1, -2))),
    Lie("regular-residual", b.exists(LINE, [("3/2", "5/2")], regular(2, 1, "1/2"))),
    Lie("regular-residual", b.exists(nonlinear(ONE), [(-1, 1)], regular(0, 2, 1))),
    Lie("regular-residual", b.exists(FALLING, [("3/2", "5/2")], regular(2, 1, "1/2", -1, squared=True))),
    Lie("regular-inside", b.exists(nonlinear(ONE), [(-3, 3)], regular(0, 2, 3))),
    Fault("algebraic-degree", b.exists(nonlinear(ONE), [0], algebraic([0], 0, 0))),
    Fault("algebraic-degree", b.exists(LINE, [0], algebraic([0, 1, 0], 0, 0))),
    Lie("algebraic-radius-nonnegative", b.exists(SQUARE, ["29/20"], algebraic([-2, 0, 1], "29/20", "-1/20"))),
    Lie("algebraic-sign-change", b.exists(SQUARE, [(2, 3)], algebraic([-2, 0, 1], "5/2", "1/2"))),
    Lie("algebraic-zero", b.exists(SQUARE, [("17/10", "9/5")], algebraic([-3, 0, 1], "7/4", "1/20"))),
    Lie("algebraic-zero", at(-1, shifted(1, X, ["pow", 0, "2"], ["pow", 1, "1/2"]))),
    Lie("algebraic-zero", at(2, shifted(-1, X, ["pow", 0, "1/2"]))),
    Lie("algebraic-zero", at(0, [X, ["cos", 0]])),
    Lie("algebraic-zero", at(0, [["pi"]])),
    Lie(  # The root of t² is not t, for t = -√2.
        "algebraic-zero",
        b.exists(
            nonlinear([X, ["mul", 0, 0], ["pow", 1, "1/2"], ["sub", 2, 0]]),
            [("-3/2", "-7/5")],
            algebraic([-2, 0, 1], "-29/20", "1/20"),
        ),
    ),
    Fault("divisor-nonzero", at(0, [X, ["div", 0, 0]])),
    Fault("divisor-nonzero", at("11/7", [X, ["pi"], ["constant", "2"], ["div", 1, 2], ["tan", 3]], ())),
    Lie("box-holds-enclosure", b.exists(SQUARE, [("10/7", "3/2")], algebraic([-2, 0, 1], "29/20", "1/20"))),
    Lie("identity-within-bounds", at(-1, shifted(1, X), lower=0)),
    Lie("identity-within-bounds", reduced(TIMES_X, [[1, [[0, 0]]]], fixed=4, lower=0)),
    Lie("identity-f-not-positive", at(1, [X], (), lower=0)),
    Lie("identity-f-not-negative", at(0, shifted(-1, X), (), lower=0)),
    Lie("identity-f-not-positive", reduced(ONE_MORE, [])),
    Lie("reduced-uses-kept", reduced(ONE_MORE, [[1, [[1, 5]]]])),
    Lie("reduced-identity", reduced(ONE_MORE, [[1, [[0, 5]]]])),
    Fault("divisor-nonzero", reduced(ONE_MORE, [[1, [[0, 7]]]], [["div", 6, 4]])),
    Fault("word-unknown", b.edited(VALID[-1], "witness.existence.existence", {"rule": "reduced"})),
    Fault("word-unknown", b.exists(b.lcp([[1]], [0]), [0], algebraic([0, 1], 0, 0))),
    Fault("in-box-rule", b.edited(VALID[2], "claim.unique", "in_box")),
]
