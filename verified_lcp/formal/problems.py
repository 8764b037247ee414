"""A certificate's problem, as definitions in Lean."""

from dataclasses import dataclass

from ..checker.exact.matrices import Matrix
from ..checker.reading.problems import Contact, Lcp, Model, Nonlinear, Qp
from ..checker.rules.kkt import minimised
from . import terms
from .draft import Draft

_LEGEND = "A row of a matrix lists (column, value), from 0. A bound `none` is infinite."
_RADII = "\nThe radii are a matrix for M, a number that is added to each of its entries, and a vector for q."
NO_PARAMETERS = "(fun _ => 0)"


@dataclass(frozen=True)
class Subject:
    """`problem` is what the theorem speaks of, and `data` what the checker takes.

    `instance` follows a proof about all the problems that `data` stands for, and picks this one.
    """

    problem: str
    data: str
    instance: str
    t: str = NO_PARAMETERS


def program(draft: Draft, given: Qp) -> None:
    qp = minimised(given)
    fields = {
        "n": qp.n,
        "m": qp.A.height,
        "P": terms.matrix(qp.P),
        "c": terms.vector(qp.c),
        "constant": terms.exact(qp.constant),
        "A": terms.matrix(qp.A),
        **terms.bounds(qp.x),
        **terms.bounds(qp.bounds, ("rowLower", "rowUpper")),
    }
    negated = " The objective was to be maximised, so it is negated." if given.maximise else ""
    draft.define("data", "ProgramData", terms.structure(fields), _LEGEND + negated)


def numbers(draft: Draft, given: Lcp | Nonlinear) -> tuple[str, str]:
    """Return the LCP that the theorem speaks of, and the proof that it is within the radii."""
    fields = {"n": given.n, "M": "default", "q": "default", **terms.bounds(given.bounds)}
    if isinstance(given, Lcp):
        fields |= {"M": terms.matrix(given.M), "q": terms.vector(given.q)}
    if isinstance(given, Lcp) and given.uncertain:
        R = given.M_radius
        M, constant = (terms.matrix(R), "0") if isinstance(R, Matrix) else ("default", terms.exact(R.value))
        fields["radii"] = f"some ⟨{M}, {constant}, {terms.vector(given.q_radius)}⟩"
        draft.hypotheses.append("(L : Lcp K) (within : data.Covers L)")
    legend = _LEGEND + (_RADII if "radii" in fields else "")
    draft.define("data", "LcpData", terms.structure(fields), legend)
    return ("L", "within") if "radii" in fields else ("(data.to K)", "(LcpData.covers_own K rfl)")


def model(draft: Draft, given: Model) -> None:
    draft.parameters = given.parameters
    ranges = (f"({terms.exact(each.lo)}, {terms.exact(each.hi)})" for each in given.parameters)
    fields = {"ranges": terms.listed(ranges)}
    if given.terms:
        used = [k for part in given.terms.values() for k in part.formulas]
        fields["formulas"] = draft.formulas("formulas", given.formulas, used)
    for key, part in given.terms.items():
        added = zip(part.rows, part.columns, part.formulas, strict=True)
        fields[f"in{key.capitalize()}"] = terms.listed(f"⟨{i}, {j}, {k}⟩" for i, j, k in added)
    if isinstance(f := given.numbers, Nonlinear):
        fields |= {"f": draft.formulas("f", f.nodes, f.outputs), "outputs": terms.listed(f.outputs)}
    legend = "A term ⟨row, column, k⟩ adds formula k to an entry. Parameters are in the order of their names."
    draft.define("model", "Model", terms.structure(fields), legend)


def complementarity(draft: Draft, given: Lcp | Nonlinear | Model | Contact) -> Subject:
    if isinstance(given, Contact):
        fields = {
            "n": given.n,
            "columns": given.J.width,
            "J": terms.matrix(given.J),
            "W": f"some {terms.matrix(given.W)}" if given.W else "none",
            "q": terms.vector(given.q),
            **terms.bounds(given.bounds),
            "normal": terms.table("none" if j < 0 else f"some {j}" for j in given.friction_index),
        }
        draft.define("data", "ContactData", terms.structure(fields), _LEGEND)
        return Subject("(data.problem K)", "(.contact data)", NO_PARAMETERS)
    if isinstance(given, Lcp):
        lcp, within = numbers(draft, given)
        return Subject(f"{lcp}.problem", "(.lcp data)", f"{NO_PARAMETERS} {lcp} {within}")
    given = given if isinstance(given, Model) else Model(given.n, given, [], {})
    lcp, within = numbers(draft, given.numbers)
    model(draft, given)
    t, allowed = ("t", "allowed") if given.parameters else (NO_PARAMETERS, "(fun _ _ => nofun)")
    if given.parameters:
        draft.hypotheses.append("(t : Nat → K) (allowed : InRanges model.ranges t)")
    return Subject(
        f"(model.problem {t} {lcp})", "(.model data model)", f"{t} {allowed} |>.2 {lcp} {within}", t
    )
