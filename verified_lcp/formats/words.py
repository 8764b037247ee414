"""A cursor over text whose words are separated by white space."""

import re

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import Floats, Indices, Vector
from ..arithmetic.scalars import shown
from ..base.errors import InputError
from .numerals import Numerals, Place
from .source import position


def indices(words: list[str], place: Place, what: str, low: int, high: int) -> Indices:
    """Whole numbers from `low` to `high`."""
    digits = "".join(words)
    if digits.isascii() and digits.isdigit() and all(words) and max(map(len, words)) <= 18:
        values = np.fromiter(map(int, words), np.int64, len(words))
    else:
        values = np.array(
            [int(word) if re.fullmatch("[0-9]{1,18}", word) else -1 for word in words], np.int64
        )
    if (wrong := (values < low) | (values > high)).any():
        k = int(wrong.argmax())
        allowed = low if low == high else f"a whole number from {low} to {high:,}"
        raise InputError(f"{place(k)}: {what} must be {allowed}, not {shown(words[k])}")
    return values


class Words:
    """Only the words' offsets are kept: millions of strings would take ten times the memory."""

    def __init__(self, text: str, numerals: Numerals) -> None:
        self.text = text if text.isascii() else re.sub(r"[^\S\n]", " ", text)
        self.numerals, self.taken = numerals, 0
        # No control character but white space gets past decoding.
        solid = self._codes() > ord(" ")
        solid[1:] &= ~solid[:-1]
        self._starts = np.flatnonzero(solid)

    def _codes(self) -> NDArray[np.uint8]:
        return np.frombuffer(self.text.encode("ascii", "replace"), np.uint8)

    def line_lengths(self) -> Indices:
        """The number of words on each line."""
        before = np.searchsorted(self._starts, np.flatnonzero(self._codes() == ord("\n")))
        return np.diff(before, prepend=0, append=len(self._starts))

    def remain(self) -> int:
        return len(self._starts) - self.taken

    def offset(self, k: int) -> int:
        """Where word k starts, or where the last one ends."""
        return int(self._starts[k]) if k < len(self._starts) else len(self.text.rstrip())

    def place(self, k: int) -> str:
        return position(self.text, self.offset(k))

    def expect(self, count: int, what: str) -> None:
        if count > (left := self.remain()):
            raise InputError(
                f"{self.place(len(self._starts))}: the file ends within {what}, "
                f"after {left:,} of {count:,} numbers"
            )

    def take(self, count: int, what: str) -> tuple[list[str], Place]:
        self.expect(count, what)
        start, self.taken = self.taken, self.taken + count
        return self.text[self.offset(start) : self.offset(self.taken)].split(), lambda k: self.place(
            start + k
        )

    def indices(self, count: int, what: str, low: int, high: int) -> Indices:
        return indices(*self.take(count, what), what, low, high)

    def whole(self, what: str, low: int, high: int) -> int:
        return int(self.indices(1, what, low, high)[0])

    def values(self, count: int, what: str) -> Vector | Floats:
        return self.numerals.values(*self.take(count, what))

    def vector(self, count: int, what: str) -> Vector:
        return self.numerals.vector(*self.take(count, what))
