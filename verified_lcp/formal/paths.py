"""A claim that is proved part by part, as the statements of a theorem in Lean."""

from typing import Any

from ..checker.claims.paths import proved_path
from ..checker.reading.problems import Model
from . import problems, terms
from .claims import Claim, Proof, enclosed, member
from .draft import Draft

_STATUSES = {"exists": ".solved", "no_solution": ".noSolution", "undecided": ".undecided"}
_AT, _T = "(problem K t)", "(fun _ => t)"
_IN_RANGE = f"∀ t : K, InRanges model.ranges {_T} →"
_SOME_PATH = "∃ x : K → Nat → K, let path : Path K := ⟨problem K, Status.solved.At pieces, x⟩\n      "
_AND = f" ∧{terms.NEW_LINE}  "


def _tuple(proofs: list[str]) -> str:
    return f"⟨{', '.join(proofs)}⟩"


def _piece(piece: Claim) -> str:
    ends = [*map(terms.number, piece["range"]), *map(terms.boolean, piece["open"])]
    return _tuple([*ends, _STATUSES[piece["status"]]])


def _breakpoint(entry: Claim) -> str:
    changes = terms.listed(f"⟨{i}, .{before}, .{after}⟩" for i, before, after in entry["changes"])
    return _tuple([*map(terms.number, entry["range"]), changes])


def _path(draft: Draft, claim: Claim, is_complete: bool) -> str:
    pieces = terms.listed(map(_piece, claim["pieces"]), terms.NEW_LINE)
    draft.define(
        "pieces", "List PathPiece", pieces, "⟨lo, hi, whether lo is left out, whether hi is, status⟩"
    )
    listed = terms.listed(map(_breakpoint, claim["breakpoints"]), terms.NEW_LINE)
    draft.define("breakpoints", "List Breakpoint", listed, "⟨lo, hi, [⟨index, state before, state after⟩]⟩")
    statuses, is_unique = {piece["status"] for piece in claim["pieces"]}, claim["unique"] == "global"
    if "no_solution" in statuses:
        draft.statements[f"(∀ t : K, Status.noSolution.At pieces t → {_AT}.NoSolution)"] = "holds.1"

    says = {f"(∀ t, path.Solved t → {_AT}.Solves (x t))": "fun t s => (h.1 t s).1"}
    if is_unique:
        says[f"(∀ t, path.Solved t → {_AT}.AtMostOne)"] = "fun t s => (h.1 t s).2 rfl"
    says[f"(∀ b ∈ breakpoints, path.Breaks {draft.n} b)"] = "h.2.1"
    if is_complete:
        says[f"path.BreaksOnlyAt {draft.n} breakpoints"] = "h.2.2.1 rfl"
    quantities = []
    for k, (name, ends) in enumerate(claim.get("quantities", {}).items()):
        term, lies_in = enclosed(draft, name, ends, f"{_T} (x t)")
        word, proof = claim.get("trends", {}).get(name), f"(h.2.2.2 _ _ {member(k)})"
        quantities.append(f"({term}, {f'some .{word}' if word else 'none'})")
        says[f"(∀ t, path.Solved t → {lies_in})"] = f"{proof}.1"
        if word:
            value = f"{draft.quantity(name)}.last {_T} (x t)"
            says[f"Trend.{word}.Holds path.Solved (fun t => {value})"] = f"{proof}.2 _ rfl"
    if "exists" in statuses:
        draft.statements[_SOME_PATH + _AND.join(says)] = (
            f"holds.2.elim fun x h => {_tuple(['x', *says.values()])}"
        )
    flags = terms.boolean(is_unique), terms.boolean(is_complete)
    return f".path pieces {flags[0]} breakpoints {flags[1]} {terms.listed(quantities)}"


def _one_box(draft: Draft, claim: Claim) -> str:
    draft.define("box", "BoxData", terms.box(claim["box"], draft.n))
    if is_unique := claim["unique"] == "global":
        draft.statements[f"({_IN_RANGE} {_AT}.AtMostOne)"] = "fun t s => (holds.2.2 t s).1 rfl"
    says, quantities = {f"{_AT}.Solves x": "h.1", f"(box.to K).Has {draft.n} x": "h.2.1"}, []
    for k, (name, ends) in enumerate(claim.get("quantities", {}).items()):
        term, lies_in = enclosed(draft, name, ends, f"{_T} x")
        quantities.append(term)
        says[lies_in] = f"h.2.2 _ {member(k)}"
    proof = f"fun t s => (holds.2.2 t s).2.elim fun x h => {_tuple(['x', *says.values()])}"
    draft.statements[f"{_IN_RANGE} ∃ x, {_AND.join(says)}"] = proof
    width = terms.number(claim["width"])
    return f".exists box {width} {terms.boolean(is_unique)} none {terms.listed(quantities)}"


def by_parts(draft: Draft, model: Model, claim: Claim, witness: dict[str, Any]) -> Proof:
    problems.numbers(draft, model.numbers)
    problems.model(draft, model)
    draft.define(
        "problem (K : Type) [OrderedField K] (t : K)", "Problem K", f"model.problem {_T} (data.to K)"
    )
    if claim["status"] == "path":
        term = _path(draft, claim, proved_path(model, witness, "uniqueness", "cuts").lists_every_breakpoint())
    elif claim["status"] == "exists":
        term = _one_box(draft, claim)
    else:
        term, draft.statements[f"{_IN_RANGE} {_AT}.NoSolution"] = ".noSolution", "holds"
    sound = "(PathClaim.sound K checked).2.2"
    return Proof("PathClaim", term, "Paths", "pathWitness data model", "check data model", sound)
