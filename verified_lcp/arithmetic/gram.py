"""F'F in doubles for a sparse F, a strip at a time. Each entry is a plain sum of products, in some order.

The long rows of a Cholesky factor cause most of the work, and come in runs with nearly the same columns.
Each run is multiplied as a dense panel. The product waits in a dense front, which is added to later ones,
until no later run uses one of its columns. Only then is that row of F'F stored, and only for one strip.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from ..base.lazy import sparse
from . import Floats, Indices
from .blas import product

_LONG_ROW = 96
_BATCH = 1 << 19

Run = tuple[list[int], Indices]


class SparseGram:
    """Row i of F'F is given at least in the columns j with rank[j] >= rank[i], which covers each pair."""

    def __init__(self, F: Any) -> None:
        self._F, n = F, F.shape[1]
        self._is_long = np.diff(F.indptr) >= _LONG_ROW
        self._runs = _depth_first(list(_runs(F, np.flatnonzero(self._is_long))), n)
        self._last_run = _last_uses(self._runs, n)
        self._order = np.argsort(self._last_run, kind="stable")
        self.rank = np.argsort(self._order)

    def strips(self) -> Iterator[tuple[Indices, Any]]:
        """Rows of F'F, with their indices. Each comes once."""
        short = self._F[~self._is_long]
        transposed, untouched = short.T.tocsr(), np.flatnonzero(self._last_run < 0)
        for first in range(0, len(untouched), step := _BATCH // 64 + 1):
            rows = untouched[first : first + step]
            yield rows, transposed[rows] @ short
        batch, size = [], 0
        for finished in self._finished_rows():
            batch.append(finished)
            if (size := size + finished[2].size) > _BATCH:
                rows, strip = _stacked(batch, short.shape[1])
                yield rows, strip + transposed[rows] @ short
                batch, size = [], 0
        if batch:
            rows, strip = _stacked(batch, short.shape[1])
            yield rows, strip + transposed[rows] @ short

    def _finished_rows(self) -> Iterator[tuple[Indices, Indices, Floats]]:
        """The rows, columns and entries of blocks of the long rows' share of F'F."""
        F, place = self._F, np.zeros(len(self.rank), np.int64)
        waiting: dict[int, list[tuple[Indices, Floats]]] = defaultdict(list)
        for k, (rows, own) in enumerate(self._runs):
            earlier = waiting.pop(k, [])
            columns = self._order[np.unique(self.rank[np.concatenate([own, *(c for c, _ in earlier)])])]
            place[columns] = np.arange(len(columns))
            panel = np.zeros((len(rows), len(columns)))
            for target, row in zip(panel, rows, strict=True):
                stored = slice(F.indptr[row], F.indptr[row + 1])
                target[place[F.indices[stored]]] = F.data[stored]
            front = np.ascontiguousarray(product(panel.T, panel))
            while earlier:
                indices, block = earlier.pop()
                _add(front, place[indices], block)
            done = int(np.count_nonzero(self._last_run[columns] == k))
            if done:
                yield columns[:done], columns, front[:done].copy()
            if done < len(columns):
                waiting[int(self._last_run[columns[done]])].append(
                    (columns[done:], front[done:, done:].copy())
                )


def _add(front: Floats, places: Indices, block: Floats) -> None:
    """Add a block at rising places, at least on and above the diagonal. The places come in a few ranges."""
    cuts = [0, *(np.flatnonzero(np.diff(places) > 1) + 1).tolist(), len(places)]
    for first, stop in pairwise(cuts):
        front[places[:stop], places[first] : places[stop - 1] + 1] += block[:stop, first:stop]


def _runs(F: Any, rows: Indices) -> Iterator[Run]:
    """Split the rows into runs, each with the columns that it uses."""
    run: list[int] = []
    parts: list[Indices] = []
    used, count, longest = np.zeros(F.shape[1], bool), 0, 0
    for row in rows.tolist():
        columns = F.indices[F.indptr[row] : F.indptr[row + 1]]
        fresh, longest = columns[~used[columns]], max(longest, len(columns))
        if 4 * (count + len(fresh)) > 5 * longest:
            yield run, (union := np.concatenate(parts))
            run, parts, used[union], fresh, count, longest = [], [], False, columns, 0, len(columns)
        run.append(row)
        parts.append(fresh)
        used[fresh], count = True, count + len(fresh)
    if run:
        yield run, np.concatenate(parts)


def _last_uses(runs: list[Run], n: int) -> Indices:
    last = np.full(n, -1)
    for k, (_, columns) in enumerate(runs):
        last[columns] = k
    return last


def _depth_first(runs: list[Run], n: int) -> list[Run]:
    """The runs in an order that leaves few fronts waiting: each comes soon before the one that it feeds."""
    last, root = _last_uses(runs, n), len(runs)
    children: dict[int, list[int]] = defaultdict(list)
    for k, (_, columns) in enumerate(runs):
        children[int(last[columns].min(initial=root, where=last[columns] > k))].append(k)
    backwards, stack = [], children[root]
    while stack:
        backwards.append(runs[k := stack.pop()])
        stack += children[k]
    return backwards[::-1]


def _stacked(blocks: list[tuple[Indices, Indices, Floats]], n: int) -> tuple[Indices, Any]:
    lengths = np.concatenate([np.full(len(rows), len(columns)) for rows, columns, _ in blocks])
    places = np.concatenate([np.tile(columns, len(rows)) for rows, columns, _ in blocks])
    values, starts = (
        np.concatenate([block.ravel() for _, _, block in blocks]),
        np.append(0, np.cumsum(lengths)),
    )
    strip = sparse.csr_array((values, places, starts), (len(lengths), n))
    return np.concatenate([rows for rows, _, _ in blocks]), strip
