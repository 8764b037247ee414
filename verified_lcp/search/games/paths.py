"""Single equilibria, quickly: Lemke and Howson's paths in doubles, or a linear program for constant sums."""

from collections.abc import Iterator
from itertools import count
from typing import Any

import numpy as np

from ...arithmetic import Floats, Mask
from ...base.clock import Clock, expect
from ...problems.game import Game, Player
from ...proof.rules.games import Pair, as_sets, vertex

_FIRST_LENGTH = 16


def some_equilibria(game: Game, clock: Clock) -> Iterator[Pair | None]:
    """Exact extreme equilibria, perhaps repeated. None marks the end of a round; each is twice as long."""
    clock.begin("Lemke and Howson's method")
    seen = set()
    for basic in _bases(game, clock):
        if basic is None:
            yield None
        elif basic.tobytes() not in seen:
            seen.add(basic.tobytes())
            expect(int(basic[: game.size].sum()) ** 4 / 1e8)
            x, y = (vertex(player, as_sets(basic[None])[0]) for player in game.players)
            if x and y:
                yield x, y


def _bases(game: Game, clock: Clock) -> Iterator[Mask | None]:
    """Paths differ vastly in length, so all get a few pivots before any gets many."""
    random = np.random.default_rng(0)
    payoffs = [_positive(player) for player in game.players]
    if game.constant_sum and game.size > 40 and (basic := _optimal_basis(payoffs[1], clock)) is not None:
        yield basic
    labels = list(range(game.size))
    for doublings in count():
        # Unequal right sides break the ties of a degenerate game.
        tables = [np.column_stack([part, 1 + 1e-9 * random.random(len(part))]) for part in payoffs]
        for label in labels[:]:
            if (basic := _path(game, tables, label, _FIRST_LENGTH << doublings, clock)) is not None:
                labels.remove(label)
                yield basic
        if not labels:
            return
        yield None


def _positive(player: Player) -> Floats:
    return np.array(player.payoff / max(player.payoff.max(), 1) + 1, float)


def _path(game: Game, start: list[Floats], label: int, length: int, clock: Clock) -> Mask | None:
    """The basic variables at the end of the path that drops this label, if it is that short."""
    tables, size, counts = [table.copy() for table in start], game.size, game.A.shape
    nonbasic = [player.variables[:k].tolist() for player, k in zip(game.players, counts, strict=True)]
    basic = [player.variables[k:].tolist() for player, k in zip(game.players, counts, strict=True)]
    side, entering = int(label >= counts[0]), label
    for _ in range(length):
        clock.tick()
        table, column = tables[side], nonbasic[side].index(entering)
        down = table[:, column].copy()
        row = int(np.where(down > 1e-9, table[:, -1] / down, np.inf).argmin())
        table[:, column], table[row, column] = 0, 1
        across = table[row] / down[row]
        table -= down[:, None] * across
        table[row] = across
        leaving = nonbasic[side][column] = basic[side][row]
        basic[side][row] = entering
        if leaving % size == label:
            return np.isin(np.arange(2 * size), basic[0] + basic[1])
        side, entering = 1 - side, (leaving + size) % (2 * size)
    return None


def _optimal_basis(A: Floats, clock: Clock) -> Mask | None:
    """Maximise the sum of y >= 0 with A y <= 1. The dual solution is the row player's."""
    import highspy

    m, n = A.shape
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in {
        "output_flag": False,
        "solver": "simplex",
        "presolve": "off",
        "time_limit": max(clock.remaining, 0.0),
        "primal_feasibility_tolerance": 1e-10,
        "dual_feasibility_tolerance": 1e-10,
    }.items():
        solver.setOptionValue(option, value)
    solver.addVars(n, np.zeros(n), np.full(n, np.inf))
    solver.changeColsCost(n, np.arange(n, dtype=np.int32), -np.ones(n))
    starts, columns = np.arange(m, dtype=np.int32) * n, np.tile(np.arange(n, dtype=np.int32), m)
    solver.addRows(m, np.full(m, -np.inf), np.ones(m), m * n, starts, columns, A.ravel())
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    basis = solver.getBasis()
    slack, played = (
        np.array([status == highspy.HighsBasisStatus.kBasic for status in part])
        for part in (basis.row_status, basis.col_status)
    )
    return np.concatenate([~slack, played, slack, ~played])
