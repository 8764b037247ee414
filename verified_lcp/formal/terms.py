"""The values in a certificate, as terms of Lean."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from ..checker.exact.matrices import Matrix
from ..checker.exact.vectors import Bounds, Vector
from ..checker.reading import decode
from ..checker.reading.formulas import Node, Parameter

NEW_LINE = "\n    "
INFINITE = ("-inf", "inf")
_NUMBER = re.compile(r"-?[0-9]+(/[0-9]+)?")


def _integer(value: int) -> str:
    # Python refuses to write very long integers in decimal.
    return hex(value) if value.bit_length() > 2000 else str(value)


def exact(value: Fraction) -> str:
    numerator = _integer(value.numerator)
    return numerator if value.denominator == 1 else f"{numerator}/{_integer(value.denominator)}"


def number(value: object) -> str:
    return f"({exact(decode.number(value, ''))})"


def end(value: object) -> str:
    return "none" if value in INFINITE else f"(some {number(value)})"


def boolean(value: bool) -> str:
    return "true" if value else "false"


def text(value: str) -> str:
    """Only letters, digits and _ stay as they are, so a user's text cannot become code."""
    return '"' + re.sub(r"\W", lambda found: f"%{ord(found[0]):x};", value, flags=re.ASCII) + '"'


def listed(items: Iterable[object], separator: str = " ") -> str:
    return "[" + f",{separator}".join(map(str, items)) + "]"


def table(items: Iterable[str], separator: str = " ") -> str:
    return f"(.ofList {listed(items, separator)})"


def structure(fields: Mapping[str, object]) -> str:
    return "{" + "".join(f"{NEW_LINE}{key} := {value}" for key, value in fields.items()) + " }"


def entries(values: Vector) -> list[str]:
    return [exact(values[i]) for i in range(len(values))]


def vector(values: Vector) -> str:
    return table(entries(values))


def matrix(found: Matrix) -> str:
    rows = (
        listed(f"({j}, {exact(Fraction(p, found.denominator))})" for j, p in sorted(row.items()) if p)
        for row in found.rows()
    )
    return table(rows, NEW_LINE + "  ")


def bounds(both: Bounds, keys: tuple[str, str] = ("lower", "upper")) -> dict[str, str]:
    sides = zip(keys, (both.lower, both.upper), (both.has_lower, both.has_upper), strict=True)
    return {
        key: table(f"some ({a})" if finite else "none" for a, finite in zip(entries(ends), has, strict=True))
        for key, ends, has in sides
    }


def box(value: object, n: int) -> str:
    found = decode.box(value, "", n)
    ends = zip(entries(found.lower), entries(found.upper), strict=True)
    return table((f"⟨{lo}, {hi}⟩" for lo, hi in ends), NEW_LINE)


def node(found: Node, parameters: list[Parameter]) -> str:
    if found.parameter:
        return f".parameter {parameters.index(found.parameter)}"
    has_number = found.operation in ("constant", "pow")
    arguments = [*map(str, found.positions), *([f"({exact(found.number)})"] if has_number else [])]
    return " ".join([f".{found.operation}", *arguments])


def json(value: Any) -> str:
    """A witness, for Lean's own reader. Its numbers are unpacked, as the kernel cannot read digits."""
    if isinstance(value, Fraction):
        return f".fraction ({_integer(value.numerator)}) {_integer(value.denominator)}"
    if isinstance(value, str):
        return json(decode.number(value, "")) if _NUMBER.fullmatch(value) else f".text {text(value)}"
    if isinstance(value, bool):
        return f".bool {boolean(value)}"
    if isinstance(value, int):
        return f".integer ({value})"
    if isinstance(value, list):
        is_nested = any(isinstance(item, list | dict) for item in value)
        return f".list #{listed(map(json, value), NEW_LINE if is_nested else ' ')}"
    if isinstance(value.get("int32"), str):
        return json(decode.indices(value, "", 2**31))
    if isinstance(value.get("binary64", value.get("integers")), str):
        numbers = decode.vector(value, "")
        return json([numbers[i] for i in range(len(numbers))])
    return f".object {listed((f'({text(key)}, {json(part)})' for key, part in value.items()), NEW_LINE)}"
