"""Small files that ask for a great deal. Were a limit applied too late, its test would not end."""

import gzip
from typing import NoReturn

from tests.checker import build as b
from tests.checker.faults.fault import Fault
from tests.checker.valid import VALID

LONGEST = "9" * 300_000
MANY = 15_000
EMPTY = b.compressed([0] * (MANY + 1), [], [])
ZEROS = b.integers([0] * MANY, 1)


def exhausted(*arguments: object) -> NoReturn:
    raise MemoryError


def after_x(*nodes: list[object], bits: int = 53) -> b.Json:
    problem = b.nonlinear([["x", 0], *nodes])
    return b.exists(problem, [3], b.preconditioned([3], [1], [0], [], [[1]], bits=bits))


def arrow_factor() -> b.Json:
    """One full row in F makes F'F dense."""
    ones = b.integers([1] * MANY, 1)
    factor = b.compressed([0] + [MANY] * MANY, list(range(MANY)), ones)
    uniqueness = b.monotone(ones, ones, 1, factor)
    return b.exists(b.lcp(EMPTY, ZEROS), [0] * MANY, b.near(ZEROS, 0), uniqueness)


def arrow_product() -> b.Json:
    """One full column in C and one full row in M make C M dense."""
    ones, everything = b.integers([1] * MANY, 1), list(range(MANY))
    M = b.compressed([0] + [MANY] * MANY, everything, ones)
    C = b.compressed([*everything, MANY], [0] * MANY, ones)
    return b.exists(b.lcp(M, ZEROS), [0] * MANY, b.preconditioned(ones, ones, everything, [], C))


FAULTS = [
    Fault("limit-file", gzip.compress(b" " * 1001), patches={"document.MAX_FILE_BYTES": 1000}),
    Fault("limit-memory", b"{}", patches={"document._object": exhausted}),
    Fault("limit-memory", VALID["point"], patches={"verdict.check_claim": exhausted}),
    Fault("limit-nesting", b"[" * 1_000_000),
    Fault("limit-json-integer", b"9" * 1_000_000),
    Fault("limit-budget", after_x(["exp", 0], ["exp", 1], ["exp", 2])),
    Fault("limit-budget", after_x(["constant", "-1" + "0" * 30], ["exp", 1])),
    Fault("limit-budget", b.no_solution(b.lcp(EMPTY, ZEROS, LONGEST))),
    Fault("limit-budget", b.no_solution(b.lcp(EMPTY, ["1"] * MANY + ["1/" + LONGEST]))),
    Fault("limit-budget", arrow_factor()),
    Fault("limit-budget", after_x(["exp", 0], bits=1_000_000)),
    Fault("limit-budget", after_x(["log", 0], bits=1_000_000)),
    Fault("limit-budget", after_x(["pow", 0, "1" + "0" * 30])),
    Fault("limit-budget", after_x(["constant", "1/2"], ["pow", 1, "3000000000"])),
    Fault("limit-budget", arrow_product()),
]
