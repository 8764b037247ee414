"""Long integers as columns of short digits, so that NumPy and BLAS can work on them."""

from contextlib import suppress
from typing import Any

import numpy as np

from .vector import Floats, Indices, Integers


def to_limbs(integers: Integers, bits: int) -> Floats:
    """Row k holds the digits of weight 2^(k bits), each with the sign of its integer."""
    given: Any = integers
    with suppress(OverflowError):
        short = integers.astype(np.int64)
        given = short if short.min() > -(2**63) else given
    signs, rest = np.where(given < 0, -1, 1), np.abs(given)
    count, per_word = max(-(-int(rest.max()).bit_length() // bits), 1), 63 // bits
    limbs = np.empty((count, len(integers)))
    for first in range(0, count, per_word):
        is_last = first + per_word >= count
        word = (rest if is_last else rest & (2 ** (per_word * bits) - 1)).astype(np.int64)
        for k in range(first, min(first + per_word, count)):
            limbs[k] = ((word >> (k - first) * bits) & (2**bits - 1)) * signs
        rest = rest if is_last else rest >> per_word * bits
    return limbs


def from_limbs(limbs: Indices, bits: int) -> Integers:
    """The sum over k of limbs[k] 2^(k bits), for any limbs below 2^62 in size."""
    per_word, carry = 63 // bits, np.zeros(limbs.shape[1], np.int64)
    words = np.zeros((-(-len(limbs) // per_word), limbs.shape[1]), np.int64)
    for k, limb in enumerate(limbs):
        carry += limb
        words[k // per_word] |= (carry & (2**bits - 1)) << k % per_word * bits
        carry >>= bits
    # The leading words stay in int64 for as long as they fit, which spares passes over Python's integers.
    total: Any = carry
    for j in reversed(range(len(words))):
        width = min(per_word, len(limbs) - j * per_word) * bits
        if total.dtype != object and int(np.abs(total).max(initial=0)).bit_length() + width > 62:
            total = total.astype(object)
        total <<= width
        total += words[j].astype(total.dtype, copy=False)
    return np.asarray(total, object)
