"""Each kind of claim: which rules it needs, and what it says in plain words once they hold."""

from collections.abc import Callable
from typing import Any

from . import decode, qp
from .chain import check_chain
from .classes import check_classes
from .decode import Fields
from .existence import Existence, check_box, check_exclusion, check_existence
from .games import check_equilibria
from .problems import Contact, Game, Lcp, Nonlinear, Problem, Qp, Square
from .reduction import check_reduced_existence, reduced
from .refusal import require, require_all
from .solutions import check_solutions
from .trees import check_tree
from .trimming import check_trimming
from .uniqueness import Monotone, check_uniqueness
from .vectors import Bounds, Box
from .wording import bounds_in_words, counted, decimal_bound

EXISTS_KEYS, GUESS_KEYS = ["status", "box", "width", "unique"], ["guess", "guess_error"]
UNIQUENESS_WORDS = {
    "global": "It has no other solution.",
    "in_box": "No other solution lies in that box. Nothing is claimed outside it, however close.",
    "unknown": "Nothing is claimed about other solutions.",
}


def check_claim(problem: Problem, claim: object, witness: object) -> tuple[str, str]:
    """Prove the claim, and return its status and its wording."""
    checks: dict[str, dict[type, Callable[[Any, object, object], list[str]]]] = {
        "exists": {Lcp: _exists, Contact: _reduced_exists, Nonlinear: _exists, Qp: qp.kkt_point_exists},
        "none_in_box": {Lcp: _none_in_box, Nonlinear: _none_in_box},
        "no_solution": {Lcp: _no_solution, Contact: _reduced_no_solution, Qp: qp.no_kkt_point},
        "unbounded": {Qp: qp.unbounded},
        "solutions": {Lcp: _solutions},
        "classified": {Square: check_classes},
        "equilibria": {Game: check_equilibria},
    }
    status = decode.tag(claim, "claim", "status", checks)
    require(type(problem) in checks[status], "status-suits-problem", f"'{status}' does not suit this problem")
    return status, "\n".join(checks[status][type(problem)](problem, claim, witness))


def _subject(problem: Lcp | Nonlinear) -> str:
    size = f"(n = {problem.n}{bounds_in_words(problem.bounds)})"
    if isinstance(problem, Nonlinear):
        return f"The nonlinear complementarity problem {size}"
    start = "For every M and q within the radii, the" if problem.uncertain else "The"
    return f"{start} linear complementarity problem {size}"


def _exists(problem: Lcp | Nonlinear, claim: object, witness: object) -> list[str]:
    unique = decode.tag(claim, "claim", "unique", UNIQUENESS_WORDS)
    claim = decode.fields(claim, "claim", EXISTS_KEYS, [*GUESS_KEYS, "iterates"])
    chained = "iterates" in claim
    needed = ["existence", *["uniqueness"] * (unique == "global"), *["steps"] * chained]
    witness = decode.fields(witness, "witness", needed, ["trimming"])
    box = decode.box(claim["box"], "claim.box", problem.n)
    monotone = _check_any_uniqueness(problem, witness)
    existence = check_existence(problem, witness["existence"], monotone, None if chained else box)
    if unique == "in_box":
        _check_unique_in_box(existence, box, problem.bounds)
    enclosure = existence.enclosure
    if "trimming" in witness:
        enclosure = check_trimming(problem, enclosure, witness["trimming"])
    if chained:
        enclosure = check_chain(problem, claim, witness, monotone, enclosure)
    where = check_box(claim, box, enclosure)
    lines = [f"{_subject(problem)} has a solution in {where}.", UNIQUENESS_WORDS[unique]]
    lines += ["Each listed iterate holds every solution in the first, and so this one."] * chained
    return lines + _check_any_guess(claim, box)


def _check_any_guess(claim: decode.Fields, box: Box) -> list[str]:
    if "guess" not in claim and "guess_error" not in claim:
        return []
    decode.fields(claim, "claim", EXISTS_KEYS + GUESS_KEYS, ["iterates"])
    guess = decode.vector(claim["guess"], "claim.guess", len(box.lower))
    error = decode.number(claim["guess_error"], "claim.guess_error")
    farthest = abs(guess - box.lower).maximum(abs(guess - box.upper)).largest()
    require(error == farthest, "guess-error-exact", "claim.guess_error is not the distance to the far end")
    return [f"The guess is within {decimal_bound(error, up=True)} of that solution in every entry."]


def _reduced_subject(problem: Contact) -> str:
    parts = ", M = J W J'" * bool(problem.W) + ", with friction" * (max(problem.friction_index) >= 0)
    return f"The linear complementarity problem (n = {problem.n}{parts}{bounds_in_words(problem.bounds)})"


def _reduced_exists(problem: Contact, claim: object, witness: object) -> list[str]:
    unique = decode.tag(claim, "claim", "unique", ["global", "unknown"])
    claim = decode.fields(claim, "claim", EXISTS_KEYS, GUESS_KEYS)
    box = decode.box(claim["box"], "claim.box", problem.n)
    where = check_box(claim, box, check_reduced_existence(problem, witness, unique=unique == "global"))
    lines = [f"{_reduced_subject(problem)} has a solution in {where}.", UNIQUENESS_WORDS[unique]]
    return lines + _check_any_guess(claim, box)


def _reduced_no_solution(problem: Contact, claim: object, witness: object) -> list[str]:
    decode.fields(claim, "claim", ["status"])
    witness = decode.fields(witness, "witness", ["tree"], ["lifted"])
    check_tree(reduced(problem, witness)[0], witness["tree"])
    return [f"{_reduced_subject(problem)} has no solution."]


def _check_any_uniqueness(problem: Lcp | Nonlinear, witness: Fields) -> Monotone | None:
    if "uniqueness" not in witness:
        return None
    require(isinstance(problem, Lcp), "global-linear", "global uniqueness needs a linear problem")
    return check_uniqueness(problem, witness["uniqueness"]) if isinstance(problem, Lcp) else None


def _check_unique_in_box(existence: Existence, box: Box, bounds: Bounds) -> None:
    """Off the bounds a solution has f_i = 0, and X holds only one such point."""
    X = existence.one_zero_in
    require(X is not None, "in-box-rule", "'in_box' needs the preconditioned rule with nothing clamped")
    require_all(box.inside(X or box), "in-box-inside", "claim.box[{}] is not inside X")
    interior = map(min, bounds.above_lower(box.lower), bounds.below_upper(box.upper))
    require_all(
        (inner or i not in existence.free for i, inner in enumerate(interior)),
        "in-box-off-bounds",
        "claim.box[{}] touches a bound at a free index, where another solution could lie",
    )


def _none_in_box(problem: Lcp | Nonlinear, claim: object, witness: object) -> list[str]:
    claim = decode.fields(claim, "claim", ["status", "box"], ["iterates"])
    box = decode.box(claim["box"], "claim.box", problem.n)
    if isinstance(problem, Lcp) and "iterates" not in claim:
        check_exclusion(problem, box, decode.fields(witness, "witness", ["exclusion"])["exclusion"])
    else:
        require("iterates" in claim, "status-suits-problem", "for this problem 'none_in_box' needs a chain")
        witness = decode.fields(witness, "witness", ["steps"], ["uniqueness"])
        check_chain(problem, claim, witness, _check_any_uniqueness(problem, witness), box)
    return [f"{_subject(problem)} has no solution in the claimed box.", "Nothing is claimed outside it."]


def _no_solution(problem: Lcp, claim: object, witness: object) -> list[str]:
    decode.fields(claim, "claim", ["status"])
    tree = decode.fields(witness, "witness", ["tree"])["tree"]
    check_tree(problem, tree)
    return [f"{_subject(problem)} has no solution."]


def _require_content(said: bool) -> None:
    require(said, "claims-something", "the list is empty and not complete, so the certificate claims nothing")


def _solutions(problem: Lcp, claim: object, witness: object) -> list[str]:
    claim = decode.fields(claim, "claim", ["status", "solutions", "pieces", "complete"])
    complete = decode.typed(claim["complete"], bool, "claim.complete")
    witness = decode.fields(witness, "witness", ["second_points", *["tree"] * complete])
    solutions, pieces = check_solutions(problem, claim, witness)
    if complete:
        check_tree(problem, witness["tree"], solutions, pieces)
    _require_content(complete or bool(solutions or pieces))
    listed = counted(len(solutions), "listed solution", "listed solutions")
    if pieces:
        listed += f" and {counted(len(pieces), 'listed piece', 'listed pieces')} of infinitely many solutions"
    return [f"{_subject(problem)} has the {listed}.", UNIQUENESS_WORDS["global" if complete else "unknown"]]
