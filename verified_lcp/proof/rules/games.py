"""From the vertices that solve a game's LCP to its extreme equilibria. See proofs/games.md."""

from dataclasses import dataclass

from ...arithmetic import Vector
from ...problems.game import Game
from ..claims import Claim
from ..seal import SEAL
from .census import Census
from .tree import TreeWitness


@dataclass(frozen=True, eq=False)
class ExtremeEquilibria(Claim):
    status = "equilibria"
    complete: bool
    extreme: tuple[tuple[Vector, Vector], ...]


def extreme_equilibria(game: Game, census: Census) -> ExtremeEquilibria:
    if not (census.vertices and census.problem is game.lcp):
        raise ValueError("this is no census of the game's vertices")
    m = game.A.shape[0]
    # The census lists 0 first, as the certificate does; it stands for no pair of strategies.
    parts = [(point.x[:m], point.x[m:]) for point in census.points if not point.x.is_zero()]
    extreme = tuple((x * (1 / x.sum()), y * (1 / y.sum())) for x, y in parts)
    return ExtremeEquilibria(SEAL, game, TreeWitness(SEAL, census.steps), census.steps is not None, extreme)
