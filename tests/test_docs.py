"""Every example, and every code block of the README and the docs, must run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import verified_lcp as vl
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w+)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
# Installing and testing are what CI itself does.
SET_UP = re.compile(
    r"^(make|pip|git clone|python3 -m venv|python -m (pytest|tests|benchmarks))\b", re.MULTILINE
)
ENVIRONMENT = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}


def run(*command):
    done = subprocess.run(command, env=ENVIRONMENT, capture_output=True, text=True, check=False)
    assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
    return done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_code_blocks_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names = {"vl": vl, "__name__": "__main__"}
    for language, title, code in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            Path(title).write_text(code, encoding="utf-8")
        elif language == "python":
            exec(compile(code, page.name, "exec"), names)
        elif language == "sh" and not SET_UP.search(code):
            run("bash", "-e", "-o", "pipefail", "-c", code)


def prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def leads_somewhere(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    if not (anchor and target.exists()):
        return target.exists()
    headings = re.findall(r"^#+ (.*)", prose(target), re.MULTILINE)
    return anchor in {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page",
    [*PAGES, ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/certificate/*.md"), *ROOT.glob("proofs/*.md")],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\((?!https?:)([^)\s]+)", prose(page))
    assert [link for link in links if not leads_somewhere(page, link)] == []


def test_the_readme_lists_every_page_and_the_api_page_every_name():
    readme, api = ((ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/api.md"))
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
    assert [name for name in vl.__all__ if f"`{name}" not in api or not hasattr(vl, name)] == []


@pytest.mark.parametrize("script", sorted(ROOT.glob("examples/*.py")), ids=lambda script: script.name)
def test_examples_run(script):
    runner = ["-m", "pytest", "-q", "-p", "no:cacheprovider"] if script.name.startswith("test_") else []
    output = run(sys.executable, *runner, script)
    expected = {
        "paper_tables.py": "13 of the 19 published intervals miss",
        "american_put.py": "6.0832952789742523280142632024[4, 5]",
    }.get(script.name, "PROVED")
    assert ("passed" if runner else expected) in output


@pytest.mark.parametrize(
    ("name", "count"), [("paper_example1.json", 1), ("three_solutions.csv", 3), ("no_solution.json", 0)]
)
def test_example_problems(name, count):
    found = vl.solve_all(vl.read_problem(ROOT / "examples" / name))
    assert (len(found.solutions), found.complete) == (count, True)
