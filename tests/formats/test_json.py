from fractions import Fraction

import pytest

from verified_lcp.formats import read_vector

DATA = '"M": [[2, 0.1], ["8/5", 1e2]], "q": [-1, "-2.5"]'
RIGHT = "2 1/10 -1; 8/5 100 -5/2"
SPARSE = '{{"M": {{"shape": [2, 2], "rows": {}, "columns": {}, "values": {}}}, "q": [1, 2]}}'


@pytest.mark.parametrize(
    "text",
    [
        f"{{{DATA}}}",
        f'{{"source": "a report", "count": 1, "problem": {{{DATA}}}}}',
        f'// a comment\n{{{DATA}, /* another */ "notes": "# kept // as it is",}}',
        f"```json\n{{{DATA}}}\n```",
        '{"M": [[2, 0.1], ["8/5", 100]], "q": [[−1], [−2.5]]}',
        '{"M": [[2, 0.1], ["8/5", 100]], "q": [[-1, -2.5]], "upper": null}',
        '[[2, 0.1, -1], ["8/5", 100, -2.5]]',
    ],
)
def test_spellings(read, table, bounds, text):
    problem = read(text)
    assert table(problem) == RIGHT
    assert bounds(problem) == ([0, 0], [None, None])
    assert not problem.uncertain


def test_numbers_beyond_a_double_are_exact(read, table):
    assert table(read('{"M": [[1e400]], "q": [9007199254740993e-400]}')) == (
        f"{10**400} 9007199254740993/{10**400}"
    )
    assert read(f'{{"M": 1, "q": {"9" * 5000}}}').q[0] == 10**5000 - 1


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ('"lower": [null, -0.5], "upper": [3, "inf"]', ([None, -0.5], [3, None])),
        ('"lower": [-Infinity, 0], "upper": Infinity', ([None, 0], [None, None])),
        ('"lower": "-inf", "upper": 4', ([None, None], [4, 4])),
    ],
)
def test_bounds(read, bounds, text, right):
    assert bounds(read(f"{{{DATA}, {text}}}")) == right


def test_radii(read):
    problem = read(f'{{{DATA}, "M_radius": [[0, 0.1], [0, 0]], "q_radius": 1e-3}}')
    assert problem.M_radius.rows() == [[0, Fraction(1, 10)], [0, 0]]
    assert list(problem.q_radius) == [Fraction(1, 1000)] * 2
    assert read(f'{{{DATA}, "M_radius": "1/3"}}').M_radius.value == Fraction(1, 3)


def test_interval_entries(read, table):
    problem = read('{"M": [[[1, 2], 0], [0, 3]], "q": [4, [-1, 0]], "q_radius": 1}')
    assert table(problem) == "3/2 0 4; 0 3 -1/2"
    assert problem.M_radius.rows() == [[0.5, 0], [0, 0]]
    assert list(problem.q_radius) == [1, 1.5]
    assert list(read('{"M": [[1]], "q": [[1, 5]]}').q_radius) == [2]


def test_sparse_entries_for_one_place_add_exactly(read, table):
    problem = read(SPARSE.format([1, 0, 0, 0], [0, 1, 1, 1], "[3, 1e16, 0.1, -1e16]"))
    assert problem.M.is_sparse
    assert table(problem) == "0 1/10 1; 3 0 2"
    assert table(read(SPARSE.format([], [], []))) == "0 0 1; 0 0 2"


def test_sparse_intervals(read, table):
    problem = read(SPARSE.format([0, 1], [1, 1], [[1, 3], 5]))
    assert table(problem) == "0 2 1; 0 5 2"
    assert problem.M_radius.rows() == [[0, 1], [0, 0]]


def test_name_and_labels(read):
    problem = read(f'{{{DATA}, "name": "two\\nlines", "labels": ["a", "b"]}}')
    assert (problem.name, problem.labels) == ("two lines", ["a", "b"])


@pytest.mark.parametrize("text", ["[1, 0.5]", "[[1], [0.5]]", '{"x": [1, "1/2"], "w": [0, 0]}'])
def test_guesses(write, text):
    assert list(read_vector(write(text))) == [1, 0.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"M": [[1]],\n "q": [8/5]}', "line 2, column 9: not JSON"),
        ('{"M": [[1]], "q": [1]', "line 1, column 22: not JSON"),
        ('{"M": [[1]], "q": [1], "q": [2]}', "'q' appears twice"),
        ('{"M": [[1]], "q": [NaN]}', "q, entry 1: 'NaN' is not a finite number"),
        ('{"M": [[true]], "q": [1]}', "M, row 1, column 1: true is not a number"),
        ('{"M": [[1]], "q": [null]}', "q, entry 1: null is not a number"),
        ('{"M": [[1, 2], [3]], "q": [1, 2]}', "row 2 of M has 1 entries"),
        ('{"M": [[1, 2]], "q": [1]}', "M must be square"),
        ('{"M": [[1]], "q": [1, 2]}', "q has 2 entries"),
        ('{"M": [[[2, 1]]], "q": [1]}', "lower end is above"),
        ('{"M": [[1]]}', "q is missing"),
        ('{"M": [[1]], "q": [1], "uper": [1]}', "unknown name 'uper'"),
        ('{"M": [[1]], "q": [1], "lower": null}', "ambiguous"),
        ('{"M": [[1]], "q": [1], "lower": 2, "upper": 1}', "lower is above upper"),
        ('{"M": [[1]], "q": [1], "q_radius": -1}', "q_radius is negative"),
        ('{"problem": {"M": [[1]], "q": [1]}, "ub": [1]}', "'ub' stands outside"),
        ('{"A": [[1]], "B": [[1, 2]]}', "B is 1 × 2"),
        ('{"format": "verified-lcp-certificate"}', "a certificate"),
        (SPARSE.format([2], [0], [1]), "indices count from 0"),
        (SPARSE.format([-1], [0], [1]), "M's rows, entry 1"),
        (SPARSE.format('["", 1]', [0, 0], [1, 1]), "M's rows, entry 1"),
        (SPARSE.format([0], [0, 1], [1]), "differ in length"),
        pytest.param("[" * 100_000, "nested more than", id="deep"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text, "p.json")
