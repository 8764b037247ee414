"""Two-player games: the extreme Nash equilibria are the vertices that solve an LCP. See proofs/games.md."""

from dataclasses import dataclass
from functools import cached_property

from ..arithmetic import Matrix, Vector
from ..base.errors import InputError
from .convert import Reader
from .inputs import MatrixLike
from .labelled import Labels
from .lcp import Problem
from .posed import Source


@dataclass(frozen=True, eq=False)
class Game:
    A: Matrix
    B: Matrix
    source: Source

    def fields(self) -> dict[str, object]:
        return {"kind": "game", "source": self.source, "A": self.A, "B": self.B}

    @cached_property
    def lcp(self) -> Problem:
        """With all payoffs made positive, w says how far each pure strategy is from a best reply."""
        m, n = self.A.shape
        A, B = (part.with_values(-part.entries + (part.entries.min() - 1)) for part in (self.A, self.B))
        M = Matrix.from_blocks([[Matrix.zeros(m, m), A], [B.transposed(), Matrix.zeros(n, n)]])
        return Problem(M, Vector.full(m + n, 1))


def read_game(A: MatrixLike, B: MatrixLike) -> Game:
    reader, rows, columns = Reader(), Labels(), Labels()
    A, B = rows.align(A, "A", columns), rows.align(B, "B", columns)
    first, second = reader.exact_matrix(A, "A").dense(), reader.exact_matrix(B, "B").dense()
    m, n = first.shape
    if not m * n:
        raise InputError("A is empty")
    if second.shape != (m, n):
        raise InputError(f"A is {m} × {n}, but B is {second.shape[0]} × {second.shape[1]}")
    return Game(first, second, reader.source)
