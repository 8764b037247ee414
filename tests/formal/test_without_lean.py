"""What surrounds the proved checker. A shell script stands in for Lean, so these tests never need it."""

import gzip
import json
import os
import re

import pytest

from tests.checker.valid import VALID
from tests.formal import examples
from verified_lcp.cli import main
from verified_lcp.formal import toolchain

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
