"""Linear and quadratic programs, through their KKT conditions. See proofs/qp.md."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Box, Indices, Matrix, Vector
from ..base.clock import Clock, OutOfTime
from ..base.errors import InputError
from ..problems.bounds import Bounds
from ..problems.convert import Reader
from ..problems.lcp import Problem
from ..proof.facts import Witness
from ..proof.rules.convexity import semidefinite
from ..search.algebra.linear import independent_columns
from ..search.guesses.local_minimum import local_minimum
from ..search.witnesses.cholesky import find_monotone, plainly_indefinite
from ..strategy.exact_solution import exact_solution
from ..strategy.goal import Goal
from ..strategy.prover import Prover
from .results import Result


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise x'Px/2 + c'x with A x within the bounds."""

    P: Matrix
    c: Vector
    A: Matrix
    bounds: Bounds
    source: str

    def fields(self) -> dict[str, Any]:
        parts = {"P": self.P, "c": self.c, "A": self.A, "rows": self.A.shape[0], "bounds": self.bounds}
        return {"kind": "qp", "source": self.source, **parts}

    def sides(self) -> tuple[Indices, Indices]:
        """The row and the sign of each constraint of the form sign × (A x)_row <= sign × bound."""
        present = np.column_stack([self.bounds.has_lower & ~self.bounds.fixed, self.bounds.has_upper])
        rows, upper = np.nonzero(present)
        return rows, 2 * upper - 1

    def kkt_problem(self) -> Problem:
        n, (rows, signs), bounds = len(self.c), self.sides(), self.bounds
        G = self.A.block(rows, np.arange(n)).signed(signs, np.ones(n, np.int64))
        h = bounds.upper[rows].replaced(signs < 0, -bounds.lower[rows])
        M = Matrix.from_blocks([[self.P, G.transposed()], [-G, Matrix.zeros(len(rows), len(rows))]])
        zero, signed = Vector.full(n + len(rows)), np.concatenate([np.zeros(n, bool), ~bounds.fixed[rows]])
        return Problem(M, Vector.joined([self.c, h]), Bounds(zero, signed, zero, np.zeros_like(signed)))

    def multipliers(self, by_side: Box) -> Box:
        rows, signs = self.sides()
        shape = self.A.shape[0], len(rows)
        sums = Matrix.from_triplets(shape, rows, np.arange(len(rows)), signs.astype(np.float64))
        return Box.around(sums @ by_side.midpoint(), abs(sums) @ by_side.radius())

    def objective(self, box: Box) -> Box:
        """Enclose the objective on a box, by its Taylor expansion about the midpoint."""
        m, r = box.midpoint(), box.radius()
        Pm = self.P @ m
        middle = (m * (Pm.halved() + self.c)).sum()
        spread = (r * (abs(Pm + self.c) + (abs(self.P) @ r).halved())).sum()
        return Box.around(Vector.full(1, middle), Vector.full(1, spread))


@dataclass(frozen=True, eq=False, repr=False)
class ProgramResult(Result):
    """With "exists", `box` holds a KKT point. "no_solution" means no KKT point, and so no minimiser."""

    @property
    def optimal(self) -> bool:
        """Whether the point is proved to be a global minimiser, since P is positive semidefinite."""
        return bool(self._claim.get("optimal"))

    @property
    def multipliers(self) -> Box | None:
        """For each row of A, an enclosure of the y with P x + c + A'y = 0."""
        return self._claim.get("multipliers")

    @property
    def objective(self) -> tuple[Fraction, Fraction] | None:
        return self._claim.get("objective")

    def exact(self, time_limit: Any = None) -> list[Fraction]:
        """The exact x of a KKT point in the box."""
        box, kkt = self._proved_box(), self.problem.kkt_problem()
        existence = self._witness["existence"]
        if existence["rule"] != "point":
            whole = kkt.bounds.clamp_box(Box.around(existence["centre"], existence["radius"]))
            return list(exact_solution(kkt, whole, time_limit)[: len(box)])
        return list(box.lower)


def _read(P: Any, c: Any, A: Any, l: Any, u: Any) -> Program:
    reader = Reader()
    linear = reader.exact_vector(c, "c")
    n = len(linear)
    if not n:
        raise InputError("c is empty")
    quadratic = Matrix.zeros(n, n) if P is None else reader.exact_matrix(P, "P")
    unconstrained = A is None or (isinstance(A, list | tuple) and not A)
    constraints = Matrix.zeros(0, n) if unconstrained else reader.exact_matrix(A, "A")
    if quadratic.shape != (n, n):
        raise InputError(f"P is {quadratic.shape[0]} × {quadratic.shape[1]}, but c has {n} entries")
    if constraints.shape[1] != n:
        raise InputError(f"A has {constraints.shape[1]} columns, but c has {n} entries")
    if not (quadratic - quadratic.transposed()).entries.is_zero():
        total = quadratic + quadratic.transposed()
        quadratic = total.with_values(total.entries.halved())
    bounds = Bounds.read(l, u, constraints.shape[0], reader, ("l", "u"))
    return Program(quadratic, linear, constraints, bounds, reader.source)


def _bases(P: Matrix) -> Iterator[Indices]:
    used = np.flatnonzero(P.diagonal > 0)
    yield used
    if len(used) and not plainly_indefinite(P.block(used, used)):
        yield used[independent_columns(P.block(used, used))]


def _convexity(P: Matrix, clock: Clock) -> Witness | None:
    clock.begin("a proof of convexity")
    for basis in _bases(P):
        block, others = P.block(basis, basis), np.setdiff1d(np.arange(P.shape[0]), basis)
        core, W = find_monotone(block, None, clock) if len(basis) else None, None
        if core and len(others):
            W = P.block(basis, others)
            W = W if W.entries.is_zero() else Matrix.from_flint(block.to_flint().solve(W.to_flint()))
        if witness := semidefinite(P, basis, core, W):
            return witness
    return None


def certify_qp(
    P: Any,
    c: Any,
    A: Any = None,
    l: Any = None,
    u: Any = None,
    bits: int | None = None,
    width: Any = None,
    time_limit: float | None = None,
) -> ProgramResult:
    """Minimise x'Px/2 + c'x with l <= A x <= u. P may be None; None or an infinity is a missing bound.

    Only the symmetric part of P matters, so give both of its triangles.
    """
    program, goal = _read(P, c, A, l, u), Goal.read(bits, width)
    n = len(program.c)
    with Clock(time_limit) as clock, np.errstate(all="ignore"):
        conditions, guess = program.kkt_problem(), None
        with suppress(OutOfTime):
            guess = local_minimum(conditions, n, clock)
        kkt = Prover(conditions, goal, guess, clock, thorough=False).run(seek_uniqueness=False)
        if kkt.box is None:
            reason = kkt.message or "There is no minimiser: the program is infeasible or unbounded."
            return ProgramResult(program, kkt._claim, kkt._witness, reason)
        note = "P is not proved positive semidefinite, so this is a KKT point, which may be no minimiser."
        try:
            convexity = _convexity(program.P, clock)
        except OutOfTime:
            convexity, note = None, f"{note} {clock.explain_timeout()}."
    box = kkt.box[:n]
    objective = program.objective(box)
    claim = {
        "status": "exists",
        "optimal": convexity is not None,
        "objective": objective.rounded_outward(objective.magnitude().grid(goal.bits_for(box.upper) + 8))[0],
        "width": box.width,
        "box": box,
        "multipliers": program.multipliers(kkt.box[n:]),
    }
    witness = {"existence": kkt._witness["existence"], "convexity": convexity}
    return ProgramResult(program, claim, witness, kkt.message if convexity else note)
