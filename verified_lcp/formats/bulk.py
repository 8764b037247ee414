"""The quick way through millions of plainly written decimals. Anything unusual is left to the caller."""

import re
from collections.abc import Sequence

import numpy as np

from ..arithmetic import Floats, Indices
from ..arithmetic.vector import Integers, objects

_CHUNK = 2**15
_PLAIN = re.compile(
    rb"(?:[+-]?+(?:[0-9]{1,250}+(?:\.[0-9]{0,250}+)?+|\.[0-9]{1,250}+)(?:[eEdD][+-]?+[0-9]{1,4}+)?+ )*+"
)
_MARK_AS_SPACE = bytes.maketrans(b"eEdD", b"    ")
_MARK_AS_E = bytes.maketrans(b"dD", b"ee")


def _texts(words: Sequence[str]) -> list[bytes] | None:
    """The words in runs, each word followed by a space; None unless all are plain decimals."""
    texts = []
    for start in range(0, len(words), _CHUNK):
        chunk = words[start : start + _CHUNK]
        text = (" ".join(chunk) + " ").encode("ascii", "replace")
        if text.count(b" ") != len(chunk) or not _PLAIN.fullmatch(text):
            return None
        texts.append(text)
    return texts or None


def doubles(words: Sequence[str]) -> Floats | None:
    """The nearest doubles, if all are finite."""
    if (texts := _texts(words)) is None:
        return None
    values = np.concatenate(
        [np.fromiter(map(float, text.translate(_MARK_AS_E).split()), np.float64) for text in texts]
    )
    return values if np.isfinite(values).all() else None


def _split(text: bytes) -> tuple[Integers, Indices, bool]:
    codes = np.frombuffer(text, np.uint8)
    ends, points, marks = map(np.flatnonzero, (codes == ord(" "), codes == ord("."), codes > ord("9")))
    pointed, marked = np.searchsorted(ends, points), np.searchsorted(ends, marks)
    ends[marked] = marks
    exponents = np.zeros(len(ends), np.int64)
    exponents[pointed] = points + 1 - ends[pointed]
    decimal = bool(len(marks) or exponents.any())
    # Each written exponent becomes an integer of its own, just after its digits.
    integers = objects(map(int, text.translate(_MARK_AS_SPACE, b".").split()))
    written = marked + np.arange(1, len(marked) + 1)
    exponents[marked] += integers[written].astype(np.int64)
    digits = np.delete(integers, written)
    return digits, np.where(digits == 0, 0, exponents), decimal


def decimals(words: Sequence[str]) -> tuple[Integers, Indices, bool] | None:
    """Digits and powers of ten, and whether any word has decimals or an exponent."""
    if (texts := _texts(words)) is None:
        return None
    digits, exponents, decimal = zip(*map(_split, texts), strict=True)
    return np.concatenate(digits), np.concatenate(exponents), any(decimal)
