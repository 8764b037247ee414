"""The open cases of a search. They advance together, so that NumPy's overhead is paid once for hundreds."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...arithmetic import Indices
from ...problems.game import Game
from .dictionaries import OPEN, POSITIVE, ZERO, Dictionaries, grown

_WORKING_ENTRIES = 2**22  # in the tables of a whole stack, for each player


class Pool:
    """A case takes a slot: its number in the tree, a state for each variable, and two dictionaries."""

    def __init__(self, game: Game, *, exact: bool) -> None:
        m, n = game.A.shape
        self.size, self.exact = m + n, exact
        self.sides = [Dictionaries(player, exact=exact) for player in game.players]
        self.batch = max(_WORKING_ENTRIES // ((m + 1) * (n + 1) * (m + n) * (16 if exact else 1)), 1)
        self.stack, self._free = np.empty(0, int), np.empty(0, int)
        self.nodes, self.unsettled = np.empty(0, int), np.empty((0, 2), bool)
        self.states, self.values = np.empty((0, 2 * self.size + 1), np.int8), np.empty((0, 2 * self.size + 1))
        self.stuck: list[list[Indices]] = [[], []]
        self.stuck_count = 0

    def _take(self, count: int) -> Indices:
        if count > len(self._free):
            old = len(self.nodes)
            new = 2 * old + count + min(self.batch, 64 if self.exact else 1024)
            for side in self.sides:
                side.grow(new)
            for name in "nodes", "unsettled", "states", "values":
                setattr(self, name, grown(getattr(self, name), new))
            self._free = np.concatenate([self._free, np.arange(old, new)])
        taken, self._free = self._free[:count], self._free[count:]
        return taken

    def release(self, slots: Indices) -> None:
        self._free = np.concatenate([slots, self._free])

    def add(self, node: int, states: Any, bases: Sequence[Indices | None] = (None, None)) -> None:
        (slot,) = self._take(1)
        self.nodes[slot], self.states[slot], self.unsettled[slot] = node, states, True
        for side, basic in zip(self.sides, bases, strict=True):
            side.start(slot, basic)
        self.stack = np.append(self.stack, slot)

    def advance(self) -> Indices:
        """Pivot in the cases on top of the stack. Take off and return those that are feasible for both."""
        rest, slots = self.stack[: -self.batch], self.stack[-self.batch :]
        for k, side in enumerate(self.sides):
            if len(busy := slots[self.unsettled[slots, k]]):
                feasible, stuck = side.advance(busy, self.states, self.values)
                self.unsettled[feasible, k] = False
                if len(stuck):
                    self.stuck[k].append(stuck)
                    self.stuck_count += len(stuck)
                    alive = np.ones(len(self.nodes), bool)
                    alive[stuck] = False
                    slots = slots[alive[slots]]
        waiting = self.unsettled[slots].any(axis=1)
        self.stack = np.concatenate([rest, slots[waiting]])
        return slots[~waiting]

    def choose(self, slots: Indices) -> Indices:
        """For each feasible case, a positive variable to split on; or -1 if all are known to be positive."""
        size, values = self.size, self.values[slots, :-1]
        undecided = (self.states[slots, :-1] == OPEN) & (values > 0)
        products = values[:, :size] * values[:, size:]
        scores = np.hstack([products * 1.001, products]) + 1e-12 * values
        return np.where(undecided.any(axis=1), np.where(undecided, scores, -1).argmax(axis=1), -1)

    def split(self, slots: Indices, variables: Indices, first_node: int) -> None:
        """The variable is 0 in a new slot, and positive in the old. They take successive node numbers."""
        new, others = self._take(len(slots)), (variables + self.size) % (2 * self.size)
        for side in self.sides:
            side.copy(slots, new)
        self.states[new], self.values[new], self.unsettled[new] = (
            self.states[slots],
            self.values[slots],
            False,
        )
        self.states[new, variables], self.states[slots, variables] = ZERO, POSITIVE
        self.states[slots, others] = ZERO
        m = self.sides[0].count
        owners = ((variables >= m) & (variables < self.size + m)).astype(int)
        self.unsettled[new, owners], self.unsettled[slots, 1 - owners] = True, self.values[slots, others] > 0
        self.nodes[new] = first_node + 2 * np.arange(len(slots))
        self.nodes[slots] = self.nodes[new] + 1
        self.stack = np.concatenate([self.stack, np.column_stack([new, slots]).ravel()])
