"""What the entry points return: a proved claim with its witness, or the reason that there is none."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..arithmetic import Box, Floats, Vector, conversions
from ..base.errors import InputError
from ..base.files import Path, write_atomically
from ..proof import certificate
from ..report import display, facts
from ..report.tables import Layout


@dataclass(frozen=True, eq=False, repr=False)
class Outcome:
    """`status` says what is proved. `message` says why if nothing is, or what falls short of the request."""

    problem: Any
    _claim: dict[str, Any]
    _witness: dict[str, Any] = field(default_factory=dict)
    message: str = ""

    @property
    def status(self) -> str:
        return str(self._claim["status"])

    @property
    def source(self) -> str | None:
        """How the data were given: "exact", "decimal" (text), "binary" (floats) or "mixed"."""
        return None if self.problem is None else str(self.problem.source)

    def certificate(self) -> dict[str, Any]:
        """The certificate as JSON data."""
        if self.status in ("undecided", "error"):
            raise InputError(f"nothing was proved, so there is no certificate: {self.message}")
        return certificate.document(self.problem, self._claim, self._witness)

    def save(self, path: Path) -> None:
        """Write the certificate, gzipped if the name ends in .gz."""
        write_atomically(path, certificate.serialised(self.certificate()))

    def __str__(self) -> str:
        return display.as_text(facts.of_result(self), Layout())

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return display.as_html(facts.of_result(self), Layout())


@dataclass(frozen=True, eq=False, repr=False)
class Result(Outcome):
    """`status` is "exists", "no_solution" or "undecided"; from `certify_box` it may be "none_in_box"."""

    @property
    def box(self) -> Box | None:
        """Exact (lo, hi) pairs that hold a solution; None unless the status is "exists"."""
        box: Box | None = self._claim["box"] if self.status == "exists" else None
        return box

    @property
    def width(self) -> Fraction | None:
        return self._claim.get("width")

    @property
    def unique(self) -> str:
        """Where there is proved to be no other solution: "global", "in_box" or "unknown"."""
        return str(self._claim.get("unique", "unknown"))

    @property
    def rule(self) -> str | None:
        """The rule that proves the claim."""
        if "existence" in self._witness:
            return str(self._witness["existence"]["rule"])
        return next(iter(self._witness), None)

    @property
    def guess_error(self) -> Fraction | None:
        """An upper bound on max |guess - x|, for the solution x in the box."""
        return self._claim.get("guess_error")

    @property
    def guess_error_at_least(self) -> Fraction | None:
        """A lower bound on the same distance."""
        return self._proved_box().nearest_to(self._claim["guess"]) if "guess" in self._claim else None

    def _proved_box(self) -> Box:
        if self.box is None:
            raise InputError(f"there is no box, as the status is {self.status!r}")
        return self.box

    def exact(self, time_limit: Any = None) -> list[Fraction]:
        """The exact rational solution in the box. For linear problems without radii only."""
        from ..strategy.exact_solution import exact_solution

        return list(exact_solution(self.problem, self._proved_box(), time_limit))

    def to_arb(self) -> list[Any]:
        """flint.arb balls that hold the box."""
        return conversions.to_arb(self._proved_box())

    def to_mpmath(self) -> list[Any]:
        """mpmath.iv intervals that hold the box."""
        return conversions.to_mpmath(self._proved_box())

    def to_numpy(self) -> tuple[Floats, Floats]:
        """The lower and the upper ends as doubles, rounded outward."""
        return conversions.to_numpy(self._proved_box())


@dataclass(frozen=True)
class Solution:
    """One solution, in `box`."""

    box: Box
    _problem: Any = field(repr=False, compare=False)

    def exact(self, time_limit: Any = None) -> list[Fraction]:
        from ..strategy.exact_solution import exact_solution

        return list(exact_solution(self._problem, self.box, time_limit))


@dataclass(frozen=True)
class SolutionPiece:
    """A polyhedron of infinitely many solutions, one of which is `sample`.

    `pattern` has a word for each index: "lower" (x at its lower bound, w >= 0), "upper" (x at its upper
    bound, w <= 0), "between" (x within its bounds, w = 0) or "fixed".
    """

    pattern: tuple[str, ...]
    sample: tuple[Fraction, ...]

    @property
    def box(self) -> Box:
        """The sample, as a box."""
        x = Vector.from_fractions(self.sample)
        return Box(x, x)


@dataclass(frozen=True, eq=False, repr=False)
class SolutionSet(Outcome):
    """Proved solutions and pieces. If `complete`, there are no others, and `solutions` are isolated."""

    @property
    def status(self) -> str:
        if self.solutions or self.pieces:
            return "exists"
        return "no_solution" if self.complete else "undecided"

    @property
    def solutions(self) -> list[Solution]:
        boxes = [Box(x, x) for x in self._claim.get("solutions", [])]
        return [
            Solution(box, self.problem) for box in ([self._claim["box"]] if "box" in self._claim else boxes)
        ]

    @property
    def pieces(self) -> list[SolutionPiece]:
        listed = self._claim.get("pieces", [])
        return [SolutionPiece(tuple(piece["pattern"]), tuple(piece["sample"])) for piece in listed]

    @property
    def complete(self) -> bool:
        claim = self._claim
        return bool(
            claim.get("complete") or claim.get("unique") == "global" or claim["status"] == "no_solution"
        )

    @property
    def infinite(self) -> bool:
        """Whether there are proved to be infinitely many solutions."""
        return bool(self._claim.get("pieces"))


def undecided(problem: Any, message: str) -> Result:
    return Result(problem, {"status": "undecided"}, {}, message)


def failed(message: str) -> Result:
    """The place of a problem that could not be read or finished, in a batch."""
    return Result(None, {"status": "error"}, {}, message)
