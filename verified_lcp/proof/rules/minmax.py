"""The paper's Propositions 3 and 2, and contraction. See proofs/minmax.md."""

from dataclasses import dataclass
from fractions import Fraction

from ...arithmetic import Box, Vector
from ...arithmetic.binary64 import bound_product
from ...problems.lcp import Problem
from ..facts import Existence, Uniqueness, Witness
from .model import Model


def image(model: Model, scaling: Vector) -> Box:
    """Enclose g(box), where g(x) = clamp(x - D f(x)) and D = diag(scaling) is positive.

    Every solution in the box lies in the result. I - D J is formed before the box enters;
    evaluating x and f(x) apart would never contract.
    """
    diagonal = scaling * model.J.diagonal
    # |I - D J| and D |J| differ only on the diagonal.
    spread = scaling * model.variation + (abs(diagonal - 1) - abs(diagonal)) * model.radius
    return model.bounds.clamp_box(Box.around(model.centre - scaling * model.w, spread))


def self_mapping(model: Model, scaling: Vector) -> Existence | None:
    """Proposition 3: if g maps the box into itself, its image holds a solution."""
    if not (model.is_proper() and len(scaling) == len(model.w) and (scaling > 0).all()):
        return None
    enclosure = image(model, scaling)
    if not model.box.holds(enclosure):
        return None
    witness = {"rule": "minmax", "centre": model.centre, "radius": model.radius, "scaling": scaling}
    return Existence(enclosure, witness)


def exclusion(model: Model, index: int, scaling: Fraction) -> Witness | None:
    """Proposition 2: if g moves the box off itself in one component, it holds no solution."""
    if not (model.is_proper() and 0 <= index < len(model.w) and scaling > 0):
        return None
    lower, upper = model.box[index]
    image_lower, image_upper = image(model, Vector.full(len(model.w), scaling))[index]
    return {"index": index, "scaling": scaling} if image_upper < lower or upper < image_lower else None


@dataclass(frozen=True)
class Contraction(Uniqueness):
    """With these weights, row i of every M within the radii is dominant by at least margins[i]."""

    weights: Vector
    margins: Vector


def contraction(problem: Problem, weights: Vector) -> Contraction | None:
    """Prove that M is an H-matrix with a positive diagonal."""
    if not (len(weights) == problem.n and (weights > 0).all()):
        return None
    diagonal = problem.M.diagonal
    margins = (diagonal + abs(diagonal)) * weights - bound_product(problem.M, weights)
    if problem.M_radius is not None:
        margins -= problem.M_radius @ weights
    if not (margins > 0).all():
        return None
    return Contraction({"rule": "contraction", "weights": weights}, weights, margins)
