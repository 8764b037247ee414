"""Statements about every solution: that there is only one, or else the ranges of the quantities."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...arithmetic import Mask, Matrix, Vector
from ...base import sizes
from ...base.clock import Clock
from ...kernels.witnesses.convexity import find_convexity
from ...problems.bounds import Bounds
from ...problems.lcp import Lcp
from ...problems.model import Model
from ...problems.nonlinear import NonlinearProblem
from ...problems.program import Program
from ...problems.reduction import Reduction
from ...proof import statements
from ...proof.certificate import keys_of
from ...proof.claims import Claim, Exists, Statements, exists
from ...proof.models import ModelExists, reduced
from ...proof.rules.convexity import Convexity
from ...proof.rules.point import ExactPoint, Point, exact_point
from ...proof.rules.reduction import ReducedExists
from ...proof.statements import Ranges, SolutionSet
from ..lcp.exact_solution import exact_solution
from ..lcp.other_solutions import lies_on_a_segment
from ..programs.exact import linear_minimum
from ..table import Answer, Row, extra_seconds, successes
from .elimination import by_elimination


def _symmetric(problem: Lcp) -> Matrix:
    S = problem.M + problem.M.transposed()
    return S.without_zeros() if S.is_sparse else S


def _is_plainly_indefinite(M: Matrix) -> bool:
    """For a dense M + M', without the time that exact sums take, or loading SciPy."""
    if M.is_sparse or not 0 < (size := np.abs(doubles := M.approximate()).max()) < np.inf:
        return False
    S = doubles / size + doubles.T / size
    try:
        np.linalg.cholesky(S + 1e-9 * len(S) * np.eye(len(S)))
    except np.linalg.LinAlgError:
        return bool(size > 1e-290)  # Smaller doubles have lost digits.
    return False


def convexity_of(problem: Lcp, clock: Clock) -> Convexity | None:
    """For M + M', less what its radius may take away."""
    if _is_plainly_indefinite(problem.M):
        return None
    S, R = _symmetric(problem), problem.M_radius
    if R is not None:
        ones = Vector.full(problem.n, 1)
        S = (S - Matrix.from_diagonal(R @ ones + R.transposed() @ ones)).without_zeros()
    return find_convexity(S, clock)


def _equations(problem: Lcp) -> Matrix:
    """The rows of M + M', and below them those of M."""
    return Matrix.from_blocks([[_symmetric(problem)], [problem.M]])


def _multipliers(stacked: Vector) -> dict[str, Vector]:
    n = len(stacked) // 2
    return {"equations": stacked[:n].reduced(), "signs": stacked[n:].reduced()}


def _seems_determined(problem: Lcp, solutions: SolutionSet) -> bool:
    """In doubles. The checker would take long to find that a rank falls short."""
    columns = np.flatnonzero(~solutions.held)
    if not 0 < len(columns) <= sizes.MAX_SEMIDEFINITE_RANK_SIZE:
        return not len(columns)
    rows = np.flatnonzero(
        np.append(np.ones(problem.n, bool), solutions.w_nonnegative & solutions.w_nonpositive)
    )
    A = _equations(problem).block(rows, columns).approximate()
    A = A[np.asarray(abs(A).sum(axis=1)).ravel() > 0]
    A = A if isinstance(A, np.ndarray) else A.toarray()
    if len(A) < len(columns) or not np.isfinite(A).all():
        return False
    A = A / abs(A).max(axis=1, keepdims=True)
    return bool(np.linalg.matrix_rank(A / np.maximum(abs(A).max(axis=0), 1e-300)) == len(columns))


def _pushes(problem: Lcp, solutions: SolutionSet, clock: Clock) -> dict[str, Vector] | None:
    """Multipliers that push against every limit which an exact solution touches without force."""
    n, movable = problem.n, ~solutions.held
    low, high = ~solutions.w_nonpositive, ~solutions.w_nonnegative  # x is on that bound
    is_tight: Mask = solutions.W.lower.equals(0) & solutions.W.upper.equals(0) & ~problem.bounds.fixed
    if not (is_tight & (low | high)).any():
        return None
    g = Bounds.where(Vector.full(n).replaced(low, -1).replaced(high, 1), movable & ~low, movable & ~high)
    v = Vector.full(n).replaced(is_tight & low, 1).replaced(is_tight & high, -1)
    free = np.zeros(n, bool)
    own = Bounds.where(
        Vector.joined([Vector.full(n), v]),
        np.append(free, low | ~is_tight),
        np.append(free, high | ~is_tight),
    )
    found = linear_minimum(Vector.full(2 * n), _equations(problem).transposed(), g, own, clock)
    return _multipliers(found[0]) if found else None


@dataclass(frozen=True)
class Found:
    """A solution that is not yet proved to be the only one."""

    problem: Lcp
    claim: Exists
    clock: Clock


def _with_exact_point(at: Found) -> Exists:
    """The same box, with a witness that shows which bounds are touched."""
    claim, problem = at.claim, at.problem
    if (
        isinstance(claim.witness.existence, ExactPoint)
        or problem.uncertain
        or problem.n > sizes.MAX_OPTIONAL_SOLVE_SIZE
    ):
        return claim
    x = exact_solution(problem, claim.box, at.clock).found
    point = None if x is None else exact_point(Point.at(problem, x))
    return exists(point.widened(claim.box), None, claim.guess) if point else claim


def _by_monotonicity(at: Found) -> Iterator[Exists | None]:
    problem, claim, clock = at.problem, at.claim, at.clock
    if (convexity := convexity_of(problem, clock)) is None:
        return
    if claim.unique == "in_box":
        yield statements.isolated(claim, convexity.witness, None, clock)
    if problem.M_radius is not None:
        return
    yield from _by_rank(at, claim, convexity)
    if (exact := _with_exact_point(at)) is not claim:
        yield from _by_rank(at, exact, convexity)


def _by_rank(at: Found, claim: Exists, convexity: Convexity) -> Iterator[Exists | None]:
    problem, clock = at.problem, at.clock
    if (solutions := statements.solution_set(claim, convexity.witness, clock)) is None:
        return
    if _seems_determined(problem, solutions):
        yield statements.isolated(claim, convexity.witness, None, clock)
    is_small = problem.n <= sizes.MAX_OPTIONAL_SOLVE_SIZE
    if is_small and not solutions.Z.width and (multipliers := _pushes(problem, solutions, clock)):
        yield statements.isolated(claim, convexity.witness, multipliers, clock)


def isolating_multipliers(
    problem: Lcp, x: Vector, convexity: Convexity, clock: Clock
) -> dict[str, Any] | None:
    """What the rule "semidefinite" needs beside `convexity`, if the exact solution x seems unique."""
    point = exact_point(Point.at(problem, x))
    if (
        point is None
        or (solutions := statements.solution_set(exists(point), convexity.witness, clock)) is None
    ):
        return None
    if _seems_determined(problem, solutions):
        return {}
    multipliers = _pushes(problem, solutions, clock)
    return multipliers and {"multipliers": multipliers}


ONLY_SOLUTION: tuple[Row[Found, Exists], ...] = (
    Row(
        "An isolated solution, if M is positive semidefinite",
        _by_monotonicity,
        lambda at: at.problem.n <= sizes.MAX_UNASKED_SEMIDEFINITE_SIZE,
        lambda at: extra_seconds(at.clock),
    ),
    Row(
        "Weights or a Cholesky factor, once the equations are eliminated",
        lambda at: [by_elimination(at.problem, at.claim, at.clock)],
        seconds=lambda at: extra_seconds(at.clock),
    ),
)


def with_only_solution(answers: Iterator[Answer[Claim]], clock: Clock) -> Iterator[Answer[Claim]]:
    """The answers about an LCP, and the last again if its solution is proved to be the only one."""
    answer = Answer[Claim](None)
    for answer in answers:
        yield answer
    if isinstance(claim := answer.found, Exists) and claim.unique != "global":
        assert isinstance(claim.problem, Lcp)
        if lies_on_a_segment(claim.problem, claim.box):
            return
        if better := next(successes(ONLY_SOLUTION, Found(claim.problem, claim, clock)), None):
            yield replace(answer, found=better)


def _lcp_behind(claim: Claim, clock: Clock) -> Lcp | None:
    """The one that the checker takes for ranges."""
    problem: object = claim.problem
    if isinstance(claim, ModelExists):
        assert isinstance(problem, Model | NonlinearProblem)
        is_linear = isinstance(claim.inner.problem, Lcp)
        found = (
            claim.inner
            if is_linear
            else reduced(problem, keys_of(claim.witness)["model"]["bits"], True, clock)
        )
        problem = found and found.problem
    elif isinstance(claim, ReducedExists):
        problem = Reduction(claim.problem, lifted=bool(claim.witness.lifted)).lcp
    elif isinstance(problem, Program):
        problem = problem.kkt
    return problem if isinstance(problem, Lcp) and problem.M_radius is None else None


def _polyhedron(problem: Lcp, solutions: SolutionSet) -> tuple[Matrix, Bounds, Bounds]:
    """The rows, their bounds and those of x, for a set that holds every solution."""
    Z, bounds, held, S = solutions.Z, problem.bounds, solutions.held, _symmetric(problem)
    middle = Vector.joined([S @ Z.midpoint(), -problem.q])
    radius = Vector.joined(
        [abs(S) @ Z.radius(), Vector.full(problem.n) if problem.q_radius is None else problem.q_radius]
    )
    has_lower, has_upper = (
        np.append(np.ones(problem.n, bool), signed)
        for signed in (solutions.w_nonnegative, solutions.w_nonpositive)
    )
    rows = Bounds(
        (middle - radius).replaced(~has_lower, 0),
        has_lower,
        (middle + radius).replaced(~has_upper, 0),
        has_upper,
    )
    own = Bounds(
        bounds.lower.replaced(held, Z.lower),
        bounds.has_lower | held,
        bounds.upper.replaced(held, Z.upper),
        bounds.has_upper | held,
    )
    return _equations(problem), rows, own


def with_ranges(known: Statements, clock: Clock) -> Iterator[Statements]:
    """Add the range of one linear quantity after another. Each end is a linear program."""
    problem = _lcp_behind(known.claim, clock)
    convexity = problem and convexity_of(problem, clock)
    if not (problem and convexity and (ranges := Ranges.begin(known, convexity.witness, clock))):
        return
    polyhedron = _polyhedron(problem, ranges.solutions)
    for name in known.quantities:
        if (c := ranges.coefficients(name, clock)) is None:
            continue
        multipliers = {}
        for end, costs in ("lower", c), ("upper", -c):
            if c.is_zero():
                multipliers[end] = _multipliers(Vector.full(2 * problem.n))
            elif found := linear_minimum(costs, *polyhedron, clock):
                multipliers[end] = _multipliers(-found[1])
        ranges = ranges.with_range(name, multipliers, clock)
        yield ranges.statements
