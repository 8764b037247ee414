"""The entry point for linear and quadratic programs."""

from dataclasses import dataclass
from fractions import Fraction

from ..arithmetic import Box
from ..problems.inputs import BoundLike, MatrixLike, Number, VectorLike
from ..problems.program import Program, read_program
from ..proof.rules.kkt import KktPoint
from ..proof.rules.minmax import MinMax
from ..proof.rules.preconditioned import Preconditioned
from ..strategy.exact_solution import exact_solution
from ..strategy.goal import Goal
from ..strategy.programs import prove_program
from .results import Result


@dataclass(frozen=True, eq=False, repr=False)
class ProgramResult(Result):
    """With "exists", `box` holds a KKT point. "no_solution" means no KKT point, and so no minimiser."""

    @property
    def optimal(self) -> bool:
        """Whether the point is proved to be a global minimiser, since P is positive semidefinite."""
        return isinstance(self.claim, KktPoint) and self.claim.optimal

    @property
    def multipliers(self) -> Box | None:
        """For each row of A, an enclosure of the y with P x + c + A'y = 0."""
        return self.claim.multipliers if isinstance(self.claim, KktPoint) else None

    @property
    def objective(self) -> tuple[Fraction, Fraction] | None:
        return self.claim.objective if isinstance(self.claim, KktPoint) else None

    def exact(self, time_limit: float | None = None) -> list[Fraction]:
        """The exact x of a KKT point in the box."""
        box = self._proved_box()
        existence = self.claim.witness.existence if isinstance(self.claim, KktPoint) else None
        if isinstance(existence, MinMax | Preconditioned) and isinstance(self.problem, Program):
            whole = self.problem.kkt.bounds.clamp_box(Box.around(existence.centre, existence.radius))
            return list(exact_solution(self.problem.kkt, whole, time_limit)[: len(box)])
        return list(box.lower)


def certify_qp(
    P: MatrixLike | None,
    c: VectorLike,
    A: MatrixLike | None = None,
    l: BoundLike = None,
    u: BoundLike = None,
    bits: int | None = None,
    width: Number | None = None,
    time_limit: float | None = None,
) -> ProgramResult:
    """Minimise x'Px/2 + c'x with l <= A x <= u. P may be None; None or an infinity is a missing bound.

    Only the symmetric part of P matters, so give both of its triangles.
    """
    program, goal = read_program(P, c, A, l, u), Goal.read(bits, width)
    return ProgramResult.of(program, lambda clock: prove_program(program, goal, clock), time_limit)
