"""A certificate as a Lean file, whose theorem the kernel confirms with no compiled code."""

import re
from typing import Any

from .. import checker
from ..base.errors import InputError
from ..checker.reading.problems import Contact, Lcp, Model, Nonlinear, Qp, decode_problem, quantities_of
from ..checker.rules.kkt import sides
from ..report.facts import ClaimsNothing
from . import claims, paths, problems, terms, toolchain
from .coverage import why_not_covered
from .draft import Draft

MAX_UNKNOWNS = 200
# The kernel's cost goes mostly with the unknowns times the length of the lists. This allows a dense n = 40.
MAX_WORK = 250_000
_IMPORT = re.compile(r"^import (\S+)\n", re.MULTILINE)
_OWN_PROOFS = """Run `lean` on this file. It needs nothing else: the definitions and the proofs of the rules
come first, and the problem and its theorem are at the end."""
_IMPORTED_PROOFS = "Run `lake build VerifiedLcp` in proofs/lean, and there `lake env lean` on this file."


class NotCovered(ClaimsNothing):
    """The certificate may be valid, but not by the rules that are proved in Lean. The exit status is 4."""

    def __init__(self, what: str) -> None:
        super().__init__(f"not covered by the proofs in Lean: {what}")


def _require_small(unknowns: int, parts: int, draft: Draft | None = None) -> None:
    """The weights are fitted to a few runs of the kernel."""
    entries = sum(text.count(",") for text in draft.definitions) if draft else 0
    counts = draft.node_counts if draft else []
    work = {
        f"its {unknowns} unknowns": unknowns * entries,
        f"the {sum(counts):,} operations in its formulas": sum(count**2 for count in counts),
        f"the {parts:,} parts of its range": parts * (16 * unknowns**2 + 100 * sum(counts)),
    }
    if unknowns > MAX_UNKNOWNS or sum(work.values()) > MAX_WORK:
        raise InputError(
            f"with {max(work, key=work.__getitem__)}, this proof is too large for Lean's kernel; "
            "use `verified-lcp check --formal`"
        )


def _inlined(module: str, seen: set[str]) -> str:
    """The text of a module, after that of each module that it needs and that is not yet seen."""
    if module in seen:
        return ""
    seen.add(module)
    text = (toolchain.project() / f"{module.replace('.', '/')}.lean").read_text(encoding="utf-8")
    needed = "".join(_inlined(name, seen) for name in _IMPORT.findall(text))
    return f"{needed}section\n{_IMPORT.sub('', text)}end\n\n"


def _stated(
    draft: Draft, problem: Lcp | Nonlinear | Model | Contact | Qp, claim: claims.Claim
) -> claims.Proof:
    if isinstance(problem, Qp):
        problems.program(draft, problem)
        is_audit = claim["status"] == "audit"
        return claims.audit(draft, None, claim) if is_audit else claims.about_a_program(draft, problem, claim)
    subject = problems.complementarity(draft, problem)
    if claim["status"] == "audit":
        return claims.audit(draft, subject, claim)
    if claim["status"] == "solutions":
        return claims.solution_list(draft, subject, claim)
    return claims.about_a_box(draft, subject, claim)


def _theorem(draft: Draft, proof: claims.Proof) -> str:
    steps = list(draft.statements.values())
    return (
        f"theorem {' '.join(['main (K : Type) [OrderedField K]', *draft.hypotheses])} :{terms.NEW_LINE}"
        + f" ∧{terms.NEW_LINE}".join(draft.statements)
        + f" :=\n  have ⟨_, checked⟩ := Reading.checks (Reading.{proof.reader} claim witness)"
        + f" (claim.{proof.check}){terms.NEW_LINE}(by decide +kernel)\n"
        + f"  have holds := {proof.sound}"
        + (f"\n  {steps[0]}" if len(steps) == 1 else f"\n  ⟨{', '.join(steps)}⟩")
    )


def lean_file(document: dict[str, Any], *, standalone: bool = True) -> str:
    """Write the theorem of a certificate that the checker has accepted.

    Of the user's text, only the names of quantities enter the file, and those escaped unless they are plain.
    Without `standalone` it imports proofs/lean.
    """
    if reason := why_not_covered(document):
        raise NotCovered(reason)
    problem = decode_problem(document["problem"])
    assert isinstance(problem, Lcp | Nonlinear | Model | Contact | Qp)
    unknowns = problem.n + (len(sides(problem)) if isinstance(problem, Qp) else 0)
    part_count = sum(isinstance(part, dict) for part in document["witness"].get("parts", []))
    _require_small(unknowns, part_count)  # before a long path is proved again
    draft = Draft(problem.n, quantities_of(document["problem"], problem))
    if isinstance(problem, Model) and "parts" in document["witness"]:
        proof = paths.by_parts(draft, problem, document["claim"], document["witness"])
    else:
        proof = _stated(draft, problem, document["claim"])
    draft.define("claim", proof.kind, proof.claim, "What the checker is asked. No statement depends on it.")
    draft.define("witness", "Json", terms.json(document["witness"]), "The proof. Nor on this.")
    _require_small(unknowns, part_count, draft)

    modules, seen = ["VerifiedLcp.Report", f"VerifiedLcp.Reading.Witnesses.{proof.module}"], set[str]()
    header = f"/-\n{_OWN_PROOFS if standalone else _IMPORTED_PROOFS}\n"
    header += f"Problem fingerprint (SHA-256): {checker.fingerprint(document['problem'])}\n-/"
    parts = [
        "".join(_inlined(name, seen) if standalone else f"import {name}\n" for name in modules).rstrip(),
        "namespace Certificate\nopen VerifiedLcp\nset_option maxRecDepth 100000\nset_option maxHeartbeats 0",
        *draft.definitions,
        _theorem(draft, proof),
        "#print axioms main\n\nend Certificate\n",
    ]
    return header + "\n" + "\n\n".join(parts)
