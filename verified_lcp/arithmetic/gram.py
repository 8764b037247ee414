"""F'F in doubles for a sparse F. Each entry is a plain sum of products, in some order."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..base.lazy import sparse
from . import Indices
from .blas import product

# The long rows of a Cholesky factor cause most of the work, and come in runs with the same columns.
_LONG_ROW = 128
_BATCH = 1 << 24


def sparse_gram(F: Any) -> Any:
    is_long = np.diff(F.indptr) >= _LONG_ROW
    short, n = F[~is_long], F.shape[1]
    total, batch, pending = short.T.tocsr() @ short, [], 0
    for rows, columns in _panels(F, np.flatnonzero(is_long)):
        panel = F[rows][:, columns].toarray()
        batch.append((columns, product(panel.T, panel)))
        if (pending := pending + len(columns) ** 2) > _BATCH:
            total, batch, pending = total + _assembled(batch, n), [], 0
    return total + _assembled(batch, n) if batch else total


def _panels(F: Any, rows: Indices) -> Iterator[tuple[list[int], Indices]]:
    """Split the rows into runs, each with the columns that it uses."""
    run: list[int] = []
    used, count, longest = np.zeros(F.shape[1], bool), 0, 0
    for row in rows.tolist():
        columns = F.indices[F.indptr[row] : F.indptr[row + 1]]
        count, longest = count + int((~used[columns]).sum()), max(longest, len(columns))
        if 4 * count > 5 * longest:
            yield run, np.flatnonzero(used)
            run, used[:], count, longest = [], False, len(columns), len(columns)
        run.append(row)
        used[columns] = True
    if run:
        yield run, np.flatnonzero(used)


def _assembled(blocks: list[tuple[Indices, Any]], n: int) -> Any:
    """The sum of square blocks, each placed at its indices."""
    rows = np.concatenate([indices for indices, _ in blocks])
    lengths = np.concatenate([np.full(len(indices), len(indices)) for indices, _ in blocks])
    columns = np.concatenate([np.tile(indices.astype(np.int32), len(indices)) for indices, _ in blocks])
    values = np.concatenate([block.ravel() for _, block in blocks])
    starts = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    stacked = sparse.csr_array((values, columns, starts), (len(rows), n))
    placing = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (n, len(rows)))
    return placing @ stacked
