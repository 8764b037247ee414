"""Trimming an enclosure for uncertain data: trees show that slabs at its faces hold no solution."""

from dataclasses import replace
from typing import cast

from . import decode
from .problems import Lcp, Nonlinear
from .refusal import Rejected, require, require_all
from .trees import check_tree
from .vectors import Bounds, Box, Vector

PLACE = "witness.trimming"
TRIM_ARGUMENTS = {"lower": "iet", "upper": "iet"}


def check_trimming(problem: Lcp | Nonlinear, enclosure: Box, value: object) -> Box:
    """Return a box that holds every solution that the enclosure holds."""
    uncertain = isinstance(problem, Lcp) and problem.uncertain
    require(uncertain, "trimming-uncertain", "trimming needs a linear problem with uncertain data")
    found = decode.fields(value, PLACE, ["box", "trims"])
    X = problem.bounds.clamp_ends(decode.box(found["box"], f"{PLACE}.box", problem.n))
    require_all(enclosure.inside(X), "trimming-start", PLACE + ".box[{}] does not hold the enclosure")
    for position, trim in enumerate(decode.items(found["trims"], f"{PLACE}.trims")):
        try:
            X = _trimmed(cast(Lcp, problem), X, trim)
        except Rejected as error:
            raise Rejected(error.check, f"trims[{position}]: {error.reason}") from None
    return X


def _trimmed(problem: Lcp, X: Box, trim: object) -> Box:
    n, bounds = problem.n, problem.bounds
    side, (index, number, tree) = decode.operation(trim, "the trim", TRIM_ARGUMENTS)
    i, end = decode.index(index, "the index", n), decode.number(number, "the new end")
    require(X.lower[i] <= end <= X.upper[i], "trim-inside", "the new end is outside the box")
    here, ends = [j == i for j in range(n)], Vector.filled(end, n)
    below, above = Box(X.lower, ends.where(here, X.upper)), Box(ends.where(here, X.lower), X.upper)
    slab, rest = (below, above) if side == "lower" else (above, below)
    # Only a true bound lets w be other than 0, so the slab's other faces have no cell 0 or 4.
    root = bytes(bounds.above_lower(slab.lower)), bytes(4 - below for below in bounds.below_upper(slab.upper))
    check_tree(
        replace(problem, bounds=Bounds(slab.lower, slab.upper, [True] * n, [True] * n)), tree, root=root
    )
    return rest
