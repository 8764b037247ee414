"""Each row of each table, with the other rows of that table switched off, settles a problem of its kind."""

from functools import partial

import numpy as np
import pytest
from scipy import sparse

import verified_lcp as vl
from benchmarks.classes import horn, morris, scaled_definite, small_minor
from benchmarks.contact import resting_bodies
from benchmarks.precision import csizmadia, graded, planted
from benchmarks.problems import dense, obstacle
from tests.contact_scenes import local, pile, with_friction_index
from tests.support import ROOT, accepted
from verified_lcp.base.clock import Clock
from verified_lcp.problems.problem import unwrapped
from verified_lcp.solve import nearby
from verified_lcp.solve.classes import table as classes
from verified_lcp.solve.contact.states import FIRST_STARTS, FURTHER_STARTS
from verified_lcp.solve.contact.table import FOR_FACTORS
from verified_lcp.solve.lcp.boxes import BOXES
from verified_lcp.solve.lcp.enclosing import ENCLOSURES
from verified_lcp.solve.lcp.table import SEARCHES
from verified_lcp.solve.lcp.uncertain import BOXES_FOR_RADII
from verified_lcp.solve.lcp.uniqueness import AS_EXTRA, WITH_ERROR_BOUND
from verified_lcp.solve.models.every_solution import ONLY_SOLUTION
from verified_lcp.solve.nonlinear.singular import IDENTITIES
from verified_lcp.solve.nonlinear.table import STARTS
from verified_lcp.solve.programs.prover import CONVEXITY

DOMINANT, DEFINITE, SWAPPED = [[3, -1], [1, 3]], [[1, 5], [-5, 1]], [[1, 2], [2, 1]]
SPRING, OFF = [[1.0, -1.0], [-1.0, 1.0]], [0.3, -0.1 - 0.2]  # Rounding leaves no solution.


def normal(*shape):
    return np.random.default_rng(0).standard_normal(shape)


def laplacian(n):
    D = sparse.diags_array([1.0, -1.0], offsets=[0, 1], shape=(n - 1, n))
    return sparse.csr_array(D.T @ D)


def lcp(M, q, rule=None, unique=None, status="exists", **options):
    result = accepted(vl.certify(M, q, **options))
    assert (result.status, result.rule, result.unique) == (
        status,
        rule or result.rule,
        unique or result.unique,
    )
    return result


def unique_by(M, rule):
    result = lcp(M, normal(len(M)), unique="global")
    assert result.certificate()["witness"]["uniqueness"]["rule"] == rule


def linear_program():
    A = np.abs(normal(30, 30))
    lcp(np.block([[0 * A, -A.T], [A, 0 * A]]), np.repeat([1, -1], 30))


def singular_and_monotone():
    M = laplacian(60) + sparse.csr_array(
        ([1.0, 1, -1, -1, -1, 1], ([0, 1, 2, 1, 2, 0], [1, 2, 0, 0, 1, 2])), (60, 60)
    )
    lcp(M, -(M @ np.arange(60.0) ** 2))


def sparse_and_not_monotone():
    M = sparse.block_diag([laplacian(160) + sparse.eye_array(160), [[0, 1], [1, 0]]], "csr")
    lcp(M, np.append(normal(160), [-1, -1]))


def singular_and_printed():
    B = normal(50, 25)
    lcp(np.round(B @ B.T, 6), np.round(B @ normal(25) + 0.1, 6))


def indefinite_with_an_h_block():
    M = sparse.block_diag([laplacian(700) + sparse.eye_array(700), [[-1]]], "csr")
    lcp(M, np.append(-1 - normal(700) ** 2, 1), "minmax")


def free_entry_that_is_0():
    A = np.rint(3 * normal(130, 130)) + 1000 * np.eye(130)
    lo, hi = lcp(3 * A, -(A @ np.arange(130)), "minmax", lower=-np.inf).box[0]
    assert -1e-20 < lo < 0 < hi < 1e-20


def at_rest_with_friction():
    J = np.tile(np.eye(2), (12, 1)) + normal(24, 2) / 10
    index = np.where(np.arange(24) % 2, np.arange(24) - 1, -1)
    limits = {"lower": np.tile([0, -0.5], 12), "upper": np.tile([np.inf, 0.5], 12)}
    lcp(vl.Gram(J, 1), J @ [-1, 0.01], friction_index=index, **limits)


def sliding(**options):
    assert accepted(vl.certify_contact(np.eye(3), [-2, 3, 3], 0.5, **options)).states == ["sliding"]


def many_contacts_solved_nearby():
    problem = vl.Problem(**with_friction_index(local(pile(7, dimension=2, shake=0, touching=1))))
    assert nearby.find_nearby(unwrapped(problem), None, None, Clock()).status == "exists"


def convex(P):
    assert accepted(vl.certify_qp(P, [-1, -1], lower=0, upper=1)).outcome == "optimal"


def least_squares():
    assert accepted(vl.certify_least_squares([[1, 2, 3]], [1], lower=0)).outcome == "optimal"


def nonlinear(f, guess, rule):
    assert accepted(vl.certify_nonlinear(f, guess)).rule == rule


def solved_nearby(M, q, **options):
    assert accepted(lcp(M, q, status="no_solution", **options).nearby).status == "exists"


def program_solved_nearby():
    result = vl.certify_qp(None, [1.0], [[1], [1]], [0.1 + 0.2, None], [None, 0.3])
    assert (result.outcome, accepted(result.nearby).outcome) == ("infeasible", "optimal")


def has_class(M, name, holds, radius=None):
    result = vl.classify(M, name, M_radius=radius)
    assert result.holds is holds
    assert vl.check(result).accepted


def degenerate(x):
    return np.exp(x[0]) - 2 + x[1] * np.array([1, -1])


def bodies():
    J, W, q = resting_bodies(2, 60)
    lcp(vl.Gram(J, W), q)


TABLES = {
    (*WITH_ERROR_BOUND, *AS_EXTRA): {
        "Weights that make the diagonal dominant": partial(unique_by, DOMINANT, "contraction"),
        "A Cholesky factor of the symmetric part": partial(unique_by, DEFINITE, "monotone"),
        "Triangular blocks or a cycle": partial(unique_by, morris(11), "P"),
        "A diagonal scaling": partial(unique_by, scaled_definite(20, np.random.default_rng(0)), "P"),
    },
    SEARCHES: {
        "The user's guess": partial(lcp, SWAPPED, [-1, -1], guess=[0.33, 0.33]),
        "HiGHS or PIQP and exact repair, for the KKT system of a program": linear_program,
        "Active-set steps, started by projected sweeps": lambda: lcp(*obstacle(20), "minmax"),
        "An interior point and exact repair, for any other sparse monotone M": singular_and_monotone,
        "An interior-point method": lambda: lcp(*dense(160)),
        "One block after another, where that is quick": lambda: lcp(*csizmadia(40, "random")),
        "Active-set steps in Arb": lambda: lcp(*csizmadia(120, "random", corner=1e-60), "minmax"),
        "Lemke's method with twice the bits that M loses": lambda: lcp(*planted(graded(30, 60))),
        "One block after another": partial(lcp, np.kron(np.eye(10), SWAPPED), -np.ones(20)),
        "Other repairs of the interior point": sparse_and_not_monotone,
        "An interior point and repairs, if M is monotone to a few digits": singular_and_printed,
        "A local minimiser, for a symmetric M": lambda: lcp(
            normal(50, 50) + normal(50, 50).T, normal(50), upper=1
        ),
        "Lemke's method": partial(lcp, morris(5), -np.ones(5)),
        "A Farkas vector from HiGHS": partial(
            lcp, -np.abs(normal(50, 50)), -np.ones(50), status="no_solution"
        ),
        "Branching, in turn with other paths and more bits": partial(
            lcp, [[-1, 1], [1, 0]], [-1, 1], status="no_solution"
        ),
    },
    ENCLOSURES: {
        "An exact solve near the user's guess": partial(
            lcp, [[1, 1], [1, 1]], [-1, -1], "point", guess=[0.3, 0.7]
        ),
        "Refinement with more and more bits": partial(lcp, DOMINANT, [-1, -1], "minmax", bits=500),
        "Exact repair of a sparse basis": lambda: lcp(*obstacle(13), "point", width=0),
        "A dense exact solve": partial(lcp, DOMINANT, [-1, -1], "point"),
        "A box that is loose in a small entry": free_entry_that_is_0,
    },
    BOXES: {
        "A box in proportion to the weights": partial(lcp, DOMINANT, [-1, -1], "minmax"),
        "A ball as wide as the residual": partial(lcp, DEFINITE, [-6, 1], "monotone"),
        "Weights for a large sparse free block": indefinite_with_an_h_block,
        "The inverse of the free block": partial(lcp, SWAPPED, [-1, -1], "preconditioned"),
    },
    ONLY_SOLUTION: {
        "An isolated solution, if M is positive semidefinite": partial(
            lcp, np.kron(np.eye(40), [[0, -1], [1, 0]]), [1, -1] * 40, unique="global"
        ),
        "Weights or a Cholesky factor, once the equations are eliminated": partial(
            lcp, normal(70, 70), normal(70), unique="global", lower=-np.inf
        ),
    },
    BOXES_FOR_RADII: {
        "The inverse of the free block, on an inflated box": partial(
            lcp, SWAPPED, [-1, -1], "preconditioned", q_radius="0.01"
        ),
        "A box in proportion to weights": partial(lcp, DOMINANT, [-1, -1], "minmax", q_radius="0.01"),
        "A ball as wide as the largest residual": partial(
            lcp, DEFINITE, [-6, 1], "monotone", q_radius="0.01"
        ),
    },
    (*FIRST_STARTS, *FURTHER_STARTS): {
        "The user's guess": partial(sliding, guess=[2, -0.7, -0.7]),
        "Smoothed proximal Newton steps": sliding,
        "Proximal Newton steps": sliding,
        "Smoothed steps that weigh the velocities more": sliding,
        "Random restarts": sliding,
        "Short runs with hardly any shift": sliding,
    },
    FOR_FACTORS: {
        "Proximal steps on the factors, and a linear program": bodies,
        "Lemke's method, with the rounding errors of q magnified": at_rest_with_friction,
    },
    CONVEXITY: {
        "Weights or a Cholesky factor, if there are only bounds": partial(convex, [[2, 1], [1, 2]]),
        "The squares of least squares": least_squares,
        "A sum of squares, or a definite core": partial(convex, [[1, 1], [1, 1]]),
    },
    STARTS: {
        "Newton's method, if it stays near the guess": partial(
            nonlinear, lambda x: [x[0] ** 2 - 2], [1.4], "preconditioned"
        ),
        "Damped steps and a central path, from several starts": partial(
            nonlinear, lambda x: [vl.atan(x[0] - 3) - 1], [50], "preconditioned"
        ),
        "Newton's method, wherever it leads": partial(
            nonlinear, lambda x: [x[0] ** 2 - 2], [9], "preconditioned"
        ),
    },
    IDENTITIES: {
        "An algebraic point": partial(nonlinear, lambda x: [(x[0] ** 2 - 2) ** 2], [1.4], "algebraic"),
        "A subsystem, from which the other equations follow": partial(
            nonlinear, degenerate, [0.7, 0], "reduced"
        ),
        "The same, with the rational entries fixed": partial(
            nonlinear,
            lambda x: [vl.exp(x[0]) - 2, x[1] - 3, vl.exp(x[0]) * x[1] - 6 - x[2]],
            [0.7, 3, 0],
            "reduced",
        ),
        "An algebraic point of higher degree": partial(
            nonlinear, lambda x: [x[0] ** 17 - 2 + x[1], x[0] ** 34 - 4 - 99 * x[1]], [1.04, 0], "algebraic"
        ),
    },
    nearby.ROUGH_SOLUTIONS: {
        "Proximal steps on the factors": partial(solved_nearby, vl.Gram([[1.0], [-1.0]], 1), OFF),
        "Proximal Newton steps on each part": many_contacts_solved_nearby,
        "The user's guess": partial(solved_nearby, SPRING, OFF, guess=[0, 0.3]),
        "HiGHS or PIQP": program_solved_nearby,
        "The least point": partial(solved_nearby, SPRING, OFF),
        "An interior-point method": partial(solved_nearby, SPRING, OFF),
        "Pivoting on eased data": partial(solved_nearby, SPRING, OFF),
    },
    (*classes.CHEAP, *classes.EXHAUSTIVE): {
        "the diagonal": partial(has_class, [[1, 0], [0, -1]], "copositive", False),
        "the signs": partial(has_class, SWAPPED, "Z", False),
        "the comparison matrix": partial(has_class, DOMINANT, "H", True),
        "a Cholesky factor": partial(has_class, DEFINITE, "positive_definite", True),
        "cheap witnesses for P": partial(has_class, morris(11), "P", True),
        "an eigenvector": partial(has_class, SWAPPED, "positive_semidefinite", False),
        "a sum of squares": partial(has_class, SPRING, "positive_semidefinite", True),
        "small and leading minors": partial(has_class, SWAPPED, "P", False),
        "the worst vertices": partial(has_class, np.eye(2), "positive_definite", False, "0.6"),
        "a linear program": partial(has_class, SPRING, "S", False),
        "the positive entries": partial(has_class, SWAPPED, "strictly_copositive", True),
        "descent in the orthant": partial(has_class, [[1, -2], [-2, 1]], "copositive", False),
        "exact congruences": partial(
            has_class, [[1, 1], [1, "0." + "9" * 40]], "positive_semidefinite", False
        ),
        "a nonnegative part": partial(has_class, SWAPPED, "copositive", True),
        "the transpose": partial(has_class, [[1, -2], [-2, 1]], "P", False),
        "more minors": partial(has_class, small_minor(20, np.random.default_rng(0), 4), "P", False),
        "Schur complements": partial(has_class, morris(15) + normal(15, 15) / 1e6, "P", True),
        "every vertex for P": partial(has_class, morris(3), "P", True, "0.001"),
        "every vertex for positive_definite": partial(has_class, DEFINITE, "positive_definite", True, "0.4"),
        "every minor": partial(has_class, SWAPPED, "R0", True),
        "a branch search for strictly_copositive": partial(has_class, horn(5), "strictly_copositive", False),
        "a branch search for copositive": partial(has_class, horn(5), "copositive", True),
        "a branch search for R0": partial(has_class, [[0, 1], [1, 1]], "R0", False),
        "a branch search for semimonotone": partial(has_class, horn(5), "semimonotone", True),
        "every orthant": partial(has_class, SPRING, "column_sufficient", True),
    },
}
# These rows build on another.
HELPERS = {
    "One block after another": "Lemke's method",
    "A box that is loose in a small entry": "Refinement with more and more bits",
}


@pytest.mark.parametrize(
    ("table", "row"), [pytest.param(table, row, id=row.name) for table in TABLES for row in table]
)
def test_a_row_alone(table, row, monkeypatch):
    example = TABLES[table][row.name]
    never = classes.Aims("") if isinstance(row.when, classes.Aims) else lambda subject: False
    for other in table:
        if other is not row and other.name != HELPERS.get(row.name):
            monkeypatch.setitem(vars(other), "when", never)
    leads, search = [], row.search

    def recorded(subject):
        for lead in search(subject):
            leads.append(lead)
            yield lead

    monkeypatch.setitem(vars(row), "search", recorded)
    example()
    assert any(lead is not None for lead in leads)


def test_the_manual_shows_the_rows_for_an_lcp_in_order():
    page = (ROOT / "docs" / "method.md").read_text(encoding="utf-8")
    section = page[page.index("### The search for an LCP") : page.index("### Factoring")]
    cells = [line[2:].split(" | ") for line in section.splitlines() if line.startswith("| ")]
    rows = *WITH_ERROR_BOUND, *SEARCHES, *BOXES, *AS_EXTRA, *ONLY_SOLUTION
    assert [name for name, when, *_ in cells if when != "When"] == [row.name for row in rows]
