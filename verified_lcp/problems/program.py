"""Linear and quadratic programs, and their KKT conditions. See proofs/qp.md."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arithmetic import Box, Indices, Matrix, Vector
from ..base.errors import InputError
from .bounds import Bounds
from .convert import Reader
from .inputs import BoundLike, MatrixLike, VectorLike
from .lcp import Problem
from .posed import Source


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise x'Px/2 + c'x with A x within the bounds."""

    P: Matrix
    c: Vector
    A: Matrix
    bounds: Bounds
    source: Source

    def fields(self) -> dict[str, object]:
        parts = {"P": self.P, "c": self.c, "A": self.A, "rows": self.A.shape[0], "bounds": self.bounds}
        return {"kind": "qp", "source": self.source, **parts}

    def sides(self) -> tuple[Indices, Indices]:
        """The row and the sign of each constraint of the form sign × (A x)_row <= sign × bound."""
        present = np.column_stack([self.bounds.has_lower & ~self.bounds.fixed, self.bounds.has_upper])
        rows, upper = np.nonzero(present)
        return rows, 2 * upper - 1

    @cached_property
    def kkt(self) -> Problem:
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


def read_program(
    P: MatrixLike | None, c: VectorLike, A: MatrixLike | None, l: BoundLike, u: BoundLike
) -> Program:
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
