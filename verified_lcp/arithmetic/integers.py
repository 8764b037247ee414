"""Division of integers. Python's takes quadratic time, so long ones go to FLINT."""

import math
import numbers
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from flint import fmpz

LONG = 1 << 10_000


def lcm(a: int, b: int) -> int:
    """Of positive integers."""
    return math.lcm(a, b) if a < LONG or b < LONG else int(fmpz(a).lcm(fmpz(b)))


def common_divisor(positive: int, others: list[int]) -> int:
    if positive < LONG:
        return math.gcd(positive, *others)
    divisor = fmpz(positive)
    for other in others:
        if (divisor := divisor.gcd(fmpz(other))) == 1:
            break
    return int(divisor)


def quotient(a: int, positive: int) -> int:
    """Rounded down."""
    return a // positive if positive < LONG else int(fmpz(a) // fmpz(positive))


@dataclass(frozen=True)
class _LowestTerms:
    """Fraction takes over another Rational's terms without reducing them again."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def ratio(numerator: int, positive: int) -> Fraction:
    if positive < LONG:
        return Fraction(numerator, positive)
    divisor = common_divisor(positive, [numerator])
    terms: Any = _LowestTerms(quotient(numerator, divisor), quotient(positive, divisor))
    return Fraction(terms)
