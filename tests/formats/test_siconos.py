import pytest

DENSE = "0\n2\n2\n2\t2\n1 2\n3 4\n"
LCP = f"2\n{DENSE}5 0.1\n"
BLOCKS = "3\n1\n3\n3\n3\n2\n2\n2 3\n2 3\n3\n3\n0 2 3\n0 1 1\n0\n1 2 3 4\n1\n5 6\n2\n7\n8 9 10\n"
MIXED = f"1\n0\n1\n1\n0 1 2\n1 0\n{DENSE}5 0.1\n"
TWICE = f"1\n1\n1\n1\n0 1 2\n0 1\n{DENSE}5 0.1\n1\n4\n3\n2\n5\n0.1\n"
RIGHT = "1 3 5; 2 4 1/10"


@pytest.mark.parametrize(
    ("text", "right"),
    [
        (LCP, ([0, 0], [None, None])),
        (LCP + "\nRemark 4.1.14, from 2009\nz_1 + z_2 = 1\n", ([0, 0], [None, None])),
        (LCP + "-1 -inf\n1 2\n", ([-1, None], [1, 2])),
        (LCP + "-1 -2\n1 2\nA relay with 2 contacts\n", ([-1, -2], [1, 2])),
        (MIXED, ([0, None], [None, None])),
        (TWICE, ([None, 0], [None, None])),
        ("0\n1\n1\n1\n1\n4\n3\n2\n5\n0.1\n", ([None, 0], [None, None])),
    ],
)
def test_kinds_are_told_apart_and_entries_go_by_columns(read, table, bounds, text, right):
    problem = read(text)
    assert table(problem) == RIGHT
    assert bounds(problem) == right


def test_block_sparse(read, table):
    assert table(read(BLOCKS)) == "1 3 5 8; 2 4 6 9; 0 0 7 10"


def test_format_overrides_detection(read, bounds):
    assert bounds(read(LCP + "-1 -2\n1 2\n", format="siconos-lcp")) == ([0, 0], [None, None])
    assert bounds(read(LCP + "-1 -2\n1 2 3\n", format="siconos-relay")) == ([-1, -2], [1, 2])


@pytest.mark.parametrize("rest", ["-1 -2\n1\n", "-1 -2\n1 2 3\n", "-l -2\n1 2\n", "lb\n-1 -2\nub\n1 2\n"])
def test_damaged_bounds_are_not_free_text(refusal, rest):
    assert "--format siconos-relay" in refusal(LCP + rest)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LCP[:-4], "the file ends within q"),
        (LCP.replace("3", "x"), "line 7, column 1: 'x' is not a number"),
        ("1\n0\n1\n1\n0 1 2\n0 1\n0\n3\n2\n3 2\n1 2 3 4 5 6\n1 2 3\n", "must be square, but it has 3 rows"),
        (MIXED.replace("1 0\n", "1 1\n"), "the flags do not give"),
        (TWICE.replace("\n4\n", "\n9\n"), "second copy of the data differs"),
        (BLOCKS.replace("0 1 1", "1 1 1"), "two blocks have the same place"),
    ],
)
def test_refusals(refusal, text, message):
    assert message in refusal(text)
