"""Solutions at which some f_i is 0 by an exact identity, as no box could show. See proofs/identities.md."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...arithmetic import Box, Indices, Vector
from ...problems.bounds import Bounds
from ...problems.expressions import Node, arguments_of
from ...problems.nonlinear import NonlinearProblem
from ..facts import Existence
from ..seal import SEAL, Witness
from .forms import Forms, TooLong, constant
from .mean_value import Undefined, ranges

# An equation i, and pairs (k, node) with f_i = the sum of the node's value times f_k.
Combination = tuple[int, list[tuple[int, int]]]


def _complementary(problem: NonlinearProblem, X: Box, zeros: Sequence[int], bits: int) -> bool:
    """Whether f is defined on X, and a point of X at which the `zeros` of f are 0 is a solution."""
    bounds = problem.bounds
    if not (all(0 <= i < problem.n for i in zeros) and bounds.admit(X.lower) and bounds.admit(X.upper)):
        return False
    try:
        f = ranges(problem, X, bits)
    except Undefined:
        return False
    holds = bounds.at_or_below_lower(X.upper) | (f.upper <= 0)
    holds &= bounds.at_or_above_upper(X.lower) | (f.lower >= 0)
    holds[list(zeros)] = True
    return bool(holds.all())


@dataclass(frozen=True, eq=False)
class Algebraic(Witness):
    rule = "algebraic"
    polynomial: Vector
    centre: Fraction
    radius: Fraction
    coordinates: list[Vector]
    zeros: list[int]
    bits: int


def _at(polynomial: Vector, t: Fraction) -> Fraction:
    value = Fraction(0)
    for coefficient in reversed(list(polynomial)):
        value = value * t + coefficient
    return value


def algebraic_point(
    problem: NonlinearProblem,
    polynomial: Vector,
    root: tuple[Fraction, Fraction],
    coordinates: list[Vector],
    zeros: list[int],
    bits: int,
) -> Existence | None:
    """Prove that x_j = coordinates[j](t) is a solution, for a t within `root`, a centre and a radius."""
    centre, radius = root
    if not (len(polynomial) > 1 and polynomial[-1] and radius >= 0 and len(coordinates) == problem.n):
        return None
    if _at(polynomial, centre - radius) * _at(polynomial, centre + radius) > 0:
        return None
    spreads = [_at(abs(p), abs(centre) + radius) - _at(abs(p), abs(centre)) for p in coordinates]
    X = Box.around(
        Vector.from_fractions([_at(p, centre) for p in coordinates]), Vector.from_fractions(spreads)
    )
    if not _complementary(problem, X, zeros, bits):
        return None
    forms, wanted = Forms(), {problem.outputs[i] for i in zeros}
    forms.define_root(list(polynomial))
    try:
        f = forms.of_nodes(problem.nodes, wanted, lambda j: forms.in_root(coordinates[j]))
        if not all(forms.vanishes(f[k]) for k in wanted):
            return None
    except TooLong:
        return None
    return Existence(
        SEAL, problem, X, Algebraic(SEAL, polynomial, centre, radius, coordinates, zeros, bits + 64)
    )


@dataclass(frozen=True, eq=False)
class Reduction:
    """The variables `columns` are to solve the equations `rows`. The others stay as they are in `point`."""

    problem: NonlinearProblem
    point: Vector
    columns: Indices
    rows: Indices

    @cached_property
    def kept(self) -> dict[int, int]:
        return dict(zip(self.columns.tolist(), self.rows.tolist(), strict=True))

    @cached_property
    def system(self) -> NonlinearProblem:
        """The problem whose solutions are the zeros of the kept equations."""
        problem = self.problem
        fixed = np.array([j not in self.kept for j in range(problem.n)])
        ends = self.point.replaced(~fixed, 0).reduced()
        outputs = [problem.outputs[self.kept.get(j, j)] for j in range(problem.n)]
        return replace(problem, outputs=outputs, bounds=Bounds(ends, fixed, ends, fixed))


@dataclass(frozen=True, eq=False)
class Reduced(Witness):
    rule = "reduced"
    variables: list[tuple[str, int | Fraction]]
    existence: Witness
    nodes: list[Node]
    dropped: list[Combination]
    bits: int


def follows(reduction: Reduction, nodes: list[Node], dropped: list[Combination]) -> bool:
    """Whether each dropped equation is its combination of kept ones, wherever all the nodes are defined."""
    problem, kept, forms = reduction.problem, reduction.kept, Forms()
    outputs, rows, nodes = problem.outputs, set(kept.values()), problem.nodes + nodes
    terms = [term for _, combination in dropped for term in combination]
    if not all(0 <= k < position for position, node in enumerate(nodes) for k in arguments_of(node)):
        return False
    if not all(0 <= node[1] < problem.n for node in nodes if node[0] == "x"):
        return False
    if not all(k in rows and 0 <= node < len(nodes) for k, node in terms):
        return False
    wanted = {outputs[i] for i, _ in (*dropped, *terms)} | {node for _, node in terms}
    try:
        f = forms.of_nodes(
            nodes, wanted, lambda j: forms.symbol("x", j) if j in kept else constant(reduction.point[j])
        )
        for i, combination in dropped:
            rest = forms.plus_product({}, constant(-1), f[outputs[i]])
            for k, node in combination:
                rest = forms.plus_product(rest, f[node], f[outputs[k]])
            if not forms.vanishes(rest):
                return False
    except TooLong:
        return False
    return True


def reduced_solution(
    reduction: Reduction, zero: Existence, nodes: list[Node], dropped: list[Combination], bits: int
) -> Existence | None:
    """Prove that a zero of the kept equations solves the whole problem. `nodes` go on from those of f."""
    problem, kept, X = reduction.problem, reduction.kept, zero.enclosure
    if zero.problem is not reduction.system or not all(0 <= j < problem.n for j in kept):
        return None
    zeros = [*kept.values(), *(i for i, _ in dropped)]
    extended = replace(problem, nodes=problem.nodes + nodes)
    if not (_complementary(extended, X, zeros, bits) and follows(reduction, nodes, dropped)):
        return None
    roles: list[tuple[str, int | Fraction]] = [
        ("solves", kept[j]) if j in kept else ("fixed", value) for j, value in enumerate(reduction.point)
    ]
    return Existence(SEAL, problem, X, Reduced(SEAL, roles, zero.witness, nodes, dropped, bits + 64))
