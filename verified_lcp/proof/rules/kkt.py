"""From what is proved about the KKT conditions to a claim about the program. See proofs/qp.md."""

from dataclasses import dataclass
from fractions import Fraction

from ...arithmetic import Box
from ...problems.program import Program
from ..claims import Enclosure
from ..facts import Existence
from ..seal import SEAL, Witness
from .convexity import Convexity
from .tree import NoSolution


@dataclass(frozen=True, eq=False)
class KktWitness(Witness):
    existence: Witness
    convexity: Witness | None


@dataclass(frozen=True, eq=False)
class KktPoint(Enclosure):
    witness: KktWitness
    optimal: bool
    objective: tuple[Fraction, Fraction]
    multipliers: Box

    @property
    def rule(self) -> str | None:
        return self.witness.existence.rule


def kkt_point(program: Program, existence: Existence, convexity: Convexity | None, bits: int) -> KktPoint:
    """The ends of the objective keep `bits` significant bits."""
    if (
        existence.problem is not program.kkt
        or existence.uniqueness
        or (convexity and convexity.P is not program.P)
    ):
        raise ValueError("these facts do not suit the program")
    n = len(program.c)
    box, multipliers = existence.enclosure[:n], program.multipliers(existence.enclosure[n:])
    values = program.objective(box)
    objective = values.rounded_outward(values.magnitude().grid(bits))[0]
    witness = KktWitness(SEAL, existence.witness, convexity.witness if convexity else None)
    return KktPoint(SEAL, program, witness, box.width, box, convexity is not None, objective, multipliers)


def no_kkt_point(program: Program, refutation: NoSolution) -> NoSolution:
    if refutation.problem is not program.kkt:
        raise ValueError("another problem was refuted")
    return NoSolution(SEAL, program, refutation.witness)
