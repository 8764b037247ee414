"""Every subcommand, flag, JSON key and exit status that the first release documented."""

import json
import subprocess
import sys
from fractions import Fraction as F
from pathlib import Path

import pytest

from verified_lcp.cli import main

FILES = {
    "p.json": '{"M": [[2, 1], [1, 2]], "q": [-5, -6]}',
    "none.json": '{"M": [[0]], "q": [-1]}',
    "ray.json": '{"M": [[0, 1], [0, -1]], "q": [0, 1]}',
    "M.csv": "2, 1\n1, 2\n",
    "q.csv": "-5\n-6\n",
    "tenth.csv": "1, -0.1\n",
    "guess.txt": "1.3333 2.3333\n",
    "radii.txt": "0.125 0.25\n",
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def command(line, status=0):
        assert main(line.split()) == status
        printed = capsys.readouterr().out
        return [*map(json.loads, printed.splitlines())] if "--json" in line else printed

    return command


@pytest.mark.parametrize("name", ["certify", "check", "iterate", "report", "bundle"])
def test_help(run, name):
    assert f"verified-lcp {name}" in run(f"{name} --help")
    assert run("--version").startswith("verified-lcp ")


def test_module_and_standard_input():
    command = [sys.executable, "-m", "verified_lcp", "certify", "-", "--exact"]
    assert "4/3" in subprocess.run(command, input=FILES["p.json"], text=True, capture_output=True).stdout


def test_certify(run):
    (one,) = run("certify p.json -o c.json.gz --bits 100 --guess guess.txt --time-limit inf --json")
    assert (one["status"], one["unique"], one["message"]) == ("exists", "global", "")
    assert (one["certificate"], one["source"], one["uncertain"]) == ("c.json.gz", "exact", False)
    assert F(one["box"][0][0]) <= F(4, 3) <= F(one["box"][0][1])
    assert F(one["width"]) < F(1, 2**95)
    assert 0 < F(one["guess_error_at_least"]) <= F(1, 30000) <= F(one["guess_error"])
    assert F(run("certify M.csv q.csv --width 1e-40 --json")[0]["width"]) <= F(1, 10**40)
    assert run("certify M.csv --q q.csv --exact --json")[0]["exact"] == ["4/3", "7/3"]
    assert run("certify tenth.csv --format csv --float64 --exact --json")[0]["exact"] == [str(F(0.1))]
    assert "[1.33, 1.34]" in run("certify p.json --digits 3 --full --output c.json")
    assert run("certify none.json --json", 3)[0]["box"] is None
    assert run("certify missing.json", 2) == ""


def test_all_solutions(run):
    (every,) = run("certify ray.json --all --json")
    assert every["solutions"] == [{"box": [["0", "0"], ["1", "1"]]}]
    assert (every["pieces"][0]["pattern"], every["pieces"][0]["sample"][1]) == (["between", "lower"], "0")
    assert (every["complete"], every["infinite"]) == (True, True)


def test_batches(run):
    first, second = run("certify p.json none.json -o out --jobs 1 --json", 3)
    assert (first["file"], first["skipped"], second["status"]) == ("p.json", False, "no_solution")
    first, second = run("certify p.json missing.json -o out -j 1 --json", 2)
    assert (first["skipped"], second["status"]) == (True, "error")
    assert Path("out/p.cert.json").exists()
    assert "--scheduler ADDRESS" in run("certify --help")


def test_check(run):
    radii = "--M-radius 1/1024 --q-radius radii.txt"
    assert run(f"certify p.json {radii} -o c.json --json")[0]["uncertain"]
    assert run("check c.json").startswith("ACCEPTED")
    run(f"check c.json --problem M.csv q.csv {radii} --format csv --float64")
    run(f"check c.json --problem M.csv --q q.csv {radii}")
    run("check c.json --problem p.json", 1)


def test_iterate(run):
    options = "--form range --arithmetic mpmath --bits 80 --tol 1e-9 --max-steps 500 --max-restarts 0"
    Path("half.csv").write_text("0.5, -1\n")
    (last,) = run(f"iterate half.csv --start -1/2 4 {options} --format csv --float64 --json")
    assert (last["status"], last["exists"], last["restarts"]) == ("converged", True, 0)
    assert F(last["box"][0][0]) <= 2 <= F(last["box"][0][1])
    assert F(last["width"]) <= F(1, 10**9)
    assert (len(last["widths"]), last["start"][0][1]) == (last["steps"] + 1, "4")
    assert isinstance(last["message"], str)
    assert "1.33" in run("iterate M.csv --q q.csv --form scaled --arithmetic arb --digits 3 --full")
    stopped = run("iterate p.json --start radii.txt 9 --form printed --max-steps 0 --json", 4)
    assert stopped[0]["status"] in ("stalled", "step_limit")
    assert run("iterate half.csv --start 8 9 --max-restarts 0 --json", 4)[0]["status"] == "excluded"


def test_plot(run):
    pytest.importorskip("matplotlib")
    run("iterate M.csv q.csv --plot run.svg")
    assert "<svg" in Path("run.svg").read_text()


def test_report_and_bundle(run):
    run("certify p.json -o c.json")
    assert "Theorem" in run("report c.json")
    assert "| --- |" in run("report c.json --format markdown --digits 20 --full")
    run("report c.json -o paper.tex")
    assert r"\begin{tabular}" in Path("paper.tex").read_text()
    run("bundle c.json -o supplement --digits 5 --full")
    command = [sys.executable, "-I", "-S", "supplement/check.pyz", "supplement/certificate.json"]
    assert subprocess.run(command, text=True, capture_output=True).stdout.startswith("ACCEPTED")
    Path("c.json").write_text(Path("c.json").read_text().replace('"-5"', '"-4"'))
    assert run("report c.json", 1) == ""
