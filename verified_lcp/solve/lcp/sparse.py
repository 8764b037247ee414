"""The rows of the table that go through a sparse basis. See docs/method.md.

Each imports its search when it runs, so that a small dense problem does not wait for them.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from ...arithmetic import Vector
from ...base import sizes
from ...kernels.scaled import Guess, Ray
from ...proof.facts import Existence
from ...proof.rules.point import Point, exact_point
from ...proof.rules.tree import Refutation, Tree
from ..goal import rounded
from .run import Run

if TYPE_CHECKING:
    from ...kernels.sparse.basis import Basis
    from ...kernels.sparse.lifting import Lifting


def suits(run: Run) -> bool:
    """Whether the problem may be monotone and singular, and pivoting would not settle it at once."""
    if run.uniqueness or run.n <= sizes.MAX_QUICK_PIVOTING_SIZE:
        return False
    return run.problem.M.is_sparse and run.system.may_be_monotone


def is_program(run: Run) -> bool:
    """Whether it is the KKT system of a program with constraints, whose blocks are mostly singular."""
    if run.n <= sizes.MAX_QUICK_PIVOTING_SIZE or run.uniqueness or not run.problem.M.diagonal.equals(0).any():
        return False
    return run.system.multipliers is not None


def from_guess(run: Run, guess: Guess, near: Vector | None = None, *, attempt: int = 0) -> Existence | None:
    from ...kernels.sparse.basis import Basis

    return from_basis(run, Basis.of(guess, run.scaled, near), attempt)


def from_basis(run: Run, basis: Basis, attempt: int = 0) -> Existence | None:
    from ...kernels.sparse.repair import solutions

    return _first_proof(run, solutions(run.system, basis, run.clock, attempt))


def _first_proof(run: Run, candidates: Iterator[Vector | Lifting]) -> Existence | None:
    from ...kernels.sparse.lifting import Stalled

    for found in candidates:
        proved = None
        if isinstance(found, Vector):
            proved = exact_point(Point.at(run.problem, found))
        elif run.goal.width != 0:
            with suppress(Stalled):
                proved = _by_basis_rule(run, found)
        if proved:
            if run.is_early:
                run.resume = partial(_first_proof, run, chain([found], candidates))
            return proved
    return None


def _by_basis_rule(run: Run, digits: Lifting) -> Existence | None:
    from ...kernels.sparse.degeneracy import combinations, off_the_bounds
    from ...kernels.sparse.directions import COUPLING_BITS, definite_block
    from ...proof.rules.basis import basic_solution

    run.clock.begin("a bound on the inverse of the basis")
    lifting = off_the_bounds(digits)
    if not lifting or (Y := combinations(lifting)) is None or (block := definite_block(lifting)) is None:
        return None
    x = lifting.x()
    bits, columns = run.goal.bits_for(x), run.system.columns
    size = int((x.exponents() - columns).max())
    for guard in 2 * COUPLING_BITS + 120, 1200:
        lifting.refine(bits + guard - size)
        centre = lifting.x(bits + guard - size)
        found = basic_solution(Point.at(run.problem, centre), block, Y if len(Y.values) else None)
        if found and run.goal.met_by((found := rounded(found, bits)).enclosure):
            return found
    return None


def refuted_along(run: Run, ray: Ray) -> Refutation | None:
    from ...kernels.sparse.elastic import rounded_rays

    tree = Tree(run.problem)
    is_closed = any(tree.close_by_combination(tree.root, y) for y in rounded_rays(run.system, ray))
    return tree.refutation() if is_closed else None


def refuted(run: Run, ray: Ray | None = None) -> Refutation | None:
    """A program's constraints are tried alone, and so are its dual's. A ray tells which come first."""
    from ...kernels.sparse.elastic import farkas_vectors

    multipliers, tree = run.system.multipliers, Tree(run.problem)
    if multipliers is not None and ray and not ray.direction[multipliers].any():
        multipliers = ~multipliers
    for among in [np.ones(run.n, bool)] if multipliers is None else [multipliers, ~multipliers]:
        run.clock.begin("a search for a Farkas vector")
        if any(tree.close_by_combination(tree.root, y) for y in farkas_vectors(run.system, among, run.clock)):
            return tree.refutation()
    return None
