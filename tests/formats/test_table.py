import io

import numpy as np
import pytest

from verified_lcp.base.errors import InputError
from verified_lcp.formats import read_problem, read_vector

CLEAN = "2.5,-1,0.1\n-1,1500,-3\n"
RIGHT = "5/2 -1 1/10; -1 1500 -3"

SPELLINGS = {
    "clean": CLEAN,
    "no last newline": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": "  2.5   -1 0.1 \n-1 1500\t-3\n",
    "spaces after commas": CLEAN.replace(",", ", "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": "2,5;-1;0,1\n-1;1500;-3\n",
    "decimal commas among tabs": "2,5\t-1\t0,1\n-1\t1500\t-3\n",
    "quoted decimal commas": '"2,5",-1,"0,1"\n-1,1500,-3\n',
    "declared separator": "sep=;\n2,5;-1;0,1\n-1;1500;-3\n",
    "quoted": '"2.5","-1","0.1"\n"-1","1500","-3"\n',
    "blank rows": "\n2.5,-1,0.1\n,,\n\n-1,1500,-3\n,,\n",
    "margins": ",2.5,-1,0.1,\n,-1,1500,-3,\n",
    "comments": "# one\n% two\n2.5,-1,0.1 # three\n! four\n-1,1500,-3 // five\n",
    "title": "Example 1\n" + CLEAN,
    "header": "x1,x2,q\n" + CLEAN,
    "title and header": "A contact problem\n\nx1,x2,rhs\n" + CLEAN,
    "labels": ",a,b,q\na,2.5,-1,0.1\nb,-1,1500,-3\n",
    "labels without a header": "a,2.5,-1,0.1\nb,-1,1500,-3\n",
    "pandas": ",0,1,2\n0,2.5,-1,0.1\n1,-1,1500,-3\n",
    "R": '"V1" "V2" "V3"\n"1" 2.5 -1 0.1\n"2" -1 1500 -3\n',
    "R, unnamed columns": '"","","","q"\n"1",2.5,-1,0.1\n"2",-1,1500,-3\n',
    "R, q first": '"","q","",""\n"1",0.1,2.5,-1\n"2",-3,-1,1500\n',
    "R, q first in a table": '"q" "" ""\n"1" 0.1 2.5 -1\n"2" -3 -1 1500\n',
    "R, no row names": '"","","q"\n2.5,-1,0.1\n-1,1500,-3\n',
    "labels last": "2.5,-1,0.1,left\n-1,1500,-3,right\n",
    "labels last, with a header": "a,b,q,name\n2.5,-1,0.1,a\n-1,1500,-3,b\n",
    "labels last, q first": "q,x1,x2,\n0.1,2.5,-1,x1\n-3,-1,1500,x2\n",
    "Fortran list": "   2\n 2.5D+00 -1.0D+00\n -1.0D+00 1.5D+03\n 0.1D+00 -3.0D+00\n",
    "Fortran list, symmetric": "   2\n 2.5  2*-1.0  1500.\n 0.1, -3.0\n",
    "Fortran list, wrapped": " 2\n 2.5 -1\n 0.1\n -1 1500\n -3\n",
    "Fortran list with names": " n =    2\n M =\n 2.5 -1\n -1 1500\n q =  0.1   -3.0  \n",
    "title with brackets": "n = 2 (two springs)\n" + CLEAN,
    "id column": "id,x1,x2,q\n7,2.5,-1,0.1\n9,-1,1500,-3\n",
    "remarks": "x1,x2,q,Remarks\n2.5,-1,0.1,checked twice\n-1,1500,-3,\n",
    "q first": "q,x1,x2\n0.1,2.5,-1\n-3,-1,1500\n",
    "capital Q first": "Q,a,b\n0.1,2.5,-1\n-3,-1,1500\n",
    "q first by savetxt": "# q x1 x2\n0.1 2.5 -1\n-3 -1 1500\n",
    "comment that starts with q": "# q comes last\n2.5 -1 0.1\n-1 1500 -3\n",
    "Markdown": "| a | b | q |\n|---|---|---|\n| 2.5 | -1 | 0.1 |\n| -1 | 1500 | -3 |\n",
    "Markdown fence": f"```csv\n{CLEAN}```\n",
    "Unicode minus": CLEAN.replace("-", "−"),
    "ratios": "5/2,-1,1/10\n-2/2,+1500,-3.\n",
    "Fortran": " 0.25D+01 -.1d1  0.1E+00\n-0.1E+01  1.5D+03 -3.0\n",
    "Fortran, touching": " 0.25D+01-0.10D+01 0.10D+00\n-0.10D+01 0.15D+04-0.30D+01\n",
    "size line": "2\n2.5 -1 0.1\n-1 1500 -3\n",
    "two sizes": "2 3\n2.5 -1 0.1\n-1 1500 -3\n",
    "MATLAB save -ascii": "   2.5e+00  -1.0e+00\n  -1.0e+00   1.5e+03\n   1.0e-01\n  -3.0e+00\n",
    "MATLAB rows": "2.5 -1 0.1;\n-1 1500 -3;\n",
    "MATLAB literal": "[2.5 -1 0.1; -1 1500 -3]",
    "MATLAB script": "% data\nn = 2;\nM = [2.5, -1  % first\n -1, 1500];\nq = [0.1 -3]';\n",
    "MATLAB block comment": "M = [2.5 -1; -1 1500];\nq = [0.1 -3];\n%{\n%{\n%}\nupper = 1;\n%}\n",
    "rows in a block comment": "2.5 -1 0.1\n  #{\n7 8 9\n  #}\n-1 1500 -3\n",
    "comment that touches": "2.5,-1,0.1# first\n-1,1500,-3\n",
    "index without a name": "x1,x2,q\n0,2.5,-1,0.1\n1,-1,1500,-3\n",
    "pandas print": "  left right load\n0  2.5    -1  0.1\n1   -1  1500   -3\n",
    "MATLAB display": "M =\n\n    2.5   -1\n   -1   1500\n\nq =\n\n    0.1\n   -3\n",
    "NumPy print": "[[ 2.5e+00 -1.0e+00\n   1.0e-01]\n [-1.0e+00  1.5e+03\n  -3.0e+00]]\n",
    "NumPy repr": "array([[2.5, -1., 0.1],\n       [-1., 1500., -3.]])\n",
    "NumPy script": "M = np.array([[2.5, -1], [-1, 1500]])\nq = np.array([0.1, -3])\n",
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_gives_the_same_problem(read, table, text):
    assert table(read(text)) == RIGHT


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac-roman"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, table, encoding, ending):
    text = ("Zürich,Genève,q\n" + CLEAN).replace("\n", ending)
    assert table(read(text.encode(encoding), "DATA.CSV")) == RIGHT


@pytest.mark.parametrize(("word", "encoding"), [("窟宫", "gbk"), ("Сила", "cp1251"), ("ちから", "cp932")])
def test_labels_in_other_code_pages_leave_the_numbers_alone(read, table, word, encoding):
    assert table(read(f"{word},2.5,-1,0.1\n{word * 2},-1,1500,-3\n".encode(encoding))) == RIGHT


def test_fortran_drops_the_e_of_a_long_exponent(read, table):
    assert table(read("0.1-100 0.1+101\n")) == f"1/{10**101} {10**100}"


def test_the_order_of_a_fortran_matrix_is_not_guessed(read, refusal, table):
    text = "2\n1. 2. 3. 4.\n5. 6.\n"
    assert "--format fortran-columns" in refusal(text)
    assert table(read(text, format="fortran-columns")) == "1 3 5; 2 4 6"
    assert table(read(text, format="fortran-rows")) == "1 2 5; 3 4 6"


def test_a_transposed_literal_is_transposed(read, table):
    assert table(read("M = [1 2; 3 4]'; q = [5; 6];")) == "1 3 5; 2 4 6"


def test_a_script_may_hold_bounds_and_radii(read, bounds):
    problem = read("M = [1 2; 3 4];\nq = [5 6];\nlower = [-Inf 0];\nupper = 7;\nq_radius = 2;")
    assert bounds(problem) == ([None, 0], [7, 7])
    assert list(problem.q_radius) == [2, 2]


def test_titles_and_labels_are_kept(read):
    problem = read("Two springs\nleft,right,q\n" + CLEAN)
    assert (problem.name, problem.labels) == ("Two springs", ["left", "right"])
    assert read(SPELLINGS["Markdown"]).labels == ["a", "b"]


@pytest.mark.parametrize(
    "damage", ["l", "O.5", "2.5x", "NaN", "inf", "#DIV/0!", "#N/A", "n/a", "***", "-", ""]
)
@pytest.mark.parametrize("column", range(3))
def test_a_damaged_first_row_is_not_a_header(refusal, damage, column):
    cells = ["1", "2", "3"]
    cells[column] = damage
    # Without its first row, this table would be a good problem.
    assert "line " in refusal(",".join(cells) + "\n" + CLEAN)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "it is empty"),
        ("# nothing\n", "no numbers"),
        ("1,2,3\n4,5\n", "line 2, column 3: this row has 2 cells"),
        ("1,2,3\n4,,6\n", "line 2, column 2: the cell is empty"),
        ("1,2,3\n4,5,1/0\n", "line 2, column 3: '1/0' divides by zero"),
        ("1,2,3\n4,5,1_0\n", "line 2, column 3: '1_0' is not a number"),
        ("1,2,3\n4,5,50%\n", "line 2, column 3"),
        ("1,2,3\n4,5,٣\n", "line 2, column 3"),
        ("1,2,3\n4,5,1.#INF\n", "line 2, column 3: '1.#INF' is not a number"),
        ("1 2 -1.#IND00\n4 5 6\n", "line 1, column 3"),
        ("1 2 3\n4 5 1.#J\n", "line 2, column 3"),
        ("1 2 3\n4 5 6#7\n", "line 2, column 3"),
        ("M = [1];\nq = [2];\n%{\nupper = 1;\n", "line 3, column 1: this block comment is never closed"),
        ("%{\n\n%}\n1,2,3\n4,5,x\n", "line 5, column 3"),
        ("a,b\n0,2,1\n1,1,2\n", "line 2, column 1: this column counts the rows"),
        ("   x1  x2\n1   2   1\n2   1   2\n", "line 2, column 1: this column counts the rows"),
        ("   left  right\n0   2.0    1.0\n1   1.0    2.0\n", "this column counts the rows"),
        ("1,2\n3,4\n", "add q"),
        ("1,2\n3,4\n5,6\n", "if the last row is q"),
        ('1,2,"3,000"\n4,5,6\n', "line 1, column 3: '3,000' is ambiguous"),
        ("1;2;3.000\n4;5;6\n", "line 1, column 3: '3.000' is ambiguous"),
        ("1,5;2.5;3\n4;5;6\n", "use one decimal mark"),
        ("1 000\t2\n4 000\t5\n", "line 1, column 1: '1 000' is ambiguous"),
        ("2 -1\u202f000\n5 4\u202f000\n", "line 1, column 2: '1 000' is ambiguous"),
        ("x2,x1,q\n" + CLEAN, "numbered out of order"),
        ("b,x1,x2\n" + CLEAN, "line 1, column 1: 'b' is named unlike"),
        ("a,q,b\n" + CLEAN, "first or the last"),
        ("a,q,upper\n" + CLEAN, "no place for bounds"),
        ("a,b,c,q\n1,2,3,\n4,5,6,\n", "line 2, column 4: the column q is empty"),
        ("id,x1,x2\n1,2,3\n2,5,6\n", "add q"),
        (",a,b,q\nb,1,2,3\na,4,5,6\n", "different orders"),
        ("a,1,2,3\nTotal,1,2,3\n", "'Total', which is not data"),
        ("3\n1 2 3\n4 5 6\n", "line 2"),
        ("1,\x002\n", "line 1, column 3: control character"),
        ("M =\n 1.0e+03 *\n 2\nq =\n 1\n", "line 2, column 10: MATLAB scaled"),
        ("M = [1 2; 3 4] * 2;\nq = [1 2];", "line 1, column 5: only numbers"),
        ("M = [1 2; 3 4];\nq = -[1 2];", "line 2, column 5: only numbers"),
        ("M = [1 2; 3 4];\nq = [1 2];\nq(1) = 5;", "line 3, column 1"),
        ("M = [1 2; 3 4];\nq = [1 2];\nq = [3 4];", "'q' appears twice"),
        ("M = [1 2; 3];\nq = [1 2];", "this row has 1 entries"),
        ("M = [1,,2; 3,4];\nq = [1 2];", "an entry is empty"),
        ("M = [1 2; 3 4];\nq = [1 2];\nu = [3 4];", "give --upper u, or --upper inf"),
        ("[[1. ... 3.]\n [4. ... 6.]]", "line 1, column 6: '...' is not a number"),
    ],
)
def test_refusals_name_cause_and_place(refusal, text, message):
    assert message in refusal(text)


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n-2\n3\n",
        "1.5,-2,3",
        "1,5;-2;3",
        "x\n1.5\n-2\n3\n",
        "x1,1.5\nx2,-2\nx3,3\n",
        ",0\n0,1.5\n1,-2\n2,3\n",
        "0\n1.5\n-2.0\n3.0\n",
        " 1.5 -2\n 3\n",
        "[ 1.5 -2.\n  3. ]",
        "x = [1.5; -2; 3];",
        "ans =\n\n 1.5\n -2\n 3\n",
    ],
)
def test_vectors(write, text):
    assert list(read_vector(write(text), length=3)) == [1.5, -2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('x\n""\n1\n2\n', "line 2, column 1: the cell is empty"),
        ("x\nabout 1.5\n1\n2\n", "line 2"),
        ("2\n-1.#QNAN\n", "line 2, column 1"),
        ("1,5\n2,5\n", "decimal commas"),
        ("x\n1,5\n2,5\n", "decimal commas"),
        ("1,5e+00\n2,5e+00\n", "decimal commas"),
        ("1 2\n3 4\n", "one row or one column"),
        ("x1,1\nx10,2\nx2,3\n", "numbered out of order"),
    ],
)
def test_doubtful_vectors_are_refused(write, text, message):
    with pytest.raises(InputError, match=message):
        read_vector(write(text))


def test_decimal_commas_in_the_matrix_settle_those_in_q(write, table):
    problem = read_problem(write("2,5;-1\n-1;1500\n", "M.csv"), write("0,1\n-3\n", "q.csv"))
    assert table(problem) == RIGHT


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
def test_savetxt_comes_back_bit_for_bit_with_float64(read, delimiter):
    rng = np.random.default_rng(0)
    array = rng.standard_normal((20, 21)) * 10.0 ** rng.integers(-300, 300, (20, 21))
    text = io.StringIO()
    np.savetxt(text, array, delimiter=delimiter, header="made by a test")
    problem = read(text.getvalue(), float64=True)
    assert problem.M.rows() == array[:, :-1].tolist()
    assert list(problem.q) == array[:, -1].tolist()
    assert problem.source == "binary"
