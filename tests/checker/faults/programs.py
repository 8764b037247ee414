"""Faults in what format 2 adds to programs."""

from typing import Any

from tests.checker import build as b
from tests.checker.build import combine, edge, edited, kkt_point, point, split, text
from tests.checker.faults.fault import Fault, Lie, Sole
from tests.checker.faults.reductions import IDENTITY, SADDLE, least_at_zero

DOMINANT = {"rule": "squares"}
TROUGH = [[1, -1], [-1, 1]]


def within(problem: b.Json, lower: Any, upper: Any) -> b.Json:
    n = len(problem["c"])
    return problem | {"x": {"lower": [str(lower)] * n, "upper": [str(upper)] * n}}


def extended(document: b.Json, claim: b.Json, **witness: Any) -> b.Json:
    return document | {"claim": document["claim"] | claim, "witness": document["witness"] | witness}


def blocks(*lists: list[int]) -> b.Json:
    return {"rule": "blocks", "blocks": [{"indices": indices, "convexity": DOMINANT} for indices in lists]}


def unbounded(problem: b.Json, start: Any, ray: Any) -> b.Json:
    witness = {"unbounded": {"feasible": start, "ray": text(ray)}}
    return b.certificate(problem, {"status": "unbounded"}, witness)


def only_at_zero(problem: b.Json, *combination: int) -> b.Json:
    n, m = len(problem["c"]), problem["rows"]
    least = kkt_point(problem, [0] * n, point(*[0] * (n + m)), [(0, 0)] * m, (0, 0), DOMINANT)
    uniqueness = {"combination": text(combination)} if combination else {}
    return extended(least, {"unique": "global"}, uniqueness=uniqueness)


def above(*y: Any) -> list[Any]:
    return ["above", text(y)]


def lowest(problem: b.Json, z: list[int], tree: list[Any], bounded: Any = (), box: Any = None) -> b.Json:
    """For one variable, with the claimed multipliers and objective too wide to matter."""
    stationary = kkt_point(problem, [box or z[0]], point(*z), [(-9, 9)] * problem["rows"], (-9, 9))
    minimum = {"tree": tree} | ({} if bounded is None else {"bounded": text(bounded)})
    return extended(stationary, {"optimal": True}, minimum=minimum)


def three_ways(at_lower: Any, between: Any, at_upper: Any) -> list[Any]:
    return [split(0, 1), at_lower, split(0, 2), between, at_upper]


def cap(lower: Any, upper: Any) -> b.Json:
    """Minimise -x²/2 within these bounds."""
    return within(b.qp([[-1]], [0]), lower, upper)


SLOPE = b.qp([[0]], [-1])
BOWL = kkt_point(b.qp([[2]], [-2]), [1], point(1), [], (-1, -1), DOMINANT)

FAULTS = [
    # The problem
    Lie("objective-enclosed", edited(BOWL, "problem.constant", "1")),
    Lie("squares-dominant", edited(BOWL, "problem.sense", "max")),
    Lie("objective-enclosed", edited(BOWL, "problem", b.qp([[-2]], [2]) | {"sense": "max"})),
    Lie("solution-bounds", edited(BOWL, "problem", within(BOWL["problem"], 2, 3))),
    Lie("same-problem", BOWL, BOWL["problem"] | {"sense": "max"}),
    Lie("same-problem", BOWL, BOWL["problem"] | {"constant": "1"}),
    Lie("same-problem", BOWL, within(BOWL["problem"], "-inf", 0)),
    Sole("same-labels", edited(BOWL, "problem.row_labels", []), BOWL["problem"]),
    Fault("length", edited(BOWL, "problem.row_labels", ["a"])),
    Fault("key-unknown", extended(BOWL, {"outcome": "unbounded"})),
    Fault("key-missing", extended(BOWL, {"unique": "global"})),
    # Convexity
    Lie("squares-dominant", least_at_zero(SADDLE, DOMINANT)),
    Lie("squares-dominant", least_at_zero(SADDLE, DOMINANT | {"multiples": ["1"], "factor": [["1", "2"]]})),
    Lie("squares-weights-positive", least_at_zero([[-1]], DOMINANT | {"weights": ["0"]})),
    Lie(
        "squares-multiples-nonnegative",
        least_at_zero([[-1]], DOMINANT | {"multiples": ["-1"], "factor": [["1"]]}),
    ),
    Sole("blocks-disjoint", least_at_zero(IDENTITY, blocks([0], [0], [1]))),
    Lie("blocks-independent", least_at_zero(SADDLE, blocks([0], [1]))),
    Lie("blocks-cover", least_at_zero([[1, 0], [0, -1]], blocks([0]))),
    # Infeasible and unbounded
    Lie("tree-complete", extended(b.no_solution(SLOPE, combine(1)), {"outcome": "infeasible"})),
    Fault("key-missing", extended(b.no_solution(SLOPE, combine(1)), {"outcome": "unbounded"})),
    Lie("ray-feasible", unbounded(within(SLOPE, 0, 1), point(0), [1])),
    Lie("ray-feasible", unbounded(b.qp([[0]], [1], [[1]], 0), point(0, 0), [-1])),
    Lie("ray-falls", unbounded(b.qp([[1]], [-1]), point(0), [1])),
    Lie("ray-falls", unbounded(b.qp([[0]], [0]), point(0), [1])),
    Lie("solution-complementary", unbounded(b.qp([[0]], [-1], [[0]], 1), point(0, 0), [1])),
    # A unique minimiser
    Lie("unique-rank", only_at_zero(b.qp(TROUGH, [0, 0]))),
    Lie("unique-rank", only_at_zero(b.qp([[0]], [0], [[1]], 0))),
    Lie("unique-variables", only_at_zero(within(b.qp(TROUGH, [0, 0]), 0, 1), 1, 0)),
    Lie("unique-variables", only_at_zero(within(b.qp(TROUGH, [0, 0]), -1, 0), 1, 0)),
    Lie("unique-sides", only_at_zero(within(b.qp([[0]], [0], [[1]], upper=1), 0, 1), 0, 1)),
    Lie("unique-sides", only_at_zero(within(b.qp([[0]], [0], [[1]], 0), 0, 1), 0, -1)),
    # A global minimum
    Sole("minimum-point", lowest(cap(-1, 1), [0], three_ways(above(1), edge(1), above(-1)), box=(-1, 0))),
    Lie("above-floor", lowest(cap(-1, 2), [-1], three_ways(above(1), edge(1), above(-2)))),
    Lie("above-w-limited", lowest(cap(-1, 2), [-1], three_ways(above(1), edge(1), above(0)))),
    Lie("above-w-limited", lowest(cap(-2, 1), [1], three_ways(above(0), edge(1), above(-1)))),
    Lie("floor-edge-nonzero", lowest(cap(-1, 2), [-1], [edge(0)])),
    Lie("floor-edge-x-free", lowest(cap(-1, 2), [-1], [edge(1)])),
    Lie("floor-edge-w-free", lowest(b.qp([[-1]], [0], [[1]], -1, 2), [-1, 1, 0], [edge(1, 0, 0)], IDENTITY)),
    Sole(
        "floor-edge-curvature",
        lowest(within(b.qp([[1]], [0]), -1, 1), [0], three_ways(above(1), edge(1), above(-1))),
    ),
    Lie("bounded-multiples", lowest(b.qp([[-1]], [0], [[1]], -1), [-1, 1], [above(1, 1)], [[1], [-1]])),
    Lie("bounded-variable", lowest(cap(-1, "inf"), [-1], [above(1)], [[]])),
    Fault("length", lowest(cap(-1, "inf"), [-1], [above(1)])),
    Fault("combine-x-limited", lowest(cap(0, "inf"), [0], [above(0, 0, 1)], None)),
    Fault("word-unknown", lowest(cap(-1, 2), [-1], [b.solution(0)])),
]
