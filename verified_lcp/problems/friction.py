"""Bounds that scale with a normal force: which of them have a meaning."""

from typing import Any

import numpy as np

from ..arithmetic import Indices
from ..base.errors import InputError
from .bounds import Bounds
from .convert import Reader, flattened


def read_friction_index(given: Any, limits: Bounds) -> Indices | None:
    """None if no variable has friction. Messages count from 0, as the indices do."""
    n, items = len(limits.lower), flattened(given, "friction_index")
    if any(isinstance(item, bool | np.bool_) for item in items):
        raise InputError("friction_index must hold indices, not booleans")
    values = Reader().exact_vector(items, "friction_index", n)
    if (wrong := ~values.equals(values.rounded_down(0)) | (values < -1) | (values >= n)).any():
        raise InputError(
            f"friction_index[{wrong.argmax()}] must be -1 for no friction, or an index from 0 to {n - 1}"
        )
    index = (values.numerators // values.denominator).astype(np.int64)
    faults = {
        "a variable cannot be its own normal force": index == np.arange(n),
        "x[{j}] is itself a friction force, not a normal force": index[index] >= 0,
        "x[{j}] may be negative, and the bounds of x[{i}] would then cross; give it a lower bound of 0": (
            ~limits.has_lower | (limits.lower < 0)
        )[index],
        "lower[{i}] and upper[{i}] must be finite, as infinity times a force of 0 has no value; "
        "for friction that never slips, use the index -1": ~(limits.has_lower & limits.has_upper),
    }
    for reason, where in faults.items():
        for i in np.flatnonzero(where & (index >= 0))[:1]:
            raise InputError(f"friction_index[{i}] is {index[i]}, but {reason.format(i=i, j=index[i])}")
    return index if (index >= 0).any() else None
