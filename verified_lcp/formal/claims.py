"""A certificate's claim, as the statements of a theorem in Lean."""

from dataclasses import dataclass
from typing import Any

from ..checker.reading import decode
from ..checker.reading.problems import Qp
from . import terms
from .draft import Draft
from .problems import NO_PARAMETERS, Subject

Claim = dict[str, Any]


@dataclass(frozen=True)
class Proof:
    """Lean's `claim` has the type `kind`. The witness is read by `reader`, which is in the module `module`.

    If `check` accepts it, which is the fact `checked`, then `sound` shows that the claim holds.
    """

    kind: str
    claim: str
    module: str
    reader: str
    check: str
    sound: str


def member(k: int) -> str:
    """The proof that entry k of a list is in it."""
    return f"(List.getElem_mem (n := {k}) (by decide))"


def enclosed(draft: Draft, name: str, ends: list[str], place: str) -> tuple[str, str]:
    """A quantity with its ends, as a term and as a statement. `place` is the parameters, and then x."""
    nodes = draft.quantity(name)
    limits = ("none" if end in terms.INFINITE else f"(some (Q.to K {terms.number(end)}))" for end in ends)
    term = f"⟨{terms.text(name)}, {nodes}, {', '.join(map(terms.end, ends))}⟩"
    return term, f"{nodes}.LiesIn {place} {' '.join(limits)}"


def _quantities(draft: Draft, claim: Claim, t: str, solves: str, proof: str) -> str:
    """`proof` shows `Quantities.Hold`."""
    lists = []
    for key, where, half in ("quantities", f"(box.to K).Has {draft.n} x", 1), ("ranges", solves, 2):
        found = [enclosed(draft, name, ends, f"{t} x") for name, ends in claim.get(key, {}).items()]
        for k, (_, lies_in) in enumerate(found):
            draft.statements[f"(∀ x, {where} → {lies_in})"] = f"{proof}.{half} _ {member(k)}"
        lists.append(terms.listed(term for term, _ in found))
    return f"⟨{', '.join(lists)}⟩"


def about_a_box(draft: Draft, subject: Subject, claim: Claim) -> Proof:
    says, p, iterates = draft.statements, subject.problem, "[]"
    if "box" in claim:
        draft.define("box", "BoxData", terms.box(claim["box"], draft.n))
    if "iterates" in claim:
        boxes = (terms.box(entry["box"], draft.n) for entry in claim["iterates"])
        iterates = draft.define("iterates", "List BoxData", terms.listed(boxes, "\n  "))
    if claim["status"] == "no_solution":
        term, says[f"{p}.NoSolution"] = ".noSolution", "holds"
    elif claim["status"] == "none_in_box":
        term, says[f"¬ {p}.SolutionIn (box.to K)"], chain = f".noneInBox box {iterates}", "holds.1", "holds.2"
    else:
        says[f"{p}.SolutionIn (box.to K)"], chain = "holds.1", "holds.2.2.2.2.2.1"
        if claim["unique"] == "global":
            says[f"{p}.AtMostOne"] = "holds.2.2.1 rfl"
        if claim["unique"] == "in_box":
            says[f"{p}.AtMostOneIn (box.to K)"] = "holds.2.2.2.1 rfl"
        quantities = _quantities(draft, claim, subject.t, f"{p}.Solves x", "holds.2.2.2.2.2.2")
        unique = claim["unique"].replace("_b", "B")
        term = f".exists box {terms.number(claim['width'])} .{unique} none {iterates} {quantities}"
    if "iterates" in claim:
        says[f"{p}.Iterates (iterates.map (BoxData.to K))"] = chain
    data, sound = subject.data, f"LcpClaim.sound K checked {subject.instance}"
    return Proof("LcpClaim", term, "Complementarity", f"lcpWitness {data}", f"check {data}", sound)


def solution_list(draft: Draft, subject: Subject, claim: Claim) -> Proof:
    def point(value: object) -> str:
        return terms.vector(decode.vector(value, ""))

    pieces = (
        f"⟨{terms.table('.' + word for word in piece['pattern'])}, {point(piece['sample'])}⟩"
        for piece in claim["pieces"]
    )
    draft.define("points", "List Vec", terms.listed(map(point, claim["solutions"]), terms.NEW_LINE))
    draft.define("pieces", "List Piece", terms.listed(pieces, terms.NEW_LINE))
    points, says = "(points.map (Vec.to K))", draft.statements
    says[f"{subject.problem}.Lists {points} (pieces.map fun p => (p.pattern, p.sample.to K))"] = "holds.1"
    if claim["complete"]:
        says[f"{subject.problem}.NoOther {points} (pieces.map (·.pattern))"] = "holds.2 rfl"
    term = f"⟨points, pieces, {terms.boolean(claim['complete'])}⟩"
    data, sound = subject.data, f"ListClaim.sound K checked {subject.instance}"
    return Proof("ListClaim", term, "Complementarity", f"listWitness {data}", f"check {data}", sound)


def about_a_program(draft: Draft, program: Qp, claim: Claim) -> Proof:
    outcome, says = claim.get("outcome", claim["status"]), draft.statements
    both = outcome == "unbounded" != claim["status"]
    first, term = "holds.1" if both else "holds", ".unbounded"
    if claim["status"] == "exists":
        ends = decode.vector(claim["objective"], "")
        lo, hi = terms.entries(-ends)[::-1] if program.maximise else terms.entries(ends)
        draft.define("box", "BoxData", terms.box(claim["box"], program.n))
        draft.define("multipliers", "BoxData", terms.box(claim["multipliers"], program.A.height))
        draft.define("value", "Interval", f"⟨{lo}, {hi}⟩", "The range of the objective that is minimised.")
        flags = f"(optimal := {claim['optimal']}) (unique := {'unique' in claim})".lower()
        ranges = "(box.to K) (multipliers.to K) (value.lo.to K) (value.hi.to K)"
        says[f"(data.to K).KktPointIn {ranges}\n      {flags}"] = f"{first}.1"
        quantities = _quantities(draft, claim, NO_PARAMETERS, "(∃ y, (data.to K).Kkt x y)", f"{first}.2.2")
        term = f".kktPoint box {terms.number(claim['width'])} multipliers value {flags} {quantities}"
    elif outcome == "infeasible":
        term, says["(data.to K).Infeasible"] = ".infeasible", "holds.1"
    elif claim["status"] == "no_solution":
        term, says["(data.to K).NoKktPoint"] = ".noKktPoint", first
    if outcome == "unbounded":
        term = f".both ({term}) .unbounded" if both else term
        says["(data.to K).Unbounded"] = "holds.2" if both else "holds"
    return Proof(
        "ProgramClaim", term, "Programs", "programWitness data", "check data", "ProgramClaim.sound K checked"
    )


def audit(draft: Draft, subject: Subject | None, claim: Claim) -> Proof:
    """A program has no `subject`."""
    measure = {"forward": ".forward", "backward": ".backward"}.get(claim["measure"], ".absolute")
    draft.define("answer", "Vec", terms.vector(decode.vector(claim["answer"], "")))
    error = f"{subject.problem if subject else '(data.to K)'}.ErrorAtMost {measure} (answer.to K)"
    for key, negation, half in ("at_most", "", 1), ("more_than", "¬ ", 2):
        if key in claim:
            draft.statements[f"{negation}{error} (Q.to K {terms.number(claim[key])})"] = f"holds.{half} _ rfl"
    limits = (terms.end(claim.get(key, "inf")) for key in ("at_most", "more_than"))
    term = f"⟨answer, {measure}, {', '.join(limits)}⟩"
    if subject is None:
        reader = "auditWitness data.n (.lcp data.kkt) data"
        return Proof("Audit", term, "Audits", reader, "checkProgram data", "Audit.program_sound K checked")
    reader, sound = f"auditWitness {draft.n} {subject.data} none", f"Audit.sound K checked {subject.instance}"
    return Proof("Audit", term, "Audits", reader, f"check {subject.data}", sound)
