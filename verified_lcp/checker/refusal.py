"""How the checker says no: named checks, and the limits on what it will attempt."""

from collections.abc import Iterable
from math import isqrt

MAX_FILE_BYTES = 2**31  # after unpacking
MAX_DIGITS = 400_000  # of one integer
MAX_INTEGER_BYTES = MAX_DIGITS * 3322 // 8000 + 1  # the same limit for packed integers
MAX_DIMENSION = 10_000_000
MAX_PRECISION = 1_000_000  # the `bits` of a nonlinear witness
MAX_NODES = 1_000_000
MAX_MAGNITUDE = 2_000_000  # nonlinear values other than 0 lie between 2^-this and 2^this
MAX_STORED_BITS = 2**34  # entries times bits, in one vector or matrix
OVERHEAD_BITS = 256  # what Python adds to each entry of a list, and once more in a dictionary
MAX_WORK = 2**38  # estimated word operations in one vector or matrix operation
MAX_METERED_WORK = 2**36  # the same for one nonlinear model or one elimination


class Rejected(Exception):
    """The certificate proves nothing. `check` names the condition that failed."""

    def __init__(self, check: str, reason: str) -> None:
        super().__init__(check, reason)
        self.check = check
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.reason} [{self.check}]"


def require(condition: bool, check: str, reason: str) -> None:
    """Reject the certificate unless `condition` holds."""
    if not condition:
        raise Rejected(check, reason)


def require_all(conditions: Iterable[bool], check: str, reason: str) -> None:
    """Require every condition. The position of the first that fails replaces {} in `reason`."""
    held = list(conditions)
    if not all(held):
        require(False, check, reason.replace("{}", str(held.index(False))))


def afford_storage(entries: int, bits: int) -> None:
    stored = entries * (bits + OVERHEAD_BITS)
    require(stored < MAX_STORED_BITS, "limit-storage", "the exact numbers would take too much memory")


def afford_work(work: int, limit: int = MAX_WORK) -> None:
    require(work <= limit, "limit-work", "the exact arithmetic would take too long")


def words(bits: int) -> int:
    return bits // 30 + 1


def multiplication_work(bits: int, other_bits: int) -> int:
    """Estimate the word operations in one product of integers of these lengths."""
    short, long = words(min(bits, other_bits)), words(max(bits, other_bits))
    return long * min(short, 16 * isqrt(short))


class Meter:
    """Adds up work that cannot be estimated beforehand, and refuses when there is too much."""

    def __init__(self) -> None:
        self.spent = 0

    def spend(self, work: int) -> None:
        self.spent += work
        afford_work(self.spent, MAX_METERED_WORK)
