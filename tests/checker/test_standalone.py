"""The checker needs nothing but Python, and runs as a program of its own."""

import ast
import gzip
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.checker.build import edited
from tests.checker.names import FOLDER, SOURCES
from tests.checker.valid import PAIR, VALID
from verified_lcp.checker import check, fingerprint, main, read_document


def test_only_the_standard_library_is_imported() -> None:
    imported: set[str] = set()
    for path in SOURCES:
        inside = range(1, len(path.relative_to(FOLDER).parts) + 1)  # the levels of relative imports
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and node.level not in inside:
                imported.add("." * node.level + (node.module or ""))
    assert "fractions" in imported
    assert {name.partition(".")[0] for name in imported} <= sys.stdlib_module_names - {"importlib"}


def test_a_copy_runs_without_site_packages(tmp_path: Path) -> None:
    shutil.copytree(FOLDER, tmp_path / "alone")
    (tmp_path / "c.json").write_text(json.dumps(VALID["point"]))
    command = [sys.executable, "-E", "-S", "-O", "-m", "alone", "c.json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    claim = check(VALID["point"]).claim
    assert done.stdout == f"ACCEPTED\n{claim}\nProblem fingerprint (SHA-256): {fingerprint(PAIR)}\n"


def test_gzip_is_known_by_its_first_bytes(tmp_path: Path) -> None:
    path = tmp_path / "c.json"
    path.write_bytes(gzip.compress(json.dumps(VALID["point"]).encode()))
    assert read_document(path) == VALID["point"]
    assert check(str(path)).accepted


def test_exit_statuses(tmp_path: Path, capsys: pytest.CaptureFixture[str]) -> None:
    good, bad = tmp_path / "good.json", tmp_path / "bad.json"
    good.write_text(json.dumps(VALID["point"]))
    bad.write_text(json.dumps(edited(VALID["point"], "claim.width", "1")))
    assert main([str(bad)]) == 1
    assert capsys.readouterr().out == "REJECTED\nclaim.width is not that of the box [width-exact]\n"
    assert [main(argv) for argv in ([str(good)], ["--help"], [], [str(tmp_path / "absent")])] == [0, 0, 2, 2]
    assert capsys.readouterr().out.startswith(
        f"ACCEPTED\n{check(good).claim}\nProblem fingerprint (SHA-256): {fingerprint(PAIR)}\n"
    )
