"""Claims for every value of one parameter: the pieces, the breakpoints, each quantity's range and trend."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from .. import values
from ..decimals import Shown, exactly, in_notation, inward, is_short, merited_digits, outward
from ..quantities import Quantities
from ..tables import Cell, Column, Name, Record, Sheet, Table, gap, sheet_of
from ..wording import joined
from .lcp import Lcp
from .nonlinear import Nonlinear

_TRENDS = {"increasing": "strictly increasing", "decreasing": "strictly decreasing"}
_CHANGES = {
    ("lower", "between"): "leaves its lower bound",
    ("upper", "between"): "leaves its upper bound",
    ("between", "lower"): "reaches its lower bound",
    ("between", "upper"): "reaches its upper bound",
    ("lower", "upper"): "goes from its lower to its upper bound",
    ("upper", "lower"): "goes from its upper to its lower bound",
}
_RANGES_IN_SENTENCE = 3
_DIGITS_OF_T = 9


class Stretch(NamedTuple):
    """Pieces in a row that have one status. An end that `is_open` is left out."""

    lo: Fraction
    hi: Fraction
    status: str
    is_open: tuple[bool, bool]


class Change(NamedTuple):
    """At the breakpoint with this `number`. A `position` from n on is that of a kink."""

    number: int
    lo: Fraction
    hi: Fraction
    position: int
    before: str
    after: str


class PathQuantities(Quantities):
    heading = "range"

    def trend(self, name: str) -> str:
        word = self.facts.claim.get("trends", {}).get(name)
        return str(_TRENDS.get(word, word or ""))

    def title(self) -> str:
        return f"Quantities, over every $x({self.parameters.only})$"

    def cells(self, k: int) -> dict[str, Cell]:
        return {"trend": self.trend(self.names[k]) or "none proved"}

    def claims(self, *, is_enclosed: bool) -> Iterator[str]:
        t = self.parameters.only
        if self.shown:
            yield f"At every $x({t})$, each quantity is in the range that the table gives."
        if signs := self.signs(self.values, {}):
            yield f"At every $x({t})$, {signs}."
        if trends := self.clauses({k: self.trend(self.names[k]) for k in self.shown}):
            yield f"Along $x({t})$, as ${t}$ rises, {trends}."


class Path(Lcp):
    quantities_type = PathQuantities
    quantities: PathQuantities

    @property
    def t(self) -> str:
        return self.parameters.only

    @cached_property
    def stretches(self) -> list[Stretch]:
        found: list[Stretch] = []
        for piece in self.claim["pieces"]:
            (lo, hi), status = map(values.number, piece["range"]), piece["status"]
            if found and found[-1].status == status == "exists":
                lo = found.pop().lo
            found.append(Stretch(lo, hi, status, (piece["open"][0], piece["open"][1])))
        # An undecided piece gives up each end that its neighbour claims.
        is_open = [True, *(end for stretch in found for end in stretch.is_open), True]
        for k, each in enumerate(found):
            if each.status == "undecided":
                found[k] = each._replace(is_open=(not is_open[2 * k], not is_open[2 * k + 3]))
        return found

    @cached_property
    def _digits(self) -> int:
        """The same for all, so that neighbours show the same end."""
        needed = (merited_digits(each.lo, each.hi) + 2 for each in self.stretches if each.lo < each.hi)
        return max([self.layout.digits or _DIGITS_OF_T, *needed])

    def _shown(self, stretch: Stretch) -> Shown:
        """Rounding must not add a value to a claim."""
        if self._is_whole:
            return inward(stretch.lo, stretch.hi)
        ends = inward(stretch.lo, stretch.hi, self._digits, outside=stretch.status == "undecided")
        return replace(ends, is_open=stretch.is_open)

    def having(self, status: str) -> list[Stretch]:
        return [stretch for stretch in self.stretches if stretch.status == status]

    @property
    def _is_whole(self) -> bool:
        """Whether one thing is proved for every value."""
        return len(self.stretches) == 1 and not any(self.stretches[0].is_open)

    @cached_property
    def changes(self) -> list[Change]:
        return [
            Change(number, lo, hi, *change)
            for number, entry in enumerate(self.claim["breakpoints"], 1)
            for lo, hi in [map(values.number, entry["range"])]
            for change in entry["changes"]
        ]

    # The claim

    def _where(self, status: str) -> str:
        """What follows "for"."""
        if self._is_whole:
            return self.parameters.scope()
        if len(stretches := self.having(status)) > _RANGES_IN_SENTENCE:
            return f"every value of ${self.t}$ in the {len(stretches):,} ranges that are marked so"
        ranges = [f"in ${self._shown(stretch).as_range()}$" for stretch in stretches]
        return f"every value of ${self.t}$ {joined(ranges)}"

    def _outcome_of(self, status: str, solution: str = "solution") -> str:
        if status == "exists":
            count = "exactly one" if self.claim["unique"] == "global" else "a"
            return f"{count} {solution} exists"
        return "no solution exists" if status == "no_solution" else "nothing is claimed"

    def headline(self) -> str:
        statuses, x = filter(self.having, ("exists", "no_solution")), f"solution $x({self.t})$"
        return "; and ".join(
            f"for {self._where(status)}, {self._outcome_of(status, x)}" for status in statuses
        )

    def conclusions(self, *, tabulated: bool) -> list[str]:
        claims = [*self.quantities.claims(is_enclosed=False)]
        if any(not table.symbols for table in self.reported):
            claims.append(f"In every $x({self.t})$, each chosen entry is in the range that the table gives.")
        if self.changes:
            change = f"each change that the table lists, at a ${self.t}$ in the enclosure that it gives"
            claims.insert(0, f"As ${self.t}$ rises, $x({self.t})$ makes {change}.")
        claims += self.further_claims()
        if claims and self.claim["unique"] != "global":
            claims.insert(0, "These solutions can be chosen so that all of the following holds.")
        return claims

    @cached_property
    def _has_every_breakpoint(self) -> bool:
        # A segment leaves no state in doubt. Asking the checker proves a saved path a second time.
        if self.rules_of_parts.keys() <= {"segment", "tree", "none"}:
            return True
        return self.facts.curves is not None and self.facts.curves.lists_every_breakpoint()

    def further_claims(self) -> Iterator[str]:
        if self.having("exists") and self._has_every_breakpoint:
            places = ["within each range"] * (len(self.having("exists")) > 1)
            places += ["between breakpoints"] * bool(self.changes)
            start = f"{joined(places).capitalize()}, each" if places else "Each"
            yield (
                f"{start} entry of $x({self.t})$ stays on one bound or off its bounds,"
                f" except perhaps at single values of ${self.t}$."
            )

    def scope(self) -> Iterator[str]:
        x, unique = f"$x({self.t})$", self.claim["unique"]
        if undecided := self.having("undecided"):
            ranges = [f"in ${self._shown(stretch).as_range()}$" for stretch in undecided]
            where = joined(ranges) if len(ranges) <= _RANGES_IN_SENTENCE else f"in {len(ranges):,} ranges"
            yield f"Nothing is claimed for ${self.t}$ {where}."
        if not self.having("exists"):
            return
        if not self._has_every_breakpoint:
            yield "A breakpoint is listed only if both its sides are proved, so there may be others."
        if unique == "in_box":
            yield f"Each {x} is isolated: some neighbourhood of it, perhaps tiny, holds no other solution."
        if unique != "global":
            yield f"{x} is one choice of a solution for each ${self.t}$, and need not be continuous."
            yield "Nothing is claimed about other solutions."

    def legend(self) -> Iterator[str]:
        if any(change.lo < change.hi for change in self.changes):
            yield f"A change is at some ${self.t}$ in its interval. Two in one interval need not coincide."
        if any(change.position >= self.facts.shape[0] for change in self.changes):
            yield "Kink $k$ is the $k$-th abs, max or min in the certificate's formulas that is not constant."

    # The numbers

    def tables(self) -> Iterator[Table]:
        """The range of each variable, for an author who chooses some."""
        if self.layout.show and self.facts.curves and self.having("exists"):
            box = self.facts.curves.hull()
            yield Table("", [Column("x", box.lower, box.upper)], self.facts.labels)

    def _abridged(self, title: str, rows: list[dict[str, Cell]]) -> Sheet:
        kept = [f"... {gap(len(rows))}" if k is None else rows[k] for k in self.layout.positions(len(rows))]
        return replace(sheet_of([*kept], rows[0]), title=title)

    def _pieces(self) -> Sheet:
        rows: list[dict[str, Cell]] = [
            {f"${self.t}$": self._shown(each), "claim": self._outcome_of(each.status)}
            for each in self.stretches
        ]
        return self._abridged("Pieces", rows)

    def _variable(self, change: Change) -> Cell:
        i, n, labels = change.position, self.facts.shape[0], self.facts.labels
        return f"kink {i - n + 1}" if i >= n else Name(labels[i]) if labels and labels[i] else f"$x_{i + 1}$"

    def _words(self, change: Change) -> str:
        if change.position >= self.facts.shape[0]:
            return "changes branch"
        return _CHANGES.get((change.before, change.after), f"goes from {change.before} to {change.after}")

    def _breakpoints(self) -> Sheet:
        layout, rows = self.layout, list[dict[str, Cell]]()
        for change in self.changes:
            lo, hi = change.lo, change.hi
            t = in_notation(lo, hi, layout.digits or _digits_for(lo, hi), layout.notation)
            is_rounded = lo == hi and (t.lower != t.upper or t.ball)
            rows.append(
                {
                    "breakpoint": str(change.number),
                    f"${self.t}$": t,
                    "exactly": exactly(lo) if is_rounded and is_short(lo) else "",
                    "variable": self._variable(change),
                    "change": self._words(change),
                }
            )
        return self._abridged("Breakpoints", rows)

    @property
    def _has_pieces(self) -> bool:
        """Whether they get a table, which they do not if it would only repeat the headline."""
        return not self._is_whole or bool(self.facts.document and not (self.changes or self.reported))

    def sheets(self) -> list[Sheet]:
        return [self._pieces()] * self._has_pieces + ([self._breakpoints()] if self.changes else [])

    def last_sheets(self) -> list[Sheet]:
        rows: list[dict[str, Cell] | str] = []
        for table in self.reported:
            for i in table.positions(self.layout):
                if i is None:
                    rows.append(f"... {gap(len(table))}")
                    continue
                cell = table.columns[0].cell(i, self.layout)
                row: dict[str, Cell] = {"symbol": table.symbol(i), "range": cell}
                row |= {"name": Name(table.label(i))} if table.labels else {}
                rows.append(row | (self.quantities.cells(i) if table.symbols else {}))
        return [sheet_of(rows, ["name", "symbol", "range", "trend"])] if rows else []

    def caption(self) -> str:
        parts = [f"what is claimed for each ${self.t}$"] * self._has_pieces
        parts += [f"the breakpoints of $x({self.t})$"] * bool(self.changes)
        parts += [f"ranges over every $x({self.t})$"] * bool(self.reported)
        words = "; then ".join(parts)
        return f"{words[0].upper()}{words[1:]}."

    def records(self) -> Iterator[Record]:
        name, labels, digits = self.facts.parameters[0].name, self.facts.labels, self.layout.digits
        for each in self.stretches:
            claim = self._outcome_of(each.status)
            left_out = [f"the {end} end is left out" for end in compress(("lower", "upper"), each.is_open)]
            yield Record("Piece", name, self._shown(each), "; ".join([claim, *left_out]))
        for change in self.changes:
            i, n = change.position, self.facts.shape[0]
            ends, index = outward(change.lo, change.hi, digits), str(i + 1) if i < n else f"kink {i - n + 1}"
            exact = change.lo if change.lo == change.hi else None
            label = labels[i] if labels and i < n else ""
            yield Record(f"Breakpoint {change.number}", name, ends, self._words(change), index, label, exact)
        for k in self.quantities.shown:
            if trend := self.quantities.trend(quantity := self.quantities.names[k]):
                yield Record("Trend", quantity, None, trend, label=quantity)


def _digits_for(lo: Fraction, hi: Fraction) -> int | None:
    """A single number needs fewer than it merits, unless it is a short decimal."""
    return _DIGITS_OF_T if lo == hi and "/" in exactly(lo).lower else None


class NonlinearPath(Path, Nonlinear):
    pass
