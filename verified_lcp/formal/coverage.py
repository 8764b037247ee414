"""Which valid certificates the proofs in Lean cover. `make formal` compares this with Lean's own answers."""

from collections.abc import Iterator
from typing import Any, cast

from ..checker.reading import decode
from ..checker.reading.problems import Model, Nonlinear, decode_problem
from ..checker.rules.affine import affine_w, degrees

_KINDS = {
    "coulomb": "round friction cones",
    "game": "a game",
    "matrix": "the classes of a matrix",
}
_NOT_RATIONAL = ("exp", "log", "sin", "cos", "tan", "atan", "tanh", "pi")


def why_not_covered(document: dict[str, Any]) -> str | None:
    return next(_reasons(document["problem"], document["claim"], document["witness"]), None)


def _has_curved_node(model: Model) -> bool:
    f = affine_w(model, 1) if isinstance(model.numbers, Nonlinear) else None
    return 2 in degrees(model.formulas, 1) + degrees(f.nodes if f else [], 1)


def _model(problem: dict[str, Any]) -> Model:
    found = cast(Model | Nonlinear, decode_problem(problem))
    return found if isinstance(found, Model) else Model(found.n, found, [], {})


def _not_rational(nodes: list[Any]) -> Iterator[str]:
    for operation, *arguments in nodes:
        is_root = operation == "pow" and decode.number(arguments[1], "").denominator != 1
        if is_root or operation in _NOT_RATIONAL:
            yield f"a formula with {'a root' if is_root else operation}, which is not rational"


def _reasons(problem: dict[str, Any], claim: dict[str, Any], witness: dict[str, Any]) -> Iterator[str]:
    if problem["kind"] in _KINDS:
        yield _KINDS[problem["kind"]]
    yield from _not_rational([*problem.get("formulas", []), *problem.get("nodes", [])])
    for quantity in problem.get("quantities", []):
        yield from (
            f"the quantity {quantity['name']!a} is {what}" for what in _not_rational(quantity["nodes"])
        )
    if "minimum" in witness:
        yield "the global minimum of a nonconvex program"
    is_model = problem["kind"] == "nonlinear" or "formulas" in problem
    if claim["status"] == "audit":
        if problem["kind"] == "nonlinear" and not affine_w(_model(problem), of_parameter=0):
            yield "an audit of a nonlinear f"
    elif "parts" in witness:
        if len(_model(problem).parameters) > 1:
            yield "a proof by Taylor models in several parameters"
        elif not witness["series"]["affine"]:
            yield "a curved path: the parameter enters M, or does not enter affinely"
        elif _has_curved_node(_model(problem)):
            yield "a path with a formula that is not affine, even if it is not used"
    elif is_model and not witness.get("model", {}).get("linear"):
        yield "a proof that takes f as a nonlinear function"
    elif is_model and claim.get("pieces") and len(claim["pieces"][0]["pattern"]) > _model(problem).n:
        yield "pieces of infinitely many solutions of a problem with abs, max or min"
