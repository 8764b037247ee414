"""Two-player games: the extreme Nash equilibria are the vertices that solve an LCP. See proofs/games.md."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Matrix, Vector
from ..base.clock import Clock
from ..base.errors import InputError
from ..problems.convert import Reader
from ..problems.lcp import Problem
from ..search.scaled import Scaled
from ..search.trees.branching import BRANCHING_UP_TO, Branching
from .results import Outcome

Strategy = tuple[Fraction, ...]


@dataclass(frozen=True, eq=False)
class Game:
    A: Matrix
    B: Matrix
    source: str

    def fields(self) -> dict[str, Any]:
        return {"kind": "game", "source": self.source, "A": self.A, "B": self.B}

    def lcp(self) -> Problem:
        """With all payoffs made positive, w says how far each pure strategy is from a best reply."""
        m, n = self.A.shape
        A, B = (part.with_values(-part.entries + (part.entries.min() - 1)) for part in (self.A, self.B))
        M = Matrix.from_blocks([[Matrix.zeros(m, m), A], [B.transposed(), Matrix.zeros(n, n)]])
        return Problem(M, Vector.full(m + n, 1))


@dataclass(frozen=True, eq=False, repr=False)
class Equilibria(Outcome):
    """Every pair in `extreme` is an extreme equilibrium. If `complete`, there is no other."""

    @property
    def status(self) -> str:
        return "exists" if self.extreme else "undecided"

    @property
    def extreme(self) -> list[tuple[Strategy, Strategy]]:
        """The mixed strategies of the row player and of the column player."""
        return [(tuple(x), tuple(y)) for x, y in self._claim["extreme"]]

    @property
    def complete(self) -> bool:
        return bool(self._claim["complete"])


def equilibria(A: Any, B: Any, time_limit: float | None = None) -> Equilibria:
    """Every extreme Nash equilibrium, exactly, where the row player maximises A and the column player B."""
    reader = Reader()
    first, second = reader.exact_matrix(A, "A").dense(), reader.exact_matrix(B, "B").dense()
    m, n = first.shape
    if not m * n:
        raise InputError("A is empty")
    if second.shape != (m, n):
        raise InputError(f"A is {m} × {n}, but B is {second.shape[0]} × {second.shape[1]}")
    if m + n > BRANCHING_UP_TO:
        raise InputError(f"the game has more than {BRANCHING_UP_TO:,} strategies")
    game, message = Game(first, second, reader.source), "The game is too large for exact pivoting."
    with Clock(time_limit) as clock, np.errstate(all="ignore"):
        search = Branching(Scaled(game.lcp()), clock, vertices=True)
        if not search.run_out():
            message = f"{clock.explain_timeout()} to complete the list."
        census = search.census()
    # The census lists 0 first, as the certificate does; it stands for no pair of strategies.
    parts = [(point.x[:m], point.x[m:]) for point in census.points if not point.x.is_zero()]
    extreme = [[strategy * (1 / strategy.sum()) for strategy in pair] for pair in parts]
    complete = census.steps is not None
    claim = {"status": "equilibria", "complete": complete, "extreme": extreme}
    return Equilibria(game, claim, {"tree": census.steps}, "" if complete else message)
