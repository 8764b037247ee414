"""What there is to show, in one form for a result and for a certificate that the checker has accepted."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from .. import checker
from ..base.errors import InputError
from ..checker import decode, models, problems
from ..checker.canonical import digest
from ..checker.document import CANNOT_OPEN
from ..checker.vectors import Box, Vector

if TYPE_CHECKING:
    from ..problems.posed import Posed
    from ..proof.claims import Claim

_W_BITS = 256  # to enclose a nonlinear w, if the proof names no precision


class NotAccepted(InputError):
    """The checker rejects the certificate."""


class ClaimsNothing(NotAccepted):
    """The certificate is an empty, incomplete list."""


@dataclass(frozen=True)
class Facts:
    """`claim` has the keys of a certificate's claim, with exact numbers, vectors and boxes as values.

    From a certificate, the witness and the keys that `_decoded` does not know stay JSON; see values.py.
    """

    claim: dict[str, Any]
    witness: dict[str, Any]
    kind: str = "lcp"
    shape: tuple[int, ...] = ()
    uncertain: bool = False
    name: str | None = None
    labels: Sequence[str] | None = None
    source: str | None = None
    message: str = ""
    guess_error_at_least: Fraction | None = None
    nearby: tuple[Fraction, Facts] | None = None  # a distance, and what is proved for data within it
    fingerprint: str = ""
    stated: dict[str, Any] = field(default_factory=dict)  # the problem's keys, for those that are text
    # Of a certificate only: its JSON, and its problem as the checker decodes it.
    document: dict[str, Any] = field(default_factory=dict)
    problem: Any = None
    enclose_w: Callable[[Any, Any], Box | None] | None = None  # from the two ends of a box of solutions

    @property
    def given(self) -> dict[str, Any]:
        """The JSON of a certificate's problem. It is empty for a result."""
        return dict(self.document.get("problem", {}))

    @property
    def status(self) -> str:
        """As in a result, where a list is "exists" if it has an entry."""
        if self.claim["status"] == "unbounded":  # It says nothing about KKT points.
            return "undecided"
        if "complete" not in self.claim:
            return str(self.claim["status"])
        if any(self.claim.get(key) for key in ("solutions", "pieces", "extreme")):
            return "exists"
        return "no_solution" if self.claim["complete"] else "undecided"

    @property
    def complete(self) -> bool:
        claim = self.claim
        return bool(claim.get("complete") or claim.get("unique") == "global" or self.status == "no_solution")


class Reported(Protocol):
    @property
    def problem(self) -> Posed | None: ...
    @property
    def claim(self) -> Claim | None: ...
    @property
    def message(self) -> str: ...


def of_result(result: Reported) -> Facts:
    from ..proof.certificate import keys_of  # It loads NumPy, which a report on a file does without.

    problem: Any = result.problem
    if problem is None:
        return Facts({"status": "error"}, {}, message=result.message)
    claim = keys_of(result.claim) if result.claim else {"status": "undecided"}
    fields = problem.fields()
    kind, nearby = fields["kind"], getattr(result, "nearby", None)
    return Facts(
        claim,
        keys_of(result.claim.witness) if result.claim else {},
        kind,
        shape=_shape(problem, fields),
        uncertain=getattr(problem, "uncertain", False),
        name=getattr(problem, "name", None),
        labels=getattr(problem, "labels", None),
        source=problem.source,
        message=result.message,
        nearby=nearby and (nearby.distance, of_result(nearby)),
        stated=fields,
        guess_error_at_least=getattr(result, "guess_error_at_least", None),
    )


def _shape(problem: Any, fields: dict[str, Any]) -> tuple[int, ...]:
    if fields["kind"] == "game":
        return tuple(fields["A"].shape)
    return (len(fields["c"]) if "c" in fields else getattr(problem, "n", None) or len(problem.bounds.lower),)


class Certified(Protocol):
    def certificate(self) -> dict[str, Any]: ...


Certificate: TypeAlias = str | os.PathLike[str] | dict[str, Any] | Certified


def checked(certificate: Certificate, budget: float | None) -> Facts:
    """Read and check on one budget, so that a gzipped file counts as stored. A result has no limit."""
    if budget is not None and not (isinstance(budget, Real) and budget > 0):
        raise InputError(f"budget must be a positive number, not {budget!r}")
    if hasattr(certificate, "certificate"):
        certificate, budget = read_certificate(certificate), budget or math.inf
    with checker.budgeted(budget):
        document = read_certificate(certificate)
        _require_accepted(checker.check(document))
    return _of_accepted(document)


def read_certificate(certificate: Any) -> dict[str, Any]:
    """The JSON data of a path, of a result or of such data. Nothing in them is checked yet."""
    if isinstance(certificate, dict):
        return certificate
    if callable(getattr(certificate, "certificate", None)):
        return dict(certificate.certificate())
    if not isinstance(certificate, str | os.PathLike):
        raise InputError("a certificate must be a path, JSON data or a result")
    try:
        return checker.read_document(certificate)
    except checker.Rejected as error:
        if error.check == CANNOT_OPEN:
            raise InputError(error.reason) from None
        raise NotAccepted(f"the certificate is rejected: {error}") from None


def of_certificate(document: dict[str, Any], about: dict[str, Any] | None = None) -> Facts:
    """Check the certificate, which must be `about` that problem if one is given, and decode it."""
    _require_accepted(checker.check(document, about))
    return _of_accepted(document)


def _require_accepted(verdict: checker.Verdict) -> None:
    if verdict.status == "undecided":
        raise ClaimsNothing("the certificate claims nothing, so there is nothing to report")
    if not verdict.accepted:
        raise NotAccepted(f"the certificate is rejected: {verdict.reason}")


def _of_accepted(document: dict[str, Any]) -> Facts:
    given, witness = document["problem"], document["witness"]
    problem = problems.decode_problem(given)
    claim = {key: _decoded(key, value, problem) for key, value in document["claim"].items()}
    nearest = None
    if "guess" in claim:
        box, guess = claim["box"], claim["guess"]
        nearest = max((box.lower - guess).largest(), (guess - box.upper).largest(), Fraction(0))
    enclose_w = None
    if isinstance(problem, problems.Lcp | problems.Nonlinear):
        enclose_w = partial(_enclose_w, problem, witness.get("existence", {}).get("bits", _W_BITS))
    return Facts(
        claim,
        witness,
        given["kind"],
        shape=(problem.A.height, problem.A.width) if isinstance(problem, problems.Game) else (problem.n,),
        uncertain=getattr(problem, "uncertain", False),
        name=given.get("name"),
        labels=given.get("labels"),
        source=given.get("source"),
        guess_error_at_least=nearest,
        fingerprint=digest(problem),
        stated=given,
        document=document,
        problem=problem,
        enclose_w=enclose_w,
    )


def _decoded(key: str, value: Any, problem: Any) -> Any:
    match key:
        case "width" | "guess_error":
            return decode.number(value, key)
        case "objective":
            return tuple(decode.number(end, key) for end in value)
        case "guess":
            return decode.vector(value, key)
        case "box" | "multipliers":
            return decode.box(value, key, problem.n if key == "box" else problem.A.height)
        case "solutions":
            return [decode.vector(x, key) for x in value]
        case "pieces":
            return [{**piece, "sample": decode.vector(piece["sample"], key)} for piece in value]
        case "extreme":
            return [[decode.vector(strategy, key) for strategy in pair] for pair in value]
    return value


def _enclose_w(
    problem: problems.Lcp | problems.Nonlinear, bits: int, lower: Vector, upper: Vector
) -> Box | None:
    """Enclose w at every solution in the box: the range of f, cut to the signs that a solution allows."""
    bounds, zero = problem.bounds, Vector.filled(0, problem.n)
    box = bounds.clamp_ends(Box(lower, upper))
    try:
        if isinstance(problem, problems.Lcp):
            w = models.linear_model(problem, box).range()
        else:
            w = models.nonlinear_model(problem, box, bits).range()
    except checker.Rejected:  # The claimed box may reach beyond the domain of f.
        return None
    return Box(
        w.lower.maximum(zero).where(bounds.below_upper(box.upper), w.lower),
        w.upper.minimum(zero).where(bounds.above_lower(box.lower), w.upper),
    )
