"""Numbers and counts for the accepted claim."""

from fractions import Fraction
from math import ceil, floor


def decimal_bound(value: Fraction, *, up: bool, digits: int = 3) -> str:
    """Write a decimal that is at least the value if `up` is true, and otherwise at most the value."""
    if value == 0:
        return "0"
    magnitude = value.numerator.bit_length() - value.denominator.bit_length()
    exponent = magnitude * 30_102_999_566 // 10**11 - digits - 2  # leaves a few digits too many
    numerator = value.numerator * 10 ** max(-exponent, 0)
    denominator = value.denominator * 10 ** max(exponent, 0)
    significand = -(-numerator // denominator) if up else numerator // denominator
    while abs(significand) >= 10**digits:
        significand, exponent = (ceil if up else floor)(Fraction(significand, 10)), exponent + 1
    text = str(abs(significand))
    exponent += len(text) - 1
    mantissa = f"{text[0]}.{text[1:]}".rstrip("0").rstrip(".")
    return ("-" if value < 0 else "") + mantissa + (f"e{exponent}" if exponent else "")


def counted(count: int, singular: str, plural: str) -> str:
    return f"{count} {singular if count == 1 else plural}"
