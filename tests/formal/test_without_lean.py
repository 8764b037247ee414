"""What surrounds the proved checker. A shell script stands in for Lean, so these tests never need it."""

import gzip
import json
import os
import re
from fractions import Fraction

import numpy as np
import pytest

import verified_lcp as vl
from tests.checker.valid import VALID
from tests.formal import examples, statements
from verified_lcp.cli import main
from verified_lcp.formal import toolchain
from verified_lcp.formal.coverage import why_not_covered

# It notes each build, and makes a "checker" that keeps its input and then does what $VERDICT says.
LAKE = """#!/bin/sh
[ "$1" = --version ] && { echo "Lake of Lean ${VERSION:-1}"; exit; }
echo built >> "$XDG_CACHE_HOME/builds"
[ -n "$BROKEN" ] && { echo "error: Main.lean:1:1: no"; echo "build failed"; exit 1; }
mkdir -p .lake/build/bin
printf '#!/bin/sh\\ncat > "$XDG_CACHE_HOME/input"; eval "$VERDICT"' > .lake/build/bin/checker
chmod +x .lake/build/bin/checker
"""


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lake").write_text(LAKE)
    (tmp_path / "lake").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("VERDICT", "echo 'ACCEPTED  it holds'")

    def command(line, certificate=VALID["point"]):
        text = certificate if isinstance(certificate, bytes) else json.dumps(certificate).encode()
        (tmp_path / "c.json").write_bytes(text)
        return main([*line.split(), "c.json"]), *capsys.readouterr()

    return command


def test_without_lean_it_says_how_to_get_it(run, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path / "nothing"))
    status, out, err = run("check --formal")
    assert (status, out) == (2, "")
    assert "conda-forge lean4" in err


def test_it_builds_once_for_each_lean(run, tmp_path, monkeypatch):
    assert ["Building" in run("check --formal")[2] for _ in range(2)] == [True, False]
    monkeypatch.setenv("VERSION", "2")
    assert "Building" in run("check --formal")[2]
    assert (tmp_path / "builds").read_text().split() == ["built"] * 2


def test_a_failed_build_is_named_and_leaves_nothing(run, tmp_path, monkeypatch):
    monkeypatch.setenv("BROKEN", "yes")
    status, out, err = run("check --formal")
    assert (status, out, list((tmp_path / "verified-lcp").iterdir())) == (2, "", [])
    assert "Main.lean:1:1" in err


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_lean_gets_the_text_as_it_was_saved(run, tmp_path, pack):
    text = b' {"a": 1,  "a": 1.0}\n'
    assert run("check --formal", pack(text))[0] == 0
    assert (tmp_path / "input").read_bytes() == text


def test_damaged_gzip_is_rejected(run):
    assert run("check --formal", gzip.compress(b"{}")[:-3])[0] == 1


@pytest.mark.parametrize(
    ("script", "status"),
    [
        ("echo 'REJECTED  no'; exit 1", 1),
        ("echo 'NOT COVERED  games'; exit 4", 4),
        ("exit 0", 2),
        ("exit 1", 2),
        ("echo 'ACCEPTED  it holds'; exit 134", 2),
    ],
)
def test_only_a_clean_acceptance_is_one(run, monkeypatch, script, status):
    monkeypatch.setenv("VERDICT", script)
    found, out, _ = run("check --formal")
    assert (found, "ACCEPTED" in out) == (status, False)


@pytest.mark.parametrize(
    ("script", "status", "word"),
    [
        ("echo 'ACCEPTED  it holds'", 0, "accepted"),
        ("echo 'NOT COVERED  games'; exit 4", 4, "not_covered"),
        ("echo 'ACCEPTED  it holds'; exit 134", 2, "error"),
    ],
)
def test_many_certificates(run, monkeypatch, script, status, word):
    monkeypatch.setenv("VERDICT", script)
    found, out, _ = run("check --formal --json c.json")
    assert (found, [json.loads(line)["status"] for line in out.splitlines()]) == (status, [word] * 2)


def test_a_report_holds_its_proofs_and_none_of_the_users_text(run):
    point = VALID["point"]
    named = point | {"problem": point["problem"] | {"name": "-/ hostile", "labels": ["hostile", "b"]}}
    status, out, _ = run("report --format lean", named)
    assert status == 0
    assert "theorem LcpClaim.sound" in out
    assert "(data.to K).problem.SolutionIn (box.to K)" in out
    assert not re.search("^import|hostile", out, re.MULTILINE)


def test_a_report_is_only_of_what_is_valid_covered_and_small(run):
    point, n = VALID["point"], 201
    zeros = {"M": [["0"] * n] * n, "q": ["0"] * n, "lower": ["0"] * n, "upper": ["0"] * n}
    large = point | {
        "problem": {"kind": "lcp", **zeros},
        "claim": point["claim"] | {"box": [["0", "0"]] * n, "unique": "unknown"},
        "witness": {"existence": {"rule": "point", "x": ["0"] * n}},
    }
    false = point | {"problem": point["problem"] | {"q": ["-5", "-7"]}}
    for certificate, status, words in (
        (VALID["game"], 4, "not covered"),
        (false, 1, "rejected"),
        (large, 2, "201"),
    ):
        found, out, err = run("report --format lean", certificate)
        assert (found, out, words in err) == (status, "", True)


@pytest.mark.parametrize("name", statements.COVERED)
def test_what_users_publish_is_covered(name):
    assert why_not_covered(statements.COVERED[name]().certificate()) is None


@pytest.mark.parametrize("reason", statements.NOT_COVERED)
def test_a_report_says_why_it_is_not_covered(run, reason):
    status, out, err = run("report --format lean", statements.NOT_COVERED[reason]().certificate())
    assert (status, out, reason in err) == (4, "", True)


def test_a_report_states_a_path_with_its_quantities(run):
    status, out, _ = run("report --format lean", statements.market().certificate())
    theorem = out[out.index("namespace Certificate") :]
    assert status == 0
    assert "⟨(60/7), (60/7), [⟨0, .between, .lower⟩]⟩" in theorem
    assert "Quantity.«emissions».value t x 4 = x 0 + x 1 / 4" in theorem
    assert "(x t) (some (Q.to K (9/16))) (some (Q.to K (21/4)))" in theorem
    assert "Trend.decreasing.Holds path.Solved (fun t => Quantity.«emissions».last" in theorem


def test_a_report_names_what_is_too_large_for_the_kernel(run):
    n, t = 30, vl.Parameter("t", 0, 1)
    long_path = vl.certify_path(np.eye(n), [Fraction(k, n) - t for k in range(n)])
    long_sum = vl.certify([[1]], [-1], quantities={"v": lambda x: sum(x[0] / k for k in range(1, 200))})
    for result, cause in (long_path, "parts of its range"), (long_sum, "operations in its formulas"):
        status, out, err = run("report --format lean", result.certificate())
        assert (status, out, cause in err) == (2, "", True)


@pytest.mark.parametrize("path", examples.PAPER, ids=lambda path: path.stem)
def test_the_kept_theorems_are_those_of_the_kept_certificates(path):
    assert path.with_suffix(".lean").read_text(encoding="utf-8") == examples.paper_theorem(path)


def test_no_proof_takes_a_short_cut():
    """These words would let a proof, or the compiled code, escape the kernel."""
    words = r"\b(sorry|admit|native_decide|axiom|unsafe|implemented_by|extern|opaque|skipKernelTC)\b|\+native"
    texts = {
        path: path.read_text(encoding="utf-8") for path in toolchain.project().glob("VerifiedLcp/**/*.lean")
    }
    assert len(texts) > 20
    assert [path.name for path, text in texts.items() if re.search(words, text)] == []
