"""The numbers of a claim, arranged in tables. An entry is computed only if it is shown."""

import numbers
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..base.errors import InputError
from .decimals import MAX_DIGITS, Shown, exactly, readable
from .facts import Facts

_WHOLE_UP_TO, _HEAD, _TAIL = 30, 10, 5
LISTED_UP_TO = 10


@dataclass(frozen=True)
class Layout:
    """`full` leaves nothing out, and `exact` writes a single point as its fraction, however long."""

    digits: int | None = None
    full: bool = False
    exact: bool = False

    def __post_init__(self) -> None:
        digits: Any = self.digits
        if digits is not None:
            if isinstance(digits, bool) or not (
                isinstance(digits, numbers.Integral) and 0 < int(digits) <= MAX_DIGITS
            ):
                raise InputError(f"digits must be a whole number from 1 to {MAX_DIGITS:,}")
            object.__setattr__(self, "digits", int(digits))

    def positions(self, length: int) -> Sequence[int | None]:
        """The entries to show. None stands for those left out."""
        if self.full or length <= _WHOLE_UP_TO:
            return range(length)
        return [*range(_HEAD), None, *range(length - _TAIL, length)]


@dataclass(frozen=True)
class Column:
    """The two ends of an enclosure. A `literal` column is never rounded, as a wider box would claim more."""

    symbol: str
    lower: Any
    upper: Any
    literal: bool = False

    def shown(self, i: int, layout: Layout) -> Shown:
        lower, upper = self.lower[i], self.upper[i]
        if self.literal:
            return Shown(exactly(lower).ends[0], exactly(upper).ends[0])
        return exactly(lower) if layout.exact and lower == upper else readable(lower, upper, layout.digits)


@dataclass(frozen=True)
class Row:
    """`index` counts from 1."""

    index: int
    label: str
    cells: list[Shown]
    remark: str


@dataclass(frozen=True)
class Table:
    title: str
    columns: list[Column]
    labels: Sequence[str] | None = None
    pattern: Sequence[str] = field(default=())

    def __len__(self) -> int:
        return len(self.columns[0].lower)

    def rows(self, layout: Layout) -> Iterator[Row | None]:
        for i in layout.positions(len(self)):
            if i is None:
                yield None
            else:
                cells = [column.shown(i, layout) for column in self.columns]
                label, remark = (words[i] if words else "" for words in (self.labels, self.pattern))
                yield Row(i + 1, label, cells, remark)

    @property
    def gap(self) -> str:
        return f"{len(self) - _HEAD - _TAIL:,} more"


def listed(facts: Facts) -> list[int]:
    """The length of each list in the claim."""
    return [len(facts.claim[key]) for key in ("solutions", "pieces", "extreme") if key in facts.claim]


def tables(facts: Facts, layout: Layout) -> Iterator[Table]:
    claim, labels = facts.claim, facts.labels

    def solution(lower: Any, upper: Any) -> list[Column]:
        w = facts.enclose_w(lower, upper) if facts.enclose_w else None
        return [Column("x", lower, upper), *([Column("w", w.lower, w.upper)] if w else [])]

    def numbered(key: str) -> Iterator[tuple[int, Any]]:
        return enumerate(claim.get(key, [])[: None if layout.full else LISTED_UP_TO], 1)

    if claim["status"] == "none_in_box":
        yield Table("", [Column("x", claim["box"].lower, claim["box"].upper, literal=True)], labels)
    elif "box" in claim:
        yield Table("", solution(claim["box"].lower, claim["box"].upper), labels)
    if "multipliers" in claim and len((y := claim["multipliers"]).lower):
        yield Table("Multipliers", [Column("y", y.lower, y.upper)])
    for k, x in numbered("solutions"):
        yield Table(f"Solution {k}", solution(x, x), labels)
    for k, piece in numbered("pieces"):
        yield Table(
            f"Piece {k}, with one of its points", solution(*[piece["sample"]] * 2), labels, piece["pattern"]
        )
    for k, (x, y) in numbered("extreme"):
        yield Table(f"Equilibrium {k}, row player", [Column("x", x, x)], labels and labels[: len(x)])
        yield Table(f"Equilibrium {k}, column player", [Column("y", y, y)], labels and labels[len(x) :])
