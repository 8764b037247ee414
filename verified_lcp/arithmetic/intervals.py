"""Outward-rounded Arb and mpmath intervals behind one interface."""

import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from fractions import Fraction
from typing import Any, Protocol

import flint

from .scalars import power_of_two, to_fmpq

_PRECISION_LOCK = threading.RLock()


@contextmanager
def arb_precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision, which all threads share, and keep our other threads from changing it."""
    with _PRECISION_LOCK, flint.ctx.workprec(bits):
        yield


def dyadic(number: Any) -> Fraction:
    """The value of an arf, or of an arb with radius 0."""
    mantissa, exponent = number.man_exp()
    return int(mantissa) * power_of_two(int(exponent))


class Arithmetic(Protocol):
    """Intervals with + and *, whose results hold every true value. Use them inside `active`."""

    def active(self) -> AbstractContextManager[None]: ...
    def enclose(self, value: Fraction) -> Any: ...
    def lower(self, interval: Any) -> Fraction: ...
    def upper(self, interval: Any) -> Fraction: ...


class Arb:
    def __init__(self, bits: int) -> None:
        self.bits = bits

    def active(self) -> AbstractContextManager[None]:
        return arb_precision(self.bits)

    def enclose(self, value: Fraction) -> flint.arb:
        return flint.arb(to_fmpq(value))

    def lower(self, interval: flint.arb) -> Fraction:
        return dyadic(interval.lower())

    def upper(self, interval: flint.arb) -> Fraction:
        return dyadic(interval.upper())


class Mpmath:
    def __init__(self, bits: int) -> None:
        from mpmath.ctx_iv import MPIntervalContext

        self._context = MPIntervalContext()
        self._context.prec = bits

    def active(self) -> AbstractContextManager[None]:
        return nullcontext()

    def enclose(self, value: Fraction) -> Any:
        # From integers, as mpmath can misread long decimal text.
        return self._context.mpf(value.numerator) / self._context.mpf(value.denominator)

    def lower(self, interval: Any) -> Fraction:
        return _end(*interval._mpi_[0])

    def upper(self, interval: Any) -> Fraction:
        return _end(*interval._mpi_[1])


def _end(negative: int, mantissa: Any, exponent: Any, _length: int) -> Fraction:
    return int(-mantissa if negative else mantissa) * power_of_two(exponent)


ARITHMETICS: dict[str, Callable[[int], Arithmetic]] = {"arb": Arb, "mpmath": Mpmath}
