"""How the command ends."""

from enum import IntEnum


class Exit(IntEnum):
    PROVED = 0
    REJECTED = 1
    BAD_INPUT = 2
    NO_SOLUTION = 3
    UNDECIDED = 4
    INTERRUPTED = 130
