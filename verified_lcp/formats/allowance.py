"""How much work a problem's files may ask for, given their size on disk.

A few bytes can declare, or unpack to, millions of entries. Each measure therefore has a part that is free,
and a part for each byte stored.
"""

from typing import Literal, TypeAlias

from ..base.errors import InputError

Measure: TypeAlias = Literal["rows", "cells", "lines", "entries", "bytes", "bytes of XML", "bits of digits"]

# Deflate packs at most 1032 bytes into one, so any packed array of doubles passes as entries and as bytes.
_RATES: dict[Measure, tuple[int, int]] = {
    "rows": (50_000, 8),
    "cells": (2**21, 32),
    "lines": (50_000, 2),
    "entries": (2**21, 130),
    "bytes": (2**23, 1040),
    "bytes of XML": (2**20, 30),
    "bits of digits": (2**23, 2**13),
}


class Allowance:
    def __init__(self, stored: int = 0) -> None:
        self.stored = stored

    def most(self, measure: Measure) -> int:
        free, rate = _RATES[measure]
        return free + rate * self.stored

    def admit(self, count: float, measure: Measure) -> None:
        if count > self.most(measure):
            raise InputError(
                f"{self.stored:,} bytes may not stand for more than {self.most(measure):,} {measure}; "
                "if the data are sound, store them in full, without compression (see docs/limits.md)"
            )
