"""Extreme equilibria, and the cases that show that there is no other. See proofs/games.md.

A set of variables, numbered as in `Player`, is held as the bits of an integer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import compress
from operator import mul, or_, sub
from typing import Any, TypeAlias

import flint
import numpy as np

from ...arithmetic import Mask, Vector
from ...problems.game import Game, Player
from ..claims import Claim
from ..seal import SEAL, Proved, Witness

Step: TypeAlias = tuple[str, int]
"""("split", variable), ("listed", position), or ("x" or "y", the position of its weights)."""


@dataclass(frozen=True, eq=False)
class Vertex(Proved):
    """A strategy that its zero variables determine. `support` has the others."""

    player: Player
    strategy: Vector
    support: int


Pair: TypeAlias = tuple[Vertex, Vertex]


def vertex(player: Player, allowed: int) -> Vertex | None:
    """The strategy whose variables are 0 unless `allowed`, if those equations have just one solution."""
    (probabilities, regrets), rows = player.bits, player.rows
    played = [bit & allowed for bit in probabilities]
    best = [i for i, bit in enumerate(regrets) if not bit & allowed]
    if not 0 < (count := len(played) - played.count(0)) <= len(best):
        return None
    payoff = [[*compress(row, played)] for row in rows]
    # The first row is 0, which keeps the matrix from being empty.
    ties = flint.fmpz_mat([[*map(sub, payoff[i], payoff[best[0]])] for i in best])
    kernel, nullity = ties.nullspace()
    if nullity != 1:
        return None
    weights = [int(kernel[j, 0]) for j in range(count)]
    if min(weights) < 0 < max(weights):
        return None
    weights = [*map(abs, weights)]
    gains = [sum(map(mul, row, weights)) for row in payoff]
    if (top := gains[best[0]]) < max(gains):
        return None
    support = sum(compress(filter(None, played), weights)) + sum(compress(regrets, map(top.__gt__, gains)))
    entries = iter(weights)
    strategy = np.array([bit and next(entries) for bit in played], object)
    return Vertex(SEAL, player, Vector(strategy, sum(weights)), support)


def always_zero(game: Game, supports: Iterable[int]) -> int:
    """With a constant sum, the partners of what is positive in one equilibrium are 0 in all."""
    positive, size = reduce(or_, supports, 0) if game.constant_sum else 0, game.size
    return positive >> size | (positive & (1 << size) - 1) << size


def coefficient_signs(player: Player, weights: Any) -> tuple[Mask, Mask]:
    """For each row u of integers, where (u' payoff, u) is negative and where positive.

    If u sums to 0, these coefficients times the player's variables sum to 0.
    """
    payoff = player.payoff
    largest = max(int(weights.max(initial=1)), -int(weights.min(initial=0)))
    kind = np.int64 if largest * max(payoff.max(), 1) * len(payoff) < 2**63 else object
    weights = weights.astype(kind)
    coefficients = np.hstack([weights.dot(payoff.astype(kind)), weights])
    return coefficients < 0, coefficients > 0


def as_sets(masks: Mask) -> list[int]:
    if masks.shape[1] < 64:
        return list((masks @ (1 << np.arange(masks.shape[1], dtype=np.int64))).tolist())
    packed = np.packbits(masks, axis=1, bitorder="little")
    data, width = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[k : k + width], "little") for k in range(0, len(data), width)]


@dataclass(frozen=True, eq=False)
class CasesWitness(Witness):
    cases: tuple[tuple[str, int | Vector], ...] | None


@dataclass(frozen=True, eq=False)
class ExtremeEquilibria(Claim):
    status = "equilibria"
    complete: bool
    extreme: tuple[tuple[Vector, Vector], ...]
    value: Fraction | None


def extreme_equilibria(
    game: Game, pairs: Sequence[Pair], steps: Sequence[Step] | None = None, weights: Sequence[Any] = ()
) -> ExtremeEquilibria:
    """Claim the pairs and, with `steps`, that there is no other. Raise ValueError if that is not proved.

    `weights` has, for each player, a list of arrays of integers; a step counts through their rows.
    """
    supports = [x.support | y.support for x, y in pairs]
    if any((x.player, y.player) != game.players for x, y in pairs):
        raise ValueError("a strategy belongs to another player")
    if any(support & support >> game.size for support in supports):
        raise ValueError("a listed pair is no equilibrium")
    if len(set(supports)) < len(supports):
        raise ValueError("a pair is listed twice")
    cases = None if steps is None else _confirmed(game, supports, steps, weights)
    extreme = tuple((x.strategy, y.strategy) for x, y in pairs)
    value = None
    if extreme and game.constant_sum and game.A.entries[0] == -game.B.entries[0]:
        value = (extreme[0][0] * (game.A @ extreme[0][1])).sum()
    return ExtremeEquilibria(SEAL, game, CasesWitness(SEAL, cases), cases is not None, extreme, value)


def _combinations(game: Game, player: Player, arrays: Sequence[Any]) -> list[tuple[Vector, int, int]]:
    """Each row of weights, with the sets of variables whose coefficients are negative and positive."""
    found: list[tuple[Vector, int, int]] = []
    for array in arrays:
        whole = array.astype(object)
        if not (array.dtype == np.int64 or set(map(type, whole.flat)) <= {int}) or any(whole.sum(axis=1)):
            raise ValueError("weights must be integers that sum to 0")
        signs = np.zeros((2, len(array), 2 * game.size), bool)
        signs[:, :, player.variables] = coefficient_signs(player, array)
        found += zip(map(Vector, whole), *map(as_sets, signs), strict=True)
    return found


def _confirmed(
    game: Game, supports: list[int], steps: Sequence[Step], weights: Sequence[Any]
) -> tuple[tuple[str, int | Vector], ...]:
    m, size = game.A.shape[0], game.size
    probabilities = {"x": (1 << m) - 1, "y": (1 << size) - (1 << m)}
    combinations = {
        word: _combinations(game, player, arrays)
        for word, player, arrays in zip("xy", game.players, weights, strict=True)
    }
    stack = [(always_zero(game, supports), 0)]
    cases: list[tuple[str, int | Vector]] = []
    for step in steps:
        (word, k), (zero, positive) = step, stack.pop() if stack else (-1, -1)
        if word == "split":
            valid = k < 2 * size
            stack += (zero | 1 << (k + size) % (2 * size), positive | 1 << k), (zero | 1 << k, positive)
            cases.append(step)
        elif word == "listed":
            valid = not supports[k] & ~positive
            cases.append(step)
        else:
            u, below, above = combinations[word][k]
            free = ~zero
            strict = above & positive & free or not probabilities[word] & free & ~above
            valid = bool(strict) and not below & free
            cases.append((word, u))
        if not valid or k < 0 or zero < 0:
            raise ValueError(f"step {len(cases)} of the cases does not hold")
    if stack:
        raise ValueError("a case is left open")
    return tuple(cases)
