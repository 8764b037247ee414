"""Extreme Nash equilibria: the vertices other than 0 that solve a game's lcp."""

from . import decode
from .budget import spend_on
from .elimination import has_full_column_rank
from .matrices import Matrix
from .problems import Game, Lcp
from .refusal import require, require_all
from .trees import Cells, solution_cells
from .vectors import Bounds, Vector


def _positive(payoff: Matrix) -> Matrix:
    """Return payoff + 1 - min(payoff), which has the same best replies."""
    numerators, columns = payoff.values.numerators, range(payoff.width)
    has_zero = len(numerators) < payoff.height * payoff.width
    shift = payoff.denominator - min([*numerators, 0] if has_zero else numerators)
    spend_on(payoff.height * payoff.width, max(shift.bit_length(), payoff.values.bits))
    rows = ({j: row.get(j, 0) + shift for j in columns} for row in payoff.rows())
    return Matrix.of(rows, payoff.width, payoff.denominator)


def check_extreme(game: Game, value: object) -> tuple[Lcp, list[Cells]]:
    """Prove that the pairs are distinct extreme equilibria. Return the lcp, and 0 and their points in it."""
    A, Bt = _positive(game.A), _positive(game.B).transposed
    m, n = A.height, A.width
    M = Matrix.blocks((Matrix.zero(m, m), -A), (-Bt, Matrix.zero(n, n)))
    zero = Vector.filled(0, m + n)
    problem = Lcp.certain(M, Vector.filled(1, m + n), Bounds(zero, zero, [True] * (m + n), [False] * (m + n)))
    solutions = [solution_cells(problem, zero, "the point 0")]
    seen = set()
    for k, pair in enumerate(decode.items(value, "claim.extreme")):
        place = f"claim.extreme[{k}]"
        first, second = decode.items(pair, place, 2)
        x, y = _strategy(first, f"{place}[0]", m), _strategy(second, f"{place}[1]", n)
        z = Vector.joined([x.scaled(1 / Bt.times(x).largest()), y.scaled(1 / A.times(y).largest())])
        cells = solution_cells(problem, z, place)
        tight = [i for i, cell in enumerate(cells) if cell >= 1]
        support = [i for i, cell in enumerate(cells) if cell == 2]
        require(
            has_full_column_rank(M.submatrix(tight, support)), "extreme-vertex", f"{place} is not extreme"
        )
        # A vertex is determined by its cells.
        require(cells not in seen, "extreme-distinct", f"{place} is listed twice")
        seen.add(cells)
        solutions.append(cells)
    return problem, solutions


def _strategy(value: object, place: str, length: int) -> Vector:
    strategy = decode.vector(value, place, length)
    require_all(strategy.nonnegative(), "strategy-nonnegative", place + "[{}] is negative")
    require(sum(strategy.numerators) == strategy.denominator, "strategy-sum", f"{place} does not sum to 1")
    return strategy
