import gzip
import json

import numpy as np
import pytest
import scipy.io

import verified_lcp as vl
from verified_lcp.cli import main

A, B = [[1, 0, 2], [0, 0.5, -1]], [[3, 0, 0], [1, 4, 0.25]]
HEAD = 'NFG 1 R "A \\"small\\" game" { "Row" "Column" }'
BY_PAYOFF = HEAD + " { 2 3 }\n\n1 3 0 1 0 0 1/2 4 2 0 -1 .25\n"
BY_OUTCOME = (
    HEAD
    + """
{ { "up" "down \\"}" } { "left" "" "right" } }
"A comment { with braces,
and two lines"
{ { "" 1, 3 } { "b" 0 1 } { "c" 1/2, 4 } { "" 2, 0 } { "" -1,2.5e-1 } }
1 2 0 3 4 5
"""
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, text):
    with (gzip.open if name.endswith(".gz") else open)(name, "wt") as file:
        file.write(text)
    return name


def table(name, rows):
    return written(name, "".join(",".join(map(str, row)) + "\n" for row in rows))


def payoffs(*paths, **options):
    game = vl.read_problem(*paths, **options)
    return game.A.rows(), game.B.rows()


@pytest.mark.parametrize("name", ["g.nfg", "g.nfg.gz", "g.txt"])
@pytest.mark.parametrize("text", [BY_PAYOFF, BY_OUTCOME])
def test_gambit(name, text):
    assert payoffs(written(name, text)) == (A, B)
    game = vl.read_problem(name)
    assert game.name == 'A "small" game'
    assert game.labels == (None if text is BY_PAYOFF else ["up", 'down "}', "left", "2", "right"])


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        (BY_PAYOFF.replace('"Row"', '"Row" "Third"'), "two players .* has 3"),
        (BY_PAYOFF.replace(" .25", ""), "line 3: the game needs 12 payoffs, but there are 11"),
        (BY_PAYOFF + "7", "line 4: .* there are 13"),
        (BY_PAYOFF.replace("1/2", "1/0"), "line 3"),
        (BY_PAYOFF.replace("{ 2 3 }", "{ 0 3 }"), "no strategy"),
        (BY_PAYOFF.replace("{ 2 3 }", "{ 99999999999 3 }"), "more than 1,500 strategies"),
        (BY_OUTCOME.replace("4 5", "4 6"), "line 6: '6' is not an outcome"),
        (BY_OUTCOME.replace("1, 3", "1"), "line 5: expected a payoff"),
        (HEAD[:12], "expected a title"),
        ('EFG 2 R "" { "a" "b" }', "extensive form"),
    ],
)
def test_gambit_refusals(text, reason):
    with pytest.raises(vl.InputError, match=reason):
        vl.read_problem(written("g.nfg", text))


def test_named_matrices():
    np.savez("g.npz", A=A, B=B)
    scipy.io.savemat("g.mat", {"A": A, "B": B})
    for name in "g.npz", "g.mat", written("g.json", json.dumps({"A": A, "B": B})):
        assert payoffs(name) == payoffs(name, game=True) == (A, B)


def test_two_files_are_a_game_only_if_they_can_be_nothing_else(capsys):
    square = table("s.csv", [[2, 1], [1, 2]])
    assert main(["certify", square, square]) == 0
    assert "equilibria" in capsys.readouterr().out
    with pytest.raises(vl.InputError):
        vl.read_problem(square, square)  # Its second file is q.
    assert isinstance(vl.read_problem(square, table("q.csv", [[-1], [-1]])), vl.Problem)
    main(["certify", table("A.csv", A), table("B.csv", B), "-j", "1"])
    assert "2 problems" in capsys.readouterr().out
    assert payoffs("A.csv", "B.csv", game=True) == (A, B)
    assert payoffs(square, game=True)[1] == [[-2, -1], [-1, -2]]


def test_labelled_tables():
    first = table("A.csv", [["", "l", "r"], ["up", 1, 2], ["mid", 3, 4], ["down", 5, 6]])
    assert vl.read_problem(first, first, game=True).labels == ["up", "mid", "down", "l", "r"]
    second = table("B.csv", [["", "r", "l"], ["up", 1, 2], ["mid", 3, 4], ["down", 5, 6]])
    with pytest.raises(vl.InputError, match="labelled differently"):
        vl.read_problem(first, second, game=True)


def test_the_command(capsys):
    assert main(["certify", written("g.nfg", BY_OUTCOME), "--json", "-o", "c.json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (data["status"], data["complete"], data["value"]) == ("exists", True, None)
    assert data["extreme"][-1] == [["1", "0"], ["1", "0", "0"]]
    assert main(["check", "c.json", "--problem", "g.nfg"]) == 0
    assert main(["check", "c.json", "--problem", written("h.nfg", BY_OUTCOME.replace("1, 3", "1, 4"))]) == 1
    capsys.readouterr()
    assert main(["certify", table("A.csv", [[2, -1], [-1, 1]]), "--game", "--limit", "1", "--json"]) == 0
    data = json.loads(capsys.readouterr().out)
    assert (len(data["extreme"]), data["complete"], data["value"]) == (1, False, "1/5")
    assert main(["certify", table("lcp.csv", A), "--limit", "1"]) == 2
