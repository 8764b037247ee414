"""A feasible ray on which the objective falls without limit. See proofs/qp.md."""

from dataclasses import dataclass

from ...arithmetic import Vector
from ...problems.bounds import Bounds
from ...problems.program import Program
from ..facts import Existence
from ..seal import SEAL, Proved, Witness


@dataclass(frozen=True, eq=False)
class Ray(Witness):
    feasible: Witness
    ray: Vector


@dataclass(frozen=True, eq=False)
class Descent(Proved):
    """The program is unbounded."""

    program: Program
    witness: Ray


def meets_a_bound(direction: Vector, bounds: Bounds) -> bool:
    return bool(((direction < 0) & bounds.has_lower | (direction > 0) & bounds.has_upper).any())


def endless_descent(program: Program, feasible: Existence, d: Vector) -> Descent | None:
    """Prove it for the direction d, from every point of the enclosure."""
    if feasible.problem is not program.feasibility.kkt or feasible.uniqueness or len(d) != program.n:
        return None
    if meets_a_bound(d, program.x_bounds) or meets_a_bound(program.A @ d, program.bounds):
        return None
    start, Pd = feasible.enclosure[: program.n], program.P @ d
    curvature = (d * Pd).sum()
    slope = (program.c * d + Pd * start.midpoint() + abs(Pd) * start.radius()).sum()
    falls = curvature < 0 or (curvature == 0 and slope < 0)
    if not falls:
        return None
    return Descent(
        SEAL, program, Ray(SEAL, feasible.witness, Vector(d.numerators, abs(d.numerators).max()).reduced())
    )
