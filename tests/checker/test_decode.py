"""Every encoding means its exact value, and the fingerprint depends on the values alone."""

import hashlib
from fractions import Fraction

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from tests.checker import build as b
from tests.checker.valid import CAPPED, PAIR, SQUARE, TIED
from verified_lcp.checker import decode, fingerprint


def values(encoded: object) -> list[Fraction]:
    vector = decode.vector(encoded, "")
    assert vector.denominator > 0
    return [vector[i] for i in range(len(vector))]


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), max_size=6))
@example([5e-324, -0.0, -2.2250738585072014e-308, -2.225073858507201e-308, 1.7976931348623157e308])
@example([2.0**100, 0.0])
def test_doubles(floats: list[float]) -> None:
    assert values(b.doubles(*floats)) == list(map(Fraction, floats))


@pytest.mark.parametrize("size", [1, 3, 8, 20])
def test_packed_integers(size: int) -> None:
    numerators = [0, -1, 1, -(2 ** (8 * size - 1)), 2 ** (8 * size - 1) - 1]
    assert values(b.integers(numerators, size, 6)) == [Fraction(p, 6) for p in numerators]


@given(st.lists(st.fractions() | st.integers(), max_size=6))
def test_lists_of_numbers(numbers: list[Fraction | int]) -> None:
    assert values(b.text(numbers)) == numbers


@pytest.mark.parametrize("digits", [640, 641, 4301, 20_001])
def test_numbers_longer_than_the_interpreter_reads(digits: int) -> None:
    assert values(["-1" + "0" * (digits - 2) + "7"]) == [-(10 ** (digits - 1)) - 7]


def test_the_fingerprint_is_that_of_the_specification() -> None:
    problem = b.lcp([["1/2", 0], [-3, 8]], [1, "-1/3"], ["-inf", 2], "inf")
    matrix = ["0x2 0x0 0x1 0x3", "0x0 0x0 0x1", "0x2 0x1 -0x6 0x10"]
    data = ["lcp", *matrix, "0x3 0x3 -0x1", "constant 0x1 0x0", "0x1 0x0 0x0"]
    bounds = ["0x0 0x1", "0x1 0x0 0x2", "0x0 0x0", "0x1 0x0 0x0"]
    assert fingerprint(problem) == hashlib.sha256("\n".join([*data, *bounds, ""]).encode()).hexdigest()


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ({}, {"name": "pair", "labels": ["a", "b"], "source": "binary"}),
        ({}, {"q": b.doubles(-5, -6), "lower": ["0", "-0/7"]}),
        ({}, {"M": [b.integers([4, 2], 1, 2), ["3/3", "2"]]}),
        ({}, {"M_radius": [["0", "0"], ["0", "0"]], "q_radius": ["0", "0"]}),
        ({"M_radius": {"constant": "1/2"}}, {"M_radius": [b.doubles(0.5, 0.5)] * 2}),
        ({"M": [["0", "1"], ["0", "0"]]}, {"M": b.compressed([0, 1, 2], [1, 0], [1, 0])}),
    ],
)
def test_the_fingerprint_ignores_the_encoding(first: b.Json, second: b.Json) -> None:
    assert fingerprint(PAIR | first) == fingerprint(PAIR | second)


def test_the_fingerprint_sees_every_part() -> None:
    one, zero = {"constant": "1"}, {"constant": "0"}
    changes: list[tuple[b.Json, list[tuple[str, object]]]] = [
        (PAIR, [("M.0.1", "0"), ("M.1.0", "0"), ("q.0", "5"), ("q_radius", ["0", "1"]), ("upper", zero)]),
        (PAIR, [("M_radius", one), ("M_radius", [["1", "0"], ["0", "1"]]), ("M_radius", [["1", "2"]] * 2)]),
        (PAIR, [("lower", one), ("lower.constant", "-inf"), ("upper", one)]),
        (SQUARE, [("nodes.1.2", "3"), ("nodes.3.0", "add"), ("nodes.3.1", 0), ("outputs.0", 1)]),
        (SQUARE, [("lower", zero), ("nodes.2.1", "1/2")]),
        (CAPPED, [("P.0.0", "2"), ("c.0", "2"), ("A.0.0", "2"), ("lower", one)]),
        (TIED, [("A.0.0", "1"), ("B.0.0", "1")]),
    ]
    problems = [PAIR, SQUARE, CAPPED, TIED]
    problems += [b.edited(problem, *edit) for problem, edits in changes for edit in edits]
    assert len(set(map(fingerprint, problems))) == len(problems)
