"""The tests that need Lean. `make formal` runs them; the file's name keeps them out of `make test`."""

import gzip
import json
import re
import subprocess
from collections import Counter

import pytest

import verified_lcp as vl
from benchmarks.problems import dense
from tests.checker.faults import FAULTS
from tests.checker.valid import VALID
from tests.formal import comparison, examples, statements
from verified_lcp.checker.reading.problems import decode_problem
from verified_lcp.cli import main
from verified_lcp.formal import toolchain
from verified_lcp.formal.theorem import lean_file

AXIOMS = "[propext, Classical.choice, Quot.sound]"
THEOREMS = [
    "accept_sound",
    "check_sound",
    "exists_solution_on_box",
    *(f"Paper.{name}" for name in ("solves_standard", "proposition_1", "proposition_2", "proposition_3")),
    *(f"Paper.Contraction.{name}" for name in ("convergence", "becomes_empty")),
    *(
        f"Paper.Counterexample.{name}"
        for name in ("spectral_radius", "solution", "printed_step_stays", "never_moves")
    ),
]
PUBLISHED = {name: prove().certificate() for name, prove in statements.COVERED.items()}
CERTIFICATES = examples.valid_certificates() | PUBLISHED
SMALL = {
    name: certificate
    for name, certificate in CERTIFICATES.items()
    if comparison.is_covered(certificate) and comparison.is_alterable(certificate)
}


@pytest.fixture(scope="module")
def project():
    folder = toolchain.built()
    done = toolchain.lake(folder, "build", "--wfail", "VerifiedLcp")
    assert done.returncode == 0, done.stdout
    return folder


@pytest.fixture
def lean(project, tmp_path):
    """Run Lean on a text, and return what it prints."""

    def run(text):
        (tmp_path / "Test.lean").write_text(text, encoding="utf-8")
        return " ".join(toolchain.lake(project, "env", "lean", str(tmp_path / "Test.lean")).stdout.split())

    return run


def agreed(project, sources):
    counts, disagreements = comparison.compare(toolchain.executable(project), sources)
    assert disagreements == []
    return counts


def test_the_theorems_rest_on_the_three_standard_axioms(lean):
    printed = lean("import VerifiedLcp\n" + "".join(f"#print axioms VerifiedLcp.{t}\n" for t in THEOREMS))
    assert printed == " ".join(f"'VerifiedLcp.{t}' depends on axioms: {AXIOMS}" for t in THEOREMS)


def test_the_checkers_agree_on_valid_certificates_and_their_altered_copies(project):
    assert agreed(project, list(CERTIFICATES.values()))["ACCEPTED"] >= len(SMALL) > 50
    altered = [c for k, valid in enumerate(SMALL.values()) for c in comparison.with_alterations(valid, k, 60)]
    counts = agreed(project, altered)
    assert min(counts["ACCEPTED"], counts["REJECTED"]) > 500


def verdict(project, certificate):
    text = json.dumps(certificate)
    return subprocess.run(toolchain.executable(project), input=text, capture_output=True, text=True).stdout


def test_what_users_publish_is_accepted(project):
    assert agreed(project, list(PUBLISHED.values())) == {"ACCEPTED": len(PUBLISHED)}
    assert "lies in [9/16, 21/4], and it is decreasing" in verdict(project, PUBLISHED["path"])
    assert all(name in verdict(project, PUBLISHED["odd names"]) for name in ("1d6fc", "1d6fd"))


@pytest.mark.parametrize("reason", statements.NOT_COVERED)
def test_it_says_why_it_is_not_covered(project, reason):
    line = verdict(project, statements.NOT_COVERED[reason]().certificate())
    assert (line.split("  ")[0], reason in line) == ("NOT COVERED", True)


@pytest.mark.parametrize(
    ("first", "second", "word"),
    [
        (statements.ALPHA, statements.ALPHA, "ACCEPTED"),
        (statements.ALPHA, statements.BETA, "REJECTED"),
        ("\ud800", "\ud801", "NOT COVERED"),
    ],
    ids=["one", "two", "halves"],
)
def test_two_parameters_are_not_taken_for_one(project, first, second, word):
    """x = 0 solves x + a - b = 0 for all values only if a is b."""
    formulas = [["parameter", [first, "0", "1"]], ["parameter", [second, "0", "1"]], ["sub", 0, 1]]
    problem = {"kind": "lcp", "M": [["1"]], "q": {"numbers": ["0"], "rows": [0], "formulas": [2]}}
    certificate = VALID["point"] | {
        "problem": problem | {"formulas": formulas, "lower": ["-inf"], "upper": ["inf"]},
        "claim": {"status": "exists", "box": [["0", "0"]], "width": "0", "unique": "unknown"},
        "witness": {
            "series": {"bits": 53, "order": 1, "affine": True},
            "parts": [{"rule": "segment", "ends": [{"rule": "point", "x": ["0"]}] * 2}],
        },
    }
    assert verdict(project, certificate).split("  ")[0] == word


def test_the_checkers_agree_on_the_fault_of_each_check(project):
    sources = [f.source for f in FAULTS if isinstance(f.source, dict | bytes) and "limit-" not in f.check]
    assert agreed(project, sources)["REJECTED"] > 300


def test_the_checkers_agree_on_damaged_text(project):
    assert agreed(project, comparison.damaged(list(SMALL.values()), 3000))["REJECTED"] > 2000


def test_the_checkers_agree_on_the_campaign(project):
    counts = agreed(project, comparison.campaign(range(1000)))
    assert min(counts["ACCEPTED"], counts["REJECTED"]) > 1000


def test_the_command(project, tmp_path, capsys):
    def check(certificate, *options):
        (tmp_path / "c").write_bytes(gzip.compress(json.dumps(certificate).encode()))
        return main(["check", "--formal", str(tmp_path / "c"), *options]), capsys.readouterr().out.split(
            "  "
        )[0]

    point = VALID["point"]
    assert check(vl.certify(*dense(200)).certificate()) == (0, "ACCEPTED")
    assert check(point | {"problem": point["problem"] | {"q": ["-5", "-7"]}}) == (1, "REJECTED")
    assert check(VALID["game"]) == (4, "NOT COVERED")
    assert check(vl.certify([[1]], ["-pi"]).certificate()) == (4, "NOT COVERED")
    for q, expected in ([-5, -6], (0, "ACCEPTED")), ([-5, -7], (1, "REJECTED")):
        (tmp_path / "p.json").write_text(json.dumps({"M": [[2, 1], [1, 2]], "q": q}))
        assert check(point, "--problem", str(tmp_path / "p.json")) == expected


@pytest.mark.parametrize("path", examples.PAPER, ids=lambda path: path.stem)
def test_the_kernel_confirms_the_examples_of_the_paper(path, lean):
    text = path.with_suffix(".lean").read_text(encoding="utf-8")
    assert lean(text) == f"'Certificate.main' depends on axioms: {AXIOMS}"


def test_the_kernel_confirms_every_kind_of_certificate(lean):
    quick = [c for c in SMALL.values() if decode_problem(c["problem"]).n <= 24]
    files = [lean_file(c, standalone=False) for c in quick]
    bodies = [text[text.index("namespace Certificate") :] for text in files]
    printed = lean(
        "import VerifiedLcp\n" + "".join(f"namespace C{k}\n{b}end C{k}\n" for k, b in enumerate(bodies))
    )
    assert Counter(re.findall(r"depends on axioms: (.*?\])", printed)) == {AXIOMS: len(files)}, printed
    assert "error" not in printed


def test_the_kernel_refuses_a_false_theorem(lean):
    point, path = VALID["point"], PUBLISHED["path"]
    for false in (
        point | {"problem": point["problem"] | {"q": ["-5", "-7"]}},
        path | {"claim": path["claim"] | {"trends": {"emissions": "increasing"}}},
    ):
        printed = lean(lean_file(false, standalone=False))
        assert "error" in printed
        assert "sorryAx" in printed


@pytest.mark.parametrize("name", ["quantity", "path"])
def test_a_report_needs_nothing_but_lean(tmp_path, name):
    (tmp_path / "c.json").write_text(json.dumps(PUBLISHED[name]))
    assert main(["report", str(tmp_path / "c.json"), "-o", str(tmp_path / "Theorem.lean")]) == 0
    done = subprocess.run(["lean", "Theorem.lean"], cwd=tmp_path, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stdout) == (0, f"'Certificate.main' depends on axioms: {AXIOMS}\n")
