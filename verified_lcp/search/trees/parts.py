"""Groups of variables that do not touch. Searching them together would multiply their costs."""

from typing import Any

import numpy as np
from scipy import sparse

from ...arithmetic import Indices
from ...problems.bounds import Bounds
from ...problems.lcp import Problem
from ...proof.rules.tree import Tree
from ..scaled import Scaled


def independent_parts(scaled: Scaled) -> list[Indices]:
    """The groups of variables, smallest first."""
    from scipy.sparse.csgraph import connected_components

    labels = connected_components(sparse.csr_array(scaled.M != 0), directed=False)[1]
    order = np.argsort(labels, kind="stable")
    return sorted(np.split(order, np.cumsum(np.bincount(labels))[:-1]), key=len)


def restricted(problem: Problem, part: Indices) -> Problem:
    whole = problem.bounds
    bounds = Bounds(whole.lower[part], whole.has_lower[part], whole.upper[part], whole.has_upper[part])
    return Problem(problem.M.block(part, part), problem.q[part], bounds)


def replayed(problem: Problem, part: Indices, steps: list[tuple[Any, ...]]) -> list[tuple[Any, ...]] | None:
    """The tree that the steps which refute one part give on the whole problem."""
    return Tree(problem).replay(
        (kind, int(part[first]), *rest) if kind == "split" else (kind, first.spread(part, problem.n))
        for kind, first, *rest in steps
    )
