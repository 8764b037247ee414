"""A convex program with just one minimiser. See proofs/qp.md."""

from dataclasses import dataclass

import flint
import numpy as np

from ...arithmetic import Box, Mask, Vector
from ...problems.program import Program
from ..facts import Existence
from ..seal import SEAL, Proved, Witness
from .convexity import Convexity

_PRIME = 2**61 - 1


@dataclass(frozen=True, eq=False)
class Rigid(Witness):
    combination: Vector | None


@dataclass(frozen=True, eq=False)
class OnlyMinimiser(Proved):
    existence: Existence
    convexity: Convexity
    witness: Rigid


@dataclass(frozen=True, eq=False)
class Contacts:
    """For each index of the KKT conditions, which of its limits the point is proved to touch.

    `firm` marks the pinned variables and the tight sides, which are the same at every minimiser.
    `lower` and `upper` mark variables on these bounds; a side that is active counts as `upper`.
    """

    firm: Mask
    lower: Mask
    upper: Mask


def contacts(program: Program, Z: Box, convexity: Convexity) -> Contacts:
    kkt, n, bounds = program.kkt, program.n, program.kkt.bounds
    W = Box.around(kkt.M @ Z.midpoint() + kkt.q, abs(kkt.M) @ Z.radius())
    is_x, strict = np.arange(kkt.n) < n, np.pad(convexity.strict, (0, kkt.n - n))
    pinned = strict | bounds.fixed | (W.lower > 0) | (W.upper < 0)
    tight, active = ~bounds.has_lower | (Z.lower > 0), W.lower.equals(0) & W.upper.equals(0)
    point = Z.lower.equals(Z.upper)
    lower, upper = point & bounds.at_or_below_lower(Z.upper), point & bounds.at_or_above_upper(Z.lower)
    return Contacts(np.where(is_x, pinned, tight), is_x & lower, np.where(is_x, upper, active))


def only_minimiser(
    program: Program, existence: Existence, convexity: Convexity, y: Vector | None = None
) -> OnlyMinimiser | None:
    """Prove that the constraints which hold at every minimiser leave no room for a second."""
    kkt, n = program.kkt, program.n
    if existence.problem is not kkt or convexity.P is not program.P or (y is not None and len(y) != kkt.n):
        return None
    proved = OnlyMinimiser(SEAL, existence, convexity, Rigid(SEAL, y))
    if y is None and convexity.strict.all():
        return proved
    at = contacts(program, existence.enclosure, convexity)
    held = at.firm
    if y is not None:
        pushes = Vector.joined([(kkt.M.transposed() @ y)[:n], y[n:]])
        if (~at.firm & ((pushes < 0) & ~at.lower | (pushes > 0) & ~at.upper)).any():
            return None
        held = held | ~pushes.equals(0)
    rows, loose = np.flatnonzero(held | (np.arange(kkt.n) < n)), np.flatnonzero(~held[:n])
    if not len(loose):
        return proved
    block = kkt.M.block(rows, loose).without_zeros()
    used = np.unique(block.positions()[0])
    if len(used) < len(loose):
        return None
    # A minor that is not 0 modulo a prime is not 0.
    numerators = block.block(used, np.arange(len(loose))).integers()[0]
    return proved if flint.nmod_mat(numerators, _PRIME).rank() == len(loose) else None
