import io
import json
from pathlib import Path
from typing import NamedTuple

import pytest

from verified_lcp.cli import main

FILES = {
    "p.json": '{"M": [[2, 1], [1, 2]], "q": [-5, -6]}',
    "none.json": '{"M": [[0]], "q": [-1]}',
    "two.json": '{"M": [[-3]], "q": [1]}',
    "segment.json": '{"M": [[1, 1], [1, 1]], "q": [-1, -1]}',
    "bad.json": '{"M": [[1, 2]], "q": [1]}',
    "M.csv": "2,1\n1,2\n",
    "q.csv": "-5\n-6\n",
    "x.csv": "1.3\n2.3\n",
}


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Run a command line in a folder that holds FILES."""
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)

    def command(line, stdin=""):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        return Run(main(line.split()), *capsys.readouterr())

    return command
