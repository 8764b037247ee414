from fractions import Fraction

import pytest

from tests.proof.cases import at, qp, rejection, vector
from verified_lcp import Problem
from verified_lcp.proof.rules.census import listed_solutions, only_solution, take_census
from verified_lcp.proof.rules.floor import FloorTree
from verified_lcp.proof.rules.tree import Tree, piece_through

TWO = Problem([[-1]], [1])
RAY = Problem([[0]], [0])
MIXED = Problem([[0, 1], [0, -1]], [0, 1])  # Solved by (0, 1) and every (t, 0).
RAYS = Problem([[0, 0], [0, -1]], [0, 1])
VAGUE = Problem([[1]], [-1], q_radius=1)


def ray(problem, *rest):
    return piece_through(at(problem, 0, *rest), at(problem, 1, *rest))


def tree_of_two(order=(0, 1)):
    tree, points = Tree(TWO), [at(TWO, 0), at(TWO, 1)]
    for part, position, point in zip(tree.split(tree.root, 0, 1), order, points, strict=True):
        assert tree.close_by_solution(part, position, point)
    return tree, points


def assert_accepted(problem, census):
    assert census.problem is problem
    assert rejection(listed_solutions(census)) == ""


def test_a_complete_list():
    census = take_census(*tree_of_two(), [])
    assert census.steps == (("split", 0, 1), ("solution", 0), ("solution", 1))
    assert_accepted(TWO, census)


def test_an_incomplete_list():
    census = take_census(Tree(MIXED), [at(MIXED, 0, 1)], [ray(MIXED, 0)])
    assert census.steps is None
    assert_accepted(MIXED, census)


@pytest.mark.parametrize(
    ("lists", "message"),
    [
        (lambda: (TWO, [at(TWO, 2)], []), "no solution"),
        (lambda: (TWO, [at(RAY, 2)], []), "no solution"),
        (lambda: (VAGUE, [at(VAGUE, 1)], []), "no solution"),
        (lambda: (RAYS, [at(RAYS, 5, 1)], [ray(RAYS, 0), ray(RAYS, 1)]), "lies in a piece"),
        (lambda: (MIXED, [], [ray(MIXED, 0), ray(RAYS, 1)]), "does not belong"),
        (lambda: (TWO, [at(TWO, 1), at(TWO, "2/2")], []), "point is listed twice"),
        (lambda: (RAY, [], [ray(RAY), ray(RAY)]), "piece is listed twice"),
    ],
)
def test_wrong_lists(lists, message):
    problem, points, pieces = lists()
    with pytest.raises(ValueError, match=message):
        take_census(Tree(problem), points, pieces)


def test_a_point_that_is_no_vertex_may_be_listed():
    assert_accepted(RAY, take_census(Tree(RAY), [at(RAY, 1)], []))


def test_every_solution_of_the_tree_is_listed_in_its_place():
    tree, points = tree_of_two()
    for listed in points[:1], points[::-1]:
        with pytest.raises(ValueError, match="not at its place"):
            take_census(tree, listed, [])


def test_every_piece_of_the_tree_is_listed():
    tree, piece = Tree(RAY), ray(RAY)
    empty, rest = tree.split(tree.root, 0, 0)
    assert tree.close_by_combination(empty, vector(1))
    assert tree.close_by_piece(rest, 0, piece)
    assert_accepted(RAY, take_census(tree, [], [piece]))
    with pytest.raises(ValueError, match="not at its place"):
        take_census(tree, [], [])


def test_only_a_complete_list_of_one_point_proves_uniqueness():
    problem = Problem([[1]], [-1], -float("inf"))
    tree, point = Tree(problem), at(problem, 1)
    assert only_solution(take_census(tree, [point], [])) is None
    assert tree.close_by_solution(tree.root, 0, point)
    uniqueness = only_solution(take_census(tree, [point], []))
    assert uniqueness.covers(problem)
    assert not uniqueness.covers(Problem(problem.M, [5]))
    assert only_solution(take_census(*tree_of_two(), [])) is None


def test_a_tree_over_part_of_the_cells_completes_no_list():
    whole = Tree(TWO)
    tree, point = Tree(TWO, whole.split(whole.root, 0, 1)[0].spans), at(TWO, 0)
    assert tree.close_by_solution(tree.root, 0, point)
    assert take_census(tree, [point], []).steps is None


def test_one_point_beside_a_piece_is_not_the_only_solution():
    tree, point, piece = Tree(MIXED), at(MIXED, 0, 1), ray(MIXED, 0)
    on_axis, off_axis = tree.split(tree.root, 1, 1)
    (empty, on_ray), (isolated, also_empty) = tree.split(on_axis, 0, 0), tree.split(off_axis, 0, 1)
    assert tree.close_by_combination(empty, vector(1, 0))
    assert tree.close_by_piece(on_ray, 0, piece)
    assert tree.close_by_solution(isolated, 0, point)
    assert tree.close_by_combination(also_empty, vector(-1, -1))
    census = take_census(tree, [point], [piece])
    assert census.steps
    assert_accepted(MIXED, census)
    assert only_solution(census) is None


def test_a_floor_tree_completes_no_list():
    """It closes a region of which every point is a solution."""
    tree = FloorTree(qp(None, [0]), Fraction(0))
    assert tree.close_by_floor(tree.root, vector(0))
    with pytest.raises(ValueError, match="passes over solutions"):
        take_census(tree, [], [])
