"""From memberships to the claim about a matrix's classes. See proofs/classes.md."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...arithmetic import Vector
from ...problems.classes import Square
from ..claims import Claim
from ..seal import SEAL, Witness
from .memberships import Counterexample, Membership, vertex_times

_FOLLOWING = {
    "positive_definite": ["positive_semidefinite", "P", "strictly_copositive"],
    "positive_semidefinite": ["column_sufficient", "copositive"],
    "positive_semidefinite S": ["R0"],
    "Z S": ["M"],
    "M": ["Z", "H", "P"],
    "P": ["S", "R0", "column_sufficient"],
    "column_sufficient": ["semimonotone"],
    "strictly_copositive": ["copositive", "S", "R0"],
    "copositive": ["semimonotone"],
}
# In each clause, at least one class has the given answer.
_CLAUSES = [
    {**dict.fromkeys(premises.split(), False), conclusion: True}
    for premises, conclusions in _FOLLOWING.items()
    for conclusion in conclusions
]


@dataclass(frozen=True, eq=False)
class Proofs(Witness):
    proofs: dict[str, Witness]


@dataclass(frozen=True, eq=False)
class Classified(Claim):
    status = "classified"
    witness: Proofs
    classes: dict[str, bool]
    undecided: tuple[str, ...] | None
    q: Vector | None
    solutions: tuple[Vector, Vector] | None
    bound_inf: Fraction | None
    bound_2: Fraction | None


def inferred(facts: Iterable[Membership]) -> dict[str, tuple[bool, frozenset[str]]]:
    """The answers that follow, each with the classes of the facts on which it rests."""
    known = {fact.name: (fact.holds, frozenset([fact.name])) for fact in facts}
    count = 0
    while count < (count := len(known)):
        for clause in _CLAUSES:
            missed = [name for name in clause if name in known and known[name][0] != clause[name]]
            if len(missed) == len(clause):
                raise ValueError("the facts contradict each other")
            if len(missed) == len(clause) - 1:
                (last,) = clause.keys() - missed
                known.setdefault(
                    last, (clause[last], frozenset().union(*(known[name][1] for name in missed)))
                )
    return known


def classified(square: Square, facts: Sequence[Membership], names: Sequence[str]) -> Classified | None:
    """What the facts say of the named classes, if anything."""
    if any(fact.square is not square for fact in facts):
        raise ValueError("a fact is about another matrix")
    known, by_name = inferred(facts), {fact.name: fact for fact in facts}
    classes = {name: known[name][0] for name in names if name in known}
    if not classes:
        return None
    needed = frozenset().union(*(known[name][1] for name in classes))
    if classes.get("M") or classes.get("P"):
        needed |= {name for name in ("H", "positive_definite") if name in by_name and by_name[name].constant}
    used = {name: fact for name, fact in by_name.items() if name in needed}
    q = solutions = None
    if "P" in classes and "P" in used and isinstance(witness := used["P"].witness, Counterexample):
        x = witness.x
        solutions = x.maximum(0), (-x).maximum(0)
        q = (vertex_times(square, x < 0, x).maximum(0) - vertex_times(square, x < 0, solutions[0])).reduced()
    bound_inf, bound_2 = (
        used[name].constant if name in used else None for name in ("H", "positive_definite")
    )
    return Classified(
        SEAL,
        square,
        Proofs(SEAL, {name: fact.witness for name, fact in used.items()}),
        classes,
        tuple(name for name in names if name not in classes) or None,
        q,
        solutions,
        bound_inf and _shortened(bound_inf),
        bound_2 and _shortened(bound_2 * (1 + _norm_bound(square))),
    )


def _norm_bound(square: Square) -> Fraction:
    """The largest sum of magnitudes in a row or a column, which bounds the Euclidean norm."""
    ones, sizes, R = Vector.full(square.n, 1), abs(square.M), square.M_radius
    rows, columns = sizes @ ones, sizes.transposed() @ ones
    if R is not None:
        rows, columns = rows + R @ ones, columns + R.transposed() @ ones
    return max(rows.max(), columns.max())


def _shortened(c: Fraction) -> Fraction:
    return c if c.denominator < 10**6 else Vector.full(1, c).shortened()[0]
