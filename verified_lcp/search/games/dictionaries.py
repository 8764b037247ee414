"""The simplex method on one player's strategies, for many cases at once, in doubles or in integers.

Strategies are not scaled to sum to 1: their sum is one more variable, the last. All equations are then
homogeneous, so a variable that must be positive can be kept at 1 or more, and no margin is needed.
"""

from collections.abc import Iterator
from typing import Any

import flint
import numpy as np

from ...arithmetic import Indices, Mask
from ...arithmetic.vector import objects
from ...problems.game import Player

ZERO, OPEN, POSITIVE = -1, 0, 1
_TOLERANCE = 1e-9
_TILT = 2.0**-26


class Dictionaries:
    """In each slot, basic = table @ nonbasic; in integers the table is still to be divided by `determinant`.

    In doubles the regrets are scaled to at most 1, and `determinant` is near that of the integer basis.
    """

    def __init__(self, player: Player, *, exact: bool) -> None:
        payoff, (height, count) = player.payoff, player.payoff.shape
        self.player, self.exact, self.count, self.total = player, exact, count, 2 * (height + count)
        self.tolerance = 0 if exact else _TOLERANCE
        self.first_basic = np.append(player.variables[count + 1 :], self.total)
        self.first_nonbasic = player.variables[: count + 1]
        spread = max(payoff.max(), 1)
        first = np.ones((height, count + 1), object)
        first[:-1, :-1], first[-1, -1] = payoff[0] - payoff[1:], 0
        if not exact:
            first[:-1, :-1] /= spread
        self.first = first if exact else first.astype(float)
        self.units = np.ones(self.total + 1)
        self.units[player.variables[count:]] = min(spread, 2**60)
        self.table = np.empty((0, *first.shape), self.first.dtype)
        self.basic, self.nonbasic = np.empty((0, height), int), np.empty((0, count + 1), int)
        self.determinant, self.pivots = np.empty(0, self.first.dtype), np.empty(0, int)
        # The row that no pivot can mend, and whether its variable is too small (1) or too large (-1).
        self.row, self.sign = np.empty(0, int), np.empty(0, int)

    def grow(self, slots: int) -> None:
        for name in "table", "basic", "nonbasic", "determinant", "pivots", "row", "sign":
            setattr(self, name, grown(getattr(self, name), slots))

    def copy(self, sources: Indices, targets: Indices) -> None:
        self.pivots[sources] = 0
        for array in self.table, self.basic, self.nonbasic, self.determinant, self.pivots:
            array[targets] = array[sources]

    def start(self, slot: int, basic: Indices | None = None) -> None:
        """Fill a slot with the first basis or, in integers, with the given one if that is regular."""
        self.table[slot], self.determinant[slot], self.pivots[slot] = self.first, 1, 0
        self.basic[slot], self.nonbasic[slot] = self.first_basic, self.first_nonbasic
        if basic is None:
            return
        system = np.zeros((len(basic), self.total + 1), object)
        system[:, self.first_nonbasic], system[np.arange(len(basic)), self.first_basic] = self.first, -1
        nonbasic = np.setdiff1d(np.append(self.player.variables, self.total), basic, assume_unique=True)
        square = flint.fmpz_mat(system[:, basic].tolist())
        if determinant := abs(square.det()):
            table: Any = square.solve(flint.fmpz_mat(system[:, nonbasic].tolist()) * -determinant)
            self.table[slot].flat = objects(map(int, table.numer_denom()[0].entries()))
            self.basic[slot], self.nonbasic[slot], self.determinant[slot] = basic, nonbasic, int(determinant)

    def advance(self, slots: Indices, states: Any, values: Any) -> tuple[Indices, Indices]:
        """Pivot once where a variable breaks its state. Return the slots that are feasible, and the stuck.

        For the feasible ones, the player's `values` are filled in, up to a factor.
        """
        table, basic, nonbasic = self.table[slots], self.basic[slots], self.nonbasic[slots]
        inside, outside = states[slots[:, None], basic], states[slots[:, None], nonbasic]
        at = (outside == POSITIVE).astype(np.int64).astype(table.dtype)
        level = (table @ at[:, :, None])[:, :, 0]
        unit = self.determinant[slots, None] if self.exact else 1
        excess = np.where(inside == ZERO, abs(level), (inside == POSITIVE) * unit - level)
        # Bland's rule, which cannot cycle, takes over from a slot that is slow to settle.
        by_label = self.pivots[slots] > self.total
        excess[(inside == POSITIVE) & (level > self.tolerance) & ~by_label[:, None]] = 0
        broken = excess > self.tolerance
        settled = ~broken.any(axis=1)
        feasible = slots[settled]
        if len(feasible):
            found = np.hstack([level[settled], (at * unit)[settled]])
            sizes = np.maximum((found / found.max(axis=1)[:, None]).astype(float), 1e-100)
            values[feasible[:, None], np.hstack([basic, nonbasic])[settled]] = sizes * (
                found > self.tolerance
            )

        each = (~settled).nonzero()[0]
        row, slow = excess[each].argmax(axis=1), by_label[each].nonzero()[0]
        if len(slow):
            row[slow] = np.where(broken, basic, self.total + 1)[each[slow]].argmin(axis=1)
        sign = np.where((inside[each, row] == ZERO) & (level[each, row] > 0), -1, 1)
        slopes = table[each, row] * (sign[:, None] * (outside[each] != ZERO))
        column, usable = slopes.argmax(axis=1), slopes > self.tolerance
        if len(slow):
            column[slow] = np.where(usable, nonbasic[each], self.total + 1)[slow].argmin(axis=1)
        self.row[slots[each]], self.sign[slots[each]] = row, sign
        moves = usable.any(axis=1)
        if not self.exact and len(slow):
            moves &= self.pivots[slots[each]] < 20 * self.total
        if len(moving := each[moves]):
            self._pivot(slots[moving], table[moving], row[moves], column[moves])
        return feasible, slots[each[~moves]]

    def _pivot(self, slots: Indices, table: Any, row: Indices, column: Indices) -> None:
        each = np.arange(len(slots))
        across, down, pivot = table[each, row], table[each, :, column], table[each, row, column]
        leaving, entering = self.basic[slots, row], self.nonbasic[slots, column]
        if self.exact:
            old, sign = self.determinant[slots], np.sign(pivot)
            across, new = across * -sign[:, None], pivot * sign
            table = (table * new[:, None, None] + down[:, :, None] * across[:, None]) // old[:, None, None]
            table[each, :, column], across[each, column] = down * sign[:, None], old * sign
            self.determinant[slots] = new
        else:
            across[each, column], table[each, :, column] = -1, 0
            across /= -pivot[:, None]
            table += np.einsum("ki,kj->kij", down, across)
            self.determinant[slots] *= abs(pivot) * self.units[leaving] / self.units[entering]
        table[each, row] = across
        self.table[slots], self.basic[slots, row], self.nonbasic[slots, column] = table, entering, leaving
        self.pivots[slots] += 1

    def weights(self, slots: Indices, pending: Mask) -> Iterator[tuple[Indices, Any]]:
        """Integer weights from the rows of stuck slots, in one way after another for those `pending`."""
        row, sign, determinant = self.row[slots], self.sign[slots], self.determinant[slots]
        each, basic = np.arange(len(slots)), self.basic[slots]
        mix = np.zeros(basic.shape, self.table.dtype)
        mix[each, row] = sign
        if self.exact:
            yield each, self._combined(slots, mix, determinant[:, None])
            return
        # Small payoffs, where ties are the rule, give weights that are small integers.
        scale = determinant * self.units[basic[each, row]] / self.units.max()
        if len(small := (determinant < 2.0**40).nonzero()[0]):
            yield small, _whole(self._combined(slots[small], mix[small], 1) * scale[small, None])
        # Otherwise coefficients that would be 0 are tilted, so that rounding cannot make them negative.
        if len(rest := pending.nonzero()[0]):
            largest = abs(self.table[slots[rest], row[rest]]).max(axis=1, initial=1)[:, None]
            derived = (basic[rest] < self.total // 2) | (basic[rest] == self.total)
            u = self._combined(slots[rest], mix[rest] + _TILT * largest * derived, 1)
            yield rest, _whole(u * (2.0**36 / abs(u).max(axis=1, initial=1e-300))[:, None])

    def _combined(self, slots: Indices, mix: Any, unit: Any) -> Any:
        """The regrets' coefficients in a sum of rows."""
        each, coefficients = np.arange(len(slots))[:, None], np.zeros((len(slots), self.total + 1), mix.dtype)
        coefficients[each, self.basic[slots]] = mix * unit
        coefficients[each, self.nonbasic[slots]] = -(mix[:, None] @ self.table[slots])[:, 0]
        return coefficients[:, self.player.variables[self.count :]]


def _whole(weights: Any) -> Any:
    """Rounded so that each row sums to 0."""
    whole = np.rint(np.nan_to_num(weights).clip(-(2.0**50), 2.0**50)).astype(np.int64)
    whole[np.arange(len(whole)), abs(whole).argmax(axis=1)] -= whole.sum(axis=1)
    return whole


def grown(array: Any, length: int) -> Any:
    longer = np.empty((length, *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    return longer
