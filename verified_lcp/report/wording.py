"""Each claim in plain words. No text from the user's files passes through here."""

from collections.abc import Iterator

from .decimals import at_least, at_most, readable
from .facts import Facts
from .tables import LISTED_UP_TO, Layout, listed

SUBJECTS = {
    "lcp": "linear complementarity problem",
    "nonlinear": "nonlinear complementarity problem",
    "qp": "quadratic program",
    "game": "two-player game",
}
_EXISTENCE = {
    "minmax": "Proposition 3, g(X) inside X",
    "preconditioned": "Proposition 3, preconditioned",
    "monotone": "a bound on the residual, by monotonicity",
    "point": "an exact rational solution",
}
_UNIQUENESS = {
    "contraction": "M is an H-matrix with positive diagonal",
    "monotone": "M is positive definite after scaling",
    "tree": "a complete search finds no other",
}
_SOURCES = {
    "exact": "Data read as exact integers and fractions.",
    "decimal": "Data read as exact decimals.",
    "binary": "Data read as the exact values of binary floats.",
    "mixed": "Data read exactly, partly as decimals and partly as binary floats.",
}
_PATTERN = (
    "A piece is all points within the bounds that meet its conditions: between (w = 0),",
    "lower (x at its lower bound, w >= 0), upper (x at its upper bound, w <= 0) or fixed (equal bounds).",
)


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def verdict(facts: Facts) -> str:
    return facts.status.upper() if facts.status in ("undecided", "error") else "PROVED"


def size(facts: Facts) -> str:
    return "{} by {}".format(*facts.shape) if facts.kind == "game" else f"n = {facts.shape[0]:,}"


def measures(facts: Facts) -> str:
    """The size of the problem, and the width of the exact box, which the printed one may exceed."""
    width = facts.claim.get("width")
    tightness = (
        "" if width is None else f", width <= {at_most(width)} before rounding" if width else ", exact"
    )
    return f"({size(facts)}{tightness})" if facts.shape else ""


def headline(facts: Facts) -> str:
    if verdict(facts) != "PROVED":
        return "nothing is claimed"
    return "for every M and q within the radii, " * facts.uncertain + _claim(facts)


def _claim(facts: Facts) -> str:
    claim = facts.claim
    if facts.status == "no_solution":
        return "there is no KKT point, and so no minimiser" if facts.kind == "qp" else "no solution exists"
    if facts.status == "none_in_box":
        return "no solution lies in this box"
    if facts.kind == "qp":
        return f"a {'global minimiser' if claim['optimal'] else 'KKT point'} lies in this box"
    if "box" in claim:
        unique = claim["unique"] == "global"
        return (
            "exactly one solution exists, and it lies in this box"
            if unique
            else "a solution lies in this box"
        )
    if claim.get("pieces"):
        parts = [
            counted(len(claim[key]), noun) for key, noun in (("solutions", "point"), ("pieces", "piece"))
        ]
        extent = "made up of" if facts.complete else "including"
        return (
            f"there are infinitely many solutions, {extent} {' and '.join(parts[not claim['solutions'] :])}"
        )
    count = sum(listed(facts))
    nouns = ("extreme Nash equilibrium", "extreme Nash equilibria") if facts.kind == "game" else ("solution",)
    extent = "exactly" if facts.complete else "at least"
    return f"there {'is' if count == 1 else 'are'} {extent} {counted(count, *nouns)}"


def notes(facts: Facts, layout: Layout) -> Iterator[str]:
    """What else is claimed, how it was proved, and what falls short."""
    claim = facts.claim
    if "objective" in claim:
        value = readable(claim["objective"][0], claim["objective"][1], layout.digits)
        verb = "is" if value.lower == value.upper else "lies in"
        yield f"The objective there {verb} {value.text(compact=False)}."
    if (hidden := sum(max(count - LISTED_UP_TO, 0) for count in listed(facts))) and not layout.full:
        yield f"Not shown: {hidden:,} more."
    if claim.get("pieces"):
        yield from _PATTERN
    if verdict(facts) == "PROVED":
        yield from _scope(facts)
        yield f"Proof: {_proof(facts)}."
    if facts.source:
        yield _SOURCES[facts.source]
    if "guess_error" in claim:
        yield _guess(facts)
    if facts.message:
        yield facts.message


def _scope(facts: Facts) -> Iterator[str]:
    if facts.claim.get("unique") == "in_box":
        # The printed box is larger than the one in which uniqueness is proved.
        yield "The box before rounding holds no other solution. Others may lie outside it, however close."
    elif facts.status == "none_in_box":
        yield "The ends of the box are exact. Nothing is claimed outside it."
    elif not facts.complete:
        others = {"qp": "KKT points", "game": "equilibria"}.get(facts.kind, "solutions")
        yield f"Nothing is claimed about other {others}."


def _proof(facts: Facts) -> str:
    witness = facts.witness
    if "existence" in witness:
        proof = _EXISTENCE[witness["existence"]["rule"]]
        proof += ", with the box trimmed by search trees" * bool(witness.get("trimming"))
        if witness.get("uniqueness"):
            return f"{proof}; unique as {_UNIQUENESS[witness['uniqueness']['rule']]}"
        return proof + "; P is positive semidefinite" * bool(witness.get("convexity"))
    if "exclusion" in witness:
        return "Proposition 2, g(X) disjoint from X"
    if witness.get("tree") is None:
        return "exact rational points"
    if facts.status == "no_solution" and len(witness["tree"]) == 1:
        return "one Farkas vector"
    return f"a complete search tree of {counted(len(witness['tree']), 'step')}"


def _guess(facts: Facts) -> str:
    error, least = facts.claim["guess_error"], facts.guess_error_at_least
    if not error:
        return "The guess is exactly that solution."
    text = f"The guess is within {at_most(error)} of that solution in every entry"
    if not least:
        return f"{text}."
    return (
        f"{text}, and off by at least {at_least(least)} in one."
        + " It may be nearer to another solution." * (not facts.complete)
    )
