"""Long integers as columns of short digits, so that NumPy and BLAS can work on them."""

import numpy as np

from .vector import Floats, Indices, Integers


def to_limbs(integers: Integers, bits: int) -> Floats:
    """Row k holds the digits of weight 2^(k bits), each with the sign of its integer."""
    signs, rest = np.where(integers < 0, -1, 1), np.abs(integers)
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
    total: Integers = carry.astype(object)
    for j in reversed(range(len(words))):
        total = (total << min(per_word, len(limbs) - j * per_word) * bits) + words[j].astype(object)
    return total
