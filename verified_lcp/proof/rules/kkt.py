"""From what is proved about the KKT conditions to a claim about the program. See proofs/qp.md."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...arithmetic import Box
from ...problems.program import Program
from ..claims import Claim, Enclosure
from ..facts import Existence
from ..seal import SEAL, Witness
from .convexity import Convexity, DefiniteCore
from .floor import Floor
from .minimiser import OnlyMinimiser
from .ray import Descent, Ray
from .tree import NoSolution, TreeWitness

# Exact values longer than this are claimed rounded, unless asked for; the witness still holds them.
_LONG_BITS = 512


@dataclass(frozen=True, eq=False)
class KktWitness(Witness):
    existence: Witness
    convexity: Witness | None
    uniqueness: Witness | None
    minimum: Witness | None
    unbounded: Ray | None


@dataclass(frozen=True, eq=False)
class KktPoint(Enclosure):
    witness: KktWitness
    optimal: bool
    objective: tuple[Fraction, Fraction]
    multipliers: Box
    unique: Literal["global"] | None
    outcome: Literal["unbounded"] | None

    @property
    def rule(self) -> str | None:
        return self.witness.existence.rule


@dataclass(frozen=True, eq=False)
class NoKktWitness(TreeWitness):
    unbounded: Ray | None


@dataclass(frozen=True, eq=False)
class NoKktPoint(NoSolution):
    witness: NoKktWitness
    outcome: Literal["infeasible", "unbounded"] | None


@dataclass(frozen=True, eq=False)
class UnboundedWitness(Witness):
    unbounded: Ray


@dataclass(frozen=True, eq=False)
class Unbounded(Claim):
    """It says nothing about KKT points."""

    status = "unbounded"
    witness: UnboundedWitness


def _suits(program: Program, existence: Existence, more: object) -> bool:
    if existence.problem is not program.kkt:
        return False
    if existence.uniqueness:  # Only a core for all of P can stand in for this in a certificate.
        core = more.witness if isinstance(more, Convexity) else None
        whole = isinstance(core, DefiniteCore) and core.combination is None and program.kkt.M is program.P
        if not (whole and getattr(core, "definite", None) is existence.uniqueness.witness):
            return False
    if isinstance(more, Floor):
        x = existence.enclosure[: program.n]
        return more.program is program and x.width == 0 and program.value_at(x.lower) == more.value
    if isinstance(more, Convexity):
        return more.P is program.P
    return more is None or (isinstance(more, Descent) and more.program is program)


def _shortened(box: Box, bits: int) -> Box:
    if box.lower.denominator.bit_length() <= max(_LONG_BITS, 2 * bits):
        return box
    lower, upper = box.lower.rounded_down(box.lower.grid(bits)), box.upper.rounded_up(box.upper.grid(bits))
    return Box(lower, upper)


def kkt_point(
    program: Program,
    existence: Existence,
    more: Convexity | OnlyMinimiser | Floor | Descent | None,
    bits: int,
    *,
    exact: bool = False,
) -> KktPoint:
    """Claim the point, and what `more` proves. Ends that are rounded keep `bits` significant bits."""
    only = more if isinstance(more, OnlyMinimiser) else None
    more = more.convexity if isinstance(more, OnlyMinimiser) else more
    if not _suits(program, existence, more) or (only and only.existence is not existence):
        raise ValueError("these facts do not suit the program")
    n = program.n
    box, multipliers = existence.enclosure[:n], program.multipliers(existence.enclosure[n:])
    if not (exact or isinstance(more, Floor)):
        box, multipliers = program.x_bounds.clamp_box(_shortened(box, bits)), _shortened(multipliers, bits)
    values = program.objective(box)
    lo, hi = values.rounded_outward(values.magnitude().grid(bits))[0]
    witness = KktWitness(
        SEAL,
        existence.witness,
        more.witness if isinstance(more, Convexity) else None,
        only.witness if only else None,
        more.witness if isinstance(more, Floor) else None,
        more.witness if isinstance(more, Descent) else None,
    )
    return KktPoint(
        SEAL,
        program,
        witness,
        box.width,
        box,
        optimal=isinstance(more, Convexity | Floor),
        objective=(-hi, -lo) if program.maximise else (lo, hi),
        multipliers=multipliers,
        unique="global" if only else None,
        outcome="unbounded" if witness.unbounded else None,
    )


def infeasible(program: Program, refutation: NoSolution) -> NoKktPoint:
    if refutation.problem is not program.feasibility.kkt:
        raise ValueError("another problem was refuted")
    return NoKktPoint(SEAL, program, NoKktWitness(SEAL, refutation.witness.tree, None), "infeasible")


def no_kkt_point(program: Program, refutation: NoSolution, descent: Descent | None = None) -> NoKktPoint:
    if refutation.problem is not program.kkt or (descent and descent.program is not program):
        raise ValueError("these facts do not suit the program")
    witness = NoKktWitness(SEAL, refutation.witness.tree, descent.witness if descent else None)
    return NoKktPoint(SEAL, program, witness, "unbounded" if descent else None)


def unbounded(descent: Descent) -> Unbounded:
    return Unbounded(SEAL, descent.program, UnboundedWitness(SEAL, descent.witness))
