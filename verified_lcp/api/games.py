"""The entry point for two-player games."""

from dataclasses import dataclass
from fractions import Fraction

from ..base.errors import InputError
from ..problems.game import read_game
from ..problems.inputs import MatrixLike
from ..proof.rules.games import ExtremeEquilibria
from ..search.sizes import BRANCHING_UP_TO
from ..strategy.games import list_equilibria
from .results import Outcome, Status

Strategy = tuple[Fraction, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Equilibria(Outcome):
    """Every pair in `extreme` is an extreme equilibrium. If `complete`, there is no other."""

    claim: ExtremeEquilibria | None

    @property
    def status(self) -> Status:
        return "exists" if self.extreme else "undecided"

    @property
    def extreme(self) -> list[tuple[Strategy, Strategy]]:
        """The mixed strategies of the row player and of the column player."""
        return [(tuple(x), tuple(y)) for x, y in self.claim.extreme] if self.claim else []

    @property
    def complete(self) -> bool:
        return self.claim is not None and self.claim.complete


def equilibria(A: MatrixLike, B: MatrixLike, time_limit: float | None = None) -> Equilibria:
    """Every extreme Nash equilibrium, exactly, where the row player maximises A and the column player B."""
    game = read_game(A, B)
    if sum(game.A.shape) > BRANCHING_UP_TO:
        raise InputError(f"the game has more than {BRANCHING_UP_TO:,} strategies")
    return Equilibria.of(game, lambda clock: list_equilibria(game, clock), time_limit)
