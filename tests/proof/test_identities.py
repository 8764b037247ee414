"""The rules with exact identities refuse what is false, and their forms agree with the checker's."""

import random
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx, fmpq

from tests.proof.cases import indices, vector
from verified_lcp.base.clock import Clock
from verified_lcp.checker import forms as theirs
from verified_lcp.checker.problems import decode_problem
from verified_lcp.problems.expressions import Expression
from verified_lcp.problems.nonlinear import as_nonlinear
from verified_lcp.proof.certificate import problem_document
from verified_lcp.proof.rules.forms import Forms
from verified_lcp.proof.rules.identities import Reduction, algebraic_point, reduced_solution
from verified_lcp.proof.rules.mean_value import Undefined, values
from verified_lcp.strategy.goal import Goal
from verified_lcp.strategy.nonlinear_boxes import Boxes

ROOT = Fraction(29, 20), Fraction(1, 20)


@pytest.mark.parametrize(
    ("square", "root", "zeros", "proved"),
    [
        (2, ROOT, [0], True),
        (2 + Fraction(1, 10**90), ROOT, [0], False),
        (2, (Fraction(2), Fraction(1, 20)), [0], False),
        (2, (ROOT[0], -ROOT[1]), [0], False),
        (2, (-ROOT[0], ROOT[1]), [0], False),
        (2, ROOT, [], False),
        (2, ROOT, [-1], False),
    ],
)
def test_algebraic_point(square, root, zeros, proved):
    problem = as_nonlinear(lambda x: [x[0] ** 2 - square], 1)
    assert bool(algebraic_point(problem, vector(-2, 0, 1), root, [vector(0, 1)], zeros, 64)) == proved


@pytest.mark.parametrize(
    ("y", "factor", "row", "proved"), [(1, 2, 0, True), (1, 3, 0, False), (1, 1, 1, False), (4, 2, 0, False)]
)
def test_reduced_solution(y, factor, row, proved):
    problem = as_nonlinear(lambda x: np.array([1, 2]) * (x[0] + x[1] - 3), 2)
    reduction, x = Reduction(problem, vector(0, y), indices(0), indices(0)), vector(3 - y, y)
    zero = Boxes(reduction.system, x, np.array([True, False]), Goal(), Clock()).attempt(53)
    identities = [("constant", Fraction(factor))], [(1, [(row, len(problem.nodes))])]
    assert bool(reduced_solution(reduction, zero, *identities, 64)) == proved


def drawn(rng, x, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice([*x, *x, Expression.of(rng.choice([-1, 2, 4, Fraction(1, 9)]))])
    a, b = drawn(rng, x, depth - 1), drawn(rng, x, depth - 1)
    power = Fraction(rng.choice(["2", "-1", "1/2", "1/2", "-3/2", "2/3"]))
    return rng.choice([a + b, a - b, a * b, a * a, a / b, a**power, a**power, (a * a) ** power, b.exp()])


def test_a_form_has_the_value_of_its_node():
    rng, point, compared = random.Random(0), [Fraction(-3, 2), Fraction(2, 3)], 0
    for _ in range(600):
        problem = as_nonlinear(lambda x: [drawn(rng, x, 3), 0], 2)
        try:
            middle = values(problem, vector(*point), 200)[0][0]
        except Undefined:
            continue
        ours, other, top = Forms(), theirs.Forms(), problem.outputs[0]
        form = ours.of_nodes(problem.nodes, {top}, lambda j, ours=ours: ours.symbol("x", j))[top]
        nodes = decode_problem(problem_document(problem)).nodes
        copy = other.of_nodes(nodes, {top}, lambda j, other=other: other.symbol(f"x{j}"))[top]
        assert list(form.items()) == list(copy.items())
        assert ours.vanishes(form) == other.vanishes(copy)
        with ctx.workprec(200):
            atoms = []
            for name, detail in ours.atoms:
                inner = {"x": [((), point[detail])] if name == "x" else (), "exp": [(detail, Fraction(1))]}
                value = evaluated(inner.get(name, detail), atoms)
                atoms.append(value.exp() if name == "exp" else value)
            assert not abs(evaluated(form.items(), atoms) - ball(middle)) > (1 + abs(ball(middle))) * 1e-30
            assert not (ours.vanishes(form) and abs(middle) > 1e-30)
            compared += evaluated(form.items(), atoms).is_finite()
    assert compared > 250


def ball(value):
    return arb(fmpq(value.numerator, value.denominator))


def evaluated(terms, atoms):
    total = arb(0)
    for monomial, c in terms:
        term = ball(c)
        for atom, exponent in monomial:
            assert exponent.denominator == 1 or not atoms[atom] < 0
            term *= atoms[atom] ** ball(exponent)
        total += term
    return total
