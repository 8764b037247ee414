"""The search for a game's extreme equilibria."""

from ..base.clock import Clock
from ..problems.game import Game
from ..proof.rules.games import ExtremeEquilibria, extreme_equilibria
from ..search.scaled import Scaled
from ..search.trees.branching import Branching
from .run import Answer


def list_equilibria(game: Game, clock: Clock) -> Answer[ExtremeEquilibria]:
    search, message = (
        Branching(Scaled(game.lcp), clock, vertices=True),
        "The game is too large for exact pivoting.",
    )
    if not search.run_out():
        message = f"{clock.explain_timeout()} to complete the list."
    claim = extreme_equilibria(game, search.census())
    return Answer(claim, "" if claim.complete else message)
