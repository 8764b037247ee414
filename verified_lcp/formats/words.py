"""A cursor over text whose words are separated by white space."""

import itertools
import re

import numpy as np

from ..errors import InputError
from ..exact import Floats, Indices, Vector
from ..exact.scalars import shown
from .numerals import Numerals, Place
from .source import position


def indices(words: list[str], place: Place, what: str, low: int, high: int) -> Indices:
    """Whole numbers from `low` to `high`."""
    digits = "".join(words)
    if digits.isascii() and digits.isdigit() and max(map(len, words)) <= 18:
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
    def __init__(self, text: str, numerals: Numerals) -> None:
        self.text, self.numerals = text, numerals
        self.words = text.split()
        self.taken = 0

    def offset(self, k: int) -> int:
        """Where word k starts. This is slow, and meant for messages."""
        match = next(itertools.islice(re.finditer(r"\S+", self.text), k, None), None)
        return match.start() if match else len(self.text.rstrip())

    def place(self, k: int) -> str:
        return position(self.text, self.offset(k))

    def take(self, count: int, what: str) -> tuple[list[str], Place]:
        start, left = self.taken, len(self.words) - self.taken
        if count > left:
            raise InputError(
                f"{self.place(len(self.words))}: the file ends within {what}, "
                f"after {left:,} of {count:,} numbers"
            )
        self.taken += count
        return self.words[start : self.taken], lambda k: self.place(start + k)

    def indices(self, count: int, what: str, low: int, high: int) -> Indices:
        return indices(*self.take(count, what), what, low, high)

    def whole(self, what: str, low: int, high: int) -> int:
        return int(self.indices(1, what, low, high)[0])

    def values(self, count: int, what: str) -> Vector | Floats:
        return self.numerals.values(*self.take(count, what))

    def vector(self, count: int, what: str) -> Vector:
        return self.numerals.vector(*self.take(count, what))
