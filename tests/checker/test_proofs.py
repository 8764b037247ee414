"""The tables in proofs/ and the checker name the same checks."""

import re
from pathlib import Path

from tests.checker.names import check_names

PAGES = sorted((Path(__file__).parents[2] / "proofs").glob("*.md"))
TABLE = re.compile(r"^\|.*\| Checks \|\n\|[-|]+\n((?:\|.*\n)+)", re.MULTILINE)


def test_the_proofs_cite_exactly_the_checks() -> None:
    cited: set[str] = set()
    for page in PAGES:
        for table in TABLE.findall(page.read_text(encoding="utf-8")):
            for row in table.splitlines():
                cited.update(name.strip(" `") for name in row.split("|")[-2].split(","))
    assert cited == check_names()


def test_every_page_is_listed() -> None:
    (index,) = (page for page in PAGES if page.name == "README.md")
    listed = set(re.findall(r"^\| \[(\S+)\]", index.read_text(encoding="utf-8"), re.MULTILINE))
    assert {page.name for page in PAGES if page != index} <= listed
