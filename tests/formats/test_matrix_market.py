import numpy as np
import pytest
from scipy import io, sparse

from verified_lcp.formats import read_problem

BANNER = "%%MatrixMarket matrix "
GENERAL = BANNER + "coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "right"),
    [
        ("coordinate real general\n% c\n\n2 2 2\n2 1 0.1 % c\n1 2 1.5D+03 ", "0 1500 7; 1/10 0 8"),
        ("coordinate real general\n2 2 0\n", "0 0 7; 0 0 8"),
        ("coordinate real general\n2\xa02 1\n1 1 −1/3\n", "-1/3 0 7; 0 0 8"),
        ("COORDINATE INTEGER SYMMETRIC\n2 2 2\n1 1 4\n2 1 -1\n", "4 -1 7; -1 0 8"),
        ("coordinate real skew-symmetric\n2 2 1\n2 1 3\n", "0 -3 7; 3 0 8"),
        ("coordinate real symmetric\n2 2 3\n2 1 0.1\n1 1 4\n2 1 0.2\n", "4 3/10 7; 3/10 0 8"),
        ("coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n", "1 1 7; 1 0 8"),
        ("coordinate double general\n2 2 1\n1 1 0.50000000000000001\n", "1/2 0 7; 0 0 8"),
        ("array real general\n2 2\n1\n2\n3\n4\n", "1 3 7; 2 4 8"),
        ("array real symmetric\n2 2\n1\n2\n3\n", "1 2 7; 2 3 8"),
        ("array real skew-symmetric\n2 2\n5\n", "0 -5 7; 5 0 8"),
    ],
)
def test_layouts(write, table, text, right):
    q = write(BANNER + "array real general\n2 1\n7\n8\n", "q.mtx")
    assert table(read_problem(write(BANNER + text), q)) == right


def test_one_file_may_hold_q_as_its_last_column(read, table):
    problem = read(GENERAL + "2 3 3\n1 1 2\n2 2 3\n2 3 -1\n")
    assert problem.M.is_sparse
    assert table(problem) == "2 0 0; 0 3 -1"


def test_a_long_file_from_scipy_comes_back_bit_for_bit(tmp_path):
    rng = np.random.default_rng(0)
    array = rng.standard_normal((300, 301)) * (rng.random((300, 301)) < 0.8)
    io.mmwrite(tmp_path / "p.mtx", sparse.coo_array(array))
    problem = read_problem(tmp_path / "p.mtx", float64=True)
    assert (problem.M.approximate().toarray() == array[:, :-1]).all()
    assert list(problem.q) == array[:, -1].tolist()


@pytest.mark.parametrize(("last", "column"), [("0 1 1", 1), ("1 x 1", 3), ("1 2 x", 5)])
def test_a_fault_far_into_a_file_is_placed(refusal, last, column):
    lines = "".join(f"{k} {k} 1\n" for k in range(1, 40_000))
    assert f"line 40002, column {column}:" in refusal(f"{GENERAL}40000 40001 40000\n{lines}{last}\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("coordinate pattern general\n1 2 1\n1 1 5\n", "line 3: it has 3 numbers"),
        ("coordinate complex general\n1 2 1\n1 1 1 0\n", "'complex'"),
        ("coordinate real general\n1 2 2\n1 1 1\n", "ends within the entries"),
        ("coordinate real general\n1 2 1\n1 1 1\n1 2 1\n", "line 4, column 1: there are more entries"),
        ("coordinate real general\n1 2 1\n1 1 1 0\n", "line 3: it has 4 numbers"),
        ("coordinate real general\n1 2 1\n1 1 1,5\n", "line 3, column 5: '1,5' is not a number"),
        ("coordinate real general\n1 2 1\n1 1 5%\n", "'5%' is not a number"),
        ("coordinate real general\n1 2 1\n1 3 1\n", "line 3, column 3: the column must be"),
        ("coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "mirror image"),
        ("coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "no diagonal"),
        ("coordinate integer general\n1 2 1\n1 1 1.9\n", "line 3, column 5: the banner promises integers"),
        ("array real symmetric\n2 2\n1\n2\n", "ends within the entries"),
        ("array real general\n0 0\n", "the number of rows"),
        ("array real general\n9999999 9999999\n1\n", "ends within the entries"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(BANNER + text)
