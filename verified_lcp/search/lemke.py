"""Lemke's complementary pivoting, from any basis and in any precision."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ..clock import Clock
from ..exact import Indices, Mask, Matrix, Vector
from ..intervals.arithmetic import arb_precision, dyadic
from .scaled import Guess
from .standard_form import StandardForm
from .tableau import VALUES, FloatTableau, PreciseTableau, SingularBasis, Tableau, eliminated

# While z0 is above this, rounding is too small to have steered a path in doubles.
_CLEAR_OF_NOISE = 1e-7


@dataclass(frozen=True)
class Position:
    """A place on a path: the basis, and the variable that enters next (None before the first pivot)."""

    basis: Indices
    entering: int | None = None


class Lemke:
    """One path. It starts with the entries `support` of z in the basis, and a covering vector from `seed`.

    A random covering vector keeps the path clear of ties until its end. Ties that remain are broken by a
    second, infinitely small right-hand side, so that it does not cycle.
    """

    def __init__(self, form: StandardForm, support: Mask, seed: int, clock: Clock) -> None:
        self.form, self.clock, n = form, clock, form.n
        self._random = np.random.default_rng(seed)
        spread = 0 if seed < 2 else 12
        rates = np.rint(2 ** self._random.uniform(-spread, 1, n) * 2**20) / 2**20 * ~form.unsigned
        # Chosen so that every basic variable of the start grows with z0, at its rate.
        cover = rates * ~support - form.M.approximate() @ (rates * support)
        self._system = Matrix.from_blocks([[form.M, Matrix.from_floats(np.nan_to_num(cover)[:, None])]])
        self.start = self.checkpoint = Position(np.arange(n) + n * support)

    def in_doubles(self) -> Guess | None:
        """Follow the path, and note in `checkpoint` how far rounding can be trusted."""
        return self._follow(FloatTableau, self.start)

    def precisely(self, position: Position, bits: int | None) -> Guess | None:
        """Follow the path from a position, with this many bits or, with None, exactly."""
        with nullcontext() if bits is None else arb_precision(bits):
            found = self._follow(partial(PreciseTableau, bits=bits), position)
        return found and replace(found, credible=True)

    def _follow(self, kind: Callable[[Matrix, Vector, Indices], Tableau], start: Position) -> Guess | None:
        try:
            tableau = kind(self._system, self.form.q, start.basis)
            if not self._pivot_to_the_end(tableau, start.entering):
                return None
        except SingularBasis:
            return None
        n, values = self.form.n, tableau.column(VALUES)
        rows = np.flatnonzero((tableau.basis >= n) & (tableau.basis < 2 * n))
        if values.dtype == object:
            exact = [dyadic(value) if hasattr(value, "man_exp") else value for value in values]
            values = Vector.from_fractions(exact).approximate()
        return self.form.guess(tableau.basis[rows] - n, values[rows])

    def _pivot_to_the_end(self, tableau: Tableau, entering: int | None) -> bool:
        n, z0 = self.form.n, 2 * self.form.n
        signed = ~np.concatenate([self.form.unsigned, self.form.unsigned, [False]])[tableau.basis]
        nudges = tableau.numbers(self._random.integers(1, 2**40, n))
        for count in range(30 * n + 2000):
            self.clock.tick(f", {count:,} pivots")
            label = z0 if entering is None else entering
            column, values = tableau.column(label), tableau.column(VALUES)
            if entering is None:
                if (values[signed] >= -tableau.tolerance).all():
                    return True
                row = _blocking_row(-column, values, nudges, signed, None, tableau.tolerance)
            else:
                last = int(np.argmax(tableau.basis == z0))
                row = _blocking_row(column, values, nudges, signed, last, tableau.tolerance)
                if isinstance(tableau, FloatTableau) and values[last] > _CLEAR_OF_NOISE:
                    self.checkpoint = Position(tableau.basis.copy(), entering)
            if row is None:
                return False
            leaving = int(tableau.basis[row])
            nudges = eliminated(nudges, row, column)
            tableau.pivot(row, label, column)
            if leaving == z0:
                return True
            entering = (leaving + n) % (2 * n)
        return False


def _blocking_row(
    column: Any, values: Any, nudges: Any, signed: Mask, preferred: int | None, tolerance: Any
) -> int | None:
    """The row whose variable reaches 0 first; None if the column is a ray."""
    rows = np.flatnonzero(signed & (column < -tolerance * max(abs(column).max(), 1)))
    if not len(rows):
        return None
    rates = -column[rows]
    tied = values[rows] / rates <= ((values[rows] + tolerance) / rates).min()
    if not tied.any():
        return None
    rows, rates = rows[tied], rates[tied]
    return preferred if preferred in rows.tolist() else int(rows[np.argmin(nudges[rows] / rates)])
