"""Proposition 3 for x - C f(x), with C near the inverse of the free block. See proofs/preconditioned.md."""

from dataclasses import dataclass

import numpy as np

from ...arithmetic import Box, Indices, Mask, Matrix, Vector
from ...arithmetic.binary64 import InverseDefect, bound_product
from ..facts import Existence
from ..seal import SEAL, Witness
from .model import Model


@dataclass(frozen=True, eq=False)
class Preconditioned(Witness):
    rule = "preconditioned"
    centre: Vector
    radius: Vector
    free: Indices
    clamped: Indices
    matrix: Matrix
    bits: int | None


@dataclass(frozen=True)
class Step:
    """The image of a box, the indices at which a condition fails, and what is proved if there are none."""

    image: Box
    failed: Mask
    existence: Existence | None


class Preconditioner:
    """A matrix C for the indices `free` followed by `clamped`. All others stay on a bound."""

    def __init__(self, C: Matrix, free: Indices, clamped: Indices) -> None:
        self.C, self.free, self.clamped = C, free, clamped
        self.moving = np.concatenate([free, clamped])
        self._defect: tuple[Matrix, InverseDefect] | None = None
        size = len(self.moving)
        # NumPy would read -1 as the last index, which could then be both free and clamped.
        distinct = len(np.unique(self.moving)) == size and bool((self.moving >= 0).all())
        self._well_formed = distinct and C.shape == (size, size) and self._clamps_alone()

    def _clamps_alone(self) -> bool:
        """Whether each clamped column has a positive diagonal entry and no other."""
        if not len(self.clamped):
            return True
        columns = self.C.block(None, np.arange(len(self.free), len(self.moving)))
        positive = (self.C.diagonal[len(self.free) :] > 0).all()
        return bool(positive) and np.count_nonzero(columns.entries.numerators) == len(self.clamped)

    def _unclamped_image(self, model: Model) -> Box:
        K, n = self.moving, len(model.w)
        if not len(K):
            return Box(model.centre, model.centre)
        if self._defect is None or self._defect[0] is not model.J:
            self._defect = model.J, InverseDefect(self.C, model.J.block(K, K))
        spread = self._defect[1].bound(model.radius[K]) + bound_product(self.C, model.error[K])
        return Box.around(model.centre - (self.C @ model.w[K]).spread(K, n), spread.spread(K, n))

    def step(self, model: Model) -> Step:
        """Apply the rule to the model's box."""
        bounds, X, n = model.bounds, model.box, len(model.w)
        if not (self._well_formed and (self.moving < n).all() and model.is_proper()):
            return Step(X, np.ones(n, bool), None)
        f = model.range()
        unclamped = self._unclamped_image(model)
        image = bounds.clamp_box(unclamped)
        pinned = (
            bounds.fixed
            | bounds.at_or_below_lower(model.centre) & (f.lower > 0)
            | bounds.at_or_above_upper(model.centre) & (f.upper < 0)
        )
        holds = pinned & model.radius.equals(0)
        holds[self.free] = ((X.lower < unclamped.lower) & (unclamped.upper < X.upper))[self.free]
        holds[self.clamped] = ((X.lower <= image.lower) & (image.upper <= X.upper))[self.clamped]
        if not holds.all():
            return Step(image, ~holds, None)
        witness = Preconditioned(
            SEAL, model.centre, model.radius, self.free, self.clamped, self.C, model.bits
        )
        isolating = None if len(self.clamped) else (X, self.free)
        return Step(image, ~holds, Existence(SEAL, model.problem, image, witness, isolating))
