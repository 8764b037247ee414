import random
from dataclasses import replace
from fractions import Fraction

import flint
import pytest

from tests.proof.cases import INF, assert_proves, box, indices, matrix, vector
from verified_lcp import certify_nonlinear, check
from verified_lcp.checker.exact import vectors
from verified_lcp.checker.reading.problems import decode_problem
from verified_lcp.checker.rules import models
from verified_lcp.problems.bounds import Bounds
from verified_lcp.problems.convert import Reader
from verified_lcp.problems.expressions import FUNCTIONS
from verified_lcp.proof import certificate
from verified_lcp.proof.rules import mean_value
from verified_lcp.proof.rules.mean_value import NonlinearProblem, Undefined, nonlinear_model, ranges
from verified_lcp.proof.rules.preconditioned import Preconditioner
from verified_lcp.proof.seal import SEAL

X = ("x", 0)
TINY = Fraction(1, 2**300)


def constant(value):
    return "constant", Fraction(value)


def power(node, exponent):
    return "pow", node, Fraction(exponent)


def problem_of(*nodes, n=1, lower=-INF):
    """The outputs are the last nodes."""
    outputs = list(range(len(nodes) - n, len(nodes)))
    return NonlinearProblem(list(nodes), outputs, Bounds.read(lower, None, n, Reader()), "exact")


def model_of(nodes, centre, radius, lower=-INF):
    return nonlinear_model(problem_of(X, *nodes, lower=lower), vector(centre), vector(radius), 64)


def assert_holds_the_checkers_model(problem, ours, bits):
    """Whatever the rule proves from our model, the checker then proves from its own."""
    ends = (
        vectors.Vector(end.numerators.tolist(), end.denominator) for end in (ours.box.lower, ours.box.upper)
    )
    theirs = models.nonlinear_model(
        decode_problem(certificate.problem_document(problem)), vectors.Box(*ends), bits
    )
    for i, row in enumerate(ours.J.rows()):
        slopes = [Fraction(theirs.J.row(i).get(j, 0), theirs.J.denominator) for j in range(len(row))]
        drift = sum(abs(a - b) * r for a, b, r in zip(row, slopes, ours.radius, strict=True))
        assert abs(theirs.w[i] - ours.w[i]) + drift + theirs.d[i] <= ours.error[i]


@pytest.mark.parametrize(
    ("nodes", "centre", "w", "slope"),
    [
        ([constant(3), ("add", 0, 1)], 2, 5, 1),
        ([constant(3), ("sub", 1, 0)], 2, 1, -1),
        ([("mul", 0, 0)], -3, 9, -6),
        ([constant(8), ("div", 1, 0)], -2, -4, -2),
        ([constant(8), ("div", 0, 1)], 2, "1/4", "1/8"),
        ([("exp", 0)], 0, 1, 1),
        ([("log", 0)], 1, 0, 1),
        ([("sin", 0)], 0, 0, 1),
        ([("cos", 0)], 0, 1, 0),
        ([("tan", 0)], 0, 0, 1),
        ([("atan", 0)], 0, 0, 1),
        ([("tanh", 0)], 0, 0, 1),
        ([power(0, 0)], 0, 1, 0),
        ([power(0, 1)], 0, 0, 1),
        ([power(0, 5)], -2, -32, 80),
        ([power(0, -2)], 2, "1/4", "-1/4"),
        ([power(0, "3/2")], 4, 8, 3),
        ([constant(0), power(1, "1/2"), ("add", 0, 2)], 1, 1, 1),
        ([constant(0), power(1, 0), ("add", 0, 2)], 1, 2, 1),
        ([constant(4), power(1, "1/2"), ("mul", 0, 2)], 1, 2, 2),
    ],
)
def test_value_and_slope(nodes, centre, w, slope):
    model = model_of(nodes, centre, "1e-12")
    assert abs(model.w[0] - Fraction(w)) <= model.error[0] < 1e-16
    assert abs(model.J.rows()[0][0] - Fraction(slope)) < 1e-9


@pytest.mark.parametrize(
    ("nodes", "centre", "radius"),
    [
        *(([constant(1), ("div", 1, 0)], *place) for place in [(0, 0), (1, 1), (-1, 1), (1, 2)]),
        *(([power(0, p)], *place) for p in (-1, "-1/2") for place in [(0, 0), (1, 1)]),
        *(([node], *place) for node in [("log", 0), power(0, "3/2")] for place in [(1, 1), (-1, 0)]),
        ([("log", 0)], 0, 0),
        ([constant(0), ("mul", 0, 1), power(2, "3/2")], 1, 1),
        ([("log", 0), power(1, 0)], -1, 0),
        ([("log", 0), constant(1)], -1, 0),
        ([("exp", 0), constant(1)], 10**6, 0),
        ([("exp", 0), constant(1)], -(10**6), 0),
        ([power(0, 10**30)], 3, 0),
        ([constant(2**1_000_000), constant(1)], 0, 0),
    ],
)
def test_no_model_where_f_may_be_undefined_or_immoderate(nodes, centre, radius):
    assert model_of(nodes, centre, radius) is None


def test_a_short_fraction_stays_exact():
    model = model_of([constant("1/10"), ("sub", 0, 1), power(2, "1/2")], "1/10", 0)
    assert (model.w[0], model.error[0]) == (0, 0)


def test_the_model_is_taken_within_the_bounds():
    model = model_of([("log", 0)], 2, 3, lower=1)
    assert (model.box, model.centre[0], model.radius[0]) == (box((1, 5)), 3, 2)


@pytest.mark.parametrize("seed", range(4))
def test_our_model_holds_the_checkers(seed):
    """Whole centres and tiny radii give balls whose radius is far below their last place."""
    rng, modelled = random.Random(seed), 0
    for _ in range(100):
        nodes = [X, ("x", 1), constant(rng.choice([1, -1, "1/3", 1 + TINY, Fraction(1, 3**70)]))]
        for k in range(3, rng.randint(5, 8)):
            name = rng.choice(["add", "sub", "mul", "div", "pow", *FUNCTIONS])
            exponent = Fraction(rng.choice(["0", "1", "2", "3", "-1", "-2", "1/2", "-5/3"]))
            rest = [] if name in FUNCTIONS else [exponent if name == "pow" else rng.randrange(k)]
            nodes.append((name, rng.randrange(3 if name == "exp" else k), *rest))
        problem, bits = problem_of(*nodes, n=2), rng.choice([10, 64])
        centre = vector(*rng.choices([0, 1, 1, 2, -1, "2/3"], k=2))
        if ours := nonlinear_model(problem, centre, vector(*rng.choices([0, "1/8", TINY, TINY], k=2)), bits):
            assert_holds_the_checkers_model(problem, ours, bits)
            modelled += 1
    assert modelled > 40


@pytest.mark.parametrize(
    "nodes",
    [
        pytest.param([("add", 0, 1), ("sub", 2, 1), ("mul", 3, 0)], id="values"),
        pytest.param([("add", 0, 1), ("mul", 2, 0), ("sub", 3, 0)], id="slopes"),
        pytest.param([("exp", 0), ("sub", 2, 0)], id="slopes of exp"),
        pytest.param([("add", 0, 1), power(2, 2**40), ("sub", 3, 1), ("mul", 4, 0)], id="a long power"),
    ],
)
def test_cancellation_does_not_uncover_the_checkers_rounding(nodes):
    problem = problem_of(X, constant(1), *nodes)
    assert_holds_the_checkers_model(problem, nonlinear_model(problem, vector(0), vector(TINY), 64), 64)


def test_the_preconditioned_rule_takes_the_model():
    problem = problem_of(X, power(0, 2), constant(2), ("sub", 1, 2))
    model = nonlinear_model(problem, vector("1.4"), vector("0.1"), 30)
    model = replace(model, seal=SEAL, bits=30)  # The checker needs no more bits than we had.
    existence = Preconditioner(matrix([["5/14"]]), indices(0), indices()).step(model).existence
    assert_proves(problem, existence)
    assert existence.enclosure.lower[0] ** 2 < 2 < existence.enclosure.upper[0] ** 2


@pytest.mark.parametrize("exponent", [3, 6])
def test_a_slope_that_is_nearly_exact_leaves_room_for_the_checker(exponent):
    result = certify_nonlinear(lambda x: [x[0] + x[0] ** exponent], [0], lower=-INF)
    assert check(result).reason == ""


@pytest.mark.parametrize("exponent", [2, 4])
def test_an_even_power_reaches_zero_between_the_ends(exponent):
    lo, hi = ranges(problem_of(X, power(0, exponent)), box((-1, 2)), 64)[0]
    assert lo <= 0
    assert hi >= 2**exponent


@pytest.mark.parametrize(
    ("node", "ends", "expected"),
    [
        (power(0, 2), (2, 4), (4, 16)),
        (power(0, 3), (-3, -1), (-27, -1)),
        (power(0, 3), (-1, 2), (-1, 8)),
        (("sin", 0), (-10, 10), (-1, 1)),
        (("cos", 0), (0, 5), (-1, 1)),
    ],
)
def test_the_range_on_a_wide_box_is_tight(node, ends, expected):
    (lo, hi), (least, most) = ranges(problem_of(X, node), box(ends), 64)[0], expected
    assert least - Fraction(1, 10**6) < lo <= least
    assert most <= hi < most + Fraction(1, 10**6)


def test_pi():
    lo, hi = ranges(problem_of(("pi",)), box((0, 0)), 64)[0]
    assert Fraction("3.14159265358979323") < lo < Fraction("3.1415926535897932384626433")
    assert Fraction("3.1415926535897932384626434") < hi < Fraction("3.14159265358979324")


def test_the_sine_of_a_tiny_number_keeps_its_sign():
    lo, hi = ranges(problem_of(X, ("sin", 0)), box((TINY, TINY)), 64)[0]
    assert TINY / 2 < lo < TINY < hi


@pytest.mark.parametrize(("name", "quarters"), [("cos", 1), ("sin", 2)])
def test_a_wave_near_its_zero_leaves_room_for_the_checker(name, quarters):
    x = Fraction(0xC90FDAA22168C235, 2**63) * quarters  # pi / 2 to 64 bits
    problem = problem_of(X, (name, 0))
    assert_holds_the_checkers_model(problem, nonlinear_model(problem, vector(x), vector(0), 64), 64)


def test_a_root_has_a_range_at_the_point_zero():
    assert ranges(problem_of(X, power(0, "1/2")), box((0, 0)), 64) == box((0, 0))


def test_no_range_where_only_a_slope_is_immoderate():
    """The values stay below 2^899,920, but the slope is 2^900,020."""
    problem = problem_of(X, constant(2), power(1, 450_010), ("mul", 0, 2), ("mul", 3, 2))
    with pytest.raises(Undefined):
        ranges(problem, box((0, Fraction(1, 2**100))), 64)


def test_an_exact_ball_stays_exact():
    assert ranges(problem_of(X, ("exp", 0)), box((0, 0)), 64) == box((1, 1))


def test_a_kink_is_not_taken_for_another_function():
    with pytest.raises(ValueError, match="kink abs"):
        mean_value._function("abs", flint.arb(1))
