"""One budget pays for a whole check. Work is counted, so these tests do not depend on the machine."""

import gzip
import json
import math
import random
from pathlib import Path

import numpy as np
import pytest

import verified_lcp as vl
from tests.checker import build as b
from tests.checker.hostile import HOSTILE, ONE
from tests.checker.valid import VALID
from verified_lcp.checker import budget, check, main, size_needed

REFUSED = "[limit-budget]"
# These are cheap enough to be answered, or slow to build. benchmarks/checking.py times them all.
LEFT_OUT = {"declared_rows", "wide_string", "many_unknowns", "many_fractions", "wide_doubles"}


@pytest.mark.parametrize("name", sorted(HOSTILE.keys() - LEFT_OUT))
def test_a_hostile_certificate_is_refused(name: str, tmp_path: Path) -> None:
    """Parsed JSON is not charged for its reading, so the refusal has to come from the arithmetic."""
    source, path = HOSTILE[name](), tmp_path / "c.json.gz"
    if isinstance(source, bytes):
        path.write_bytes(gzip.compress(source, 1))
    with budget.Budget(0.1) as small:
        small.grant(1000)
        reason = check(path if isinstance(source, bytes) else source).reason
    assert reason.endswith(REFUSED)
    assert "--budget" in reason


def test_the_option_raises_the_budget(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(budget, "FLOOR", 100_000)
    path = tmp_path / "c.json"
    path.write_text(json.dumps(VALID["game"]))
    assert vl.check(path).reason.endswith(REFUSED)
    assert vl.check(path, budget=1000).accepted
    options = [], ["--budget", "1000"], ["--budget", "inf"], ["--budget", "0"], ["--budget", "nan"]
    assert [main([str(path), *option]) for option in options] == [1, 0, 0, 2, 2]


@pytest.mark.parametrize("factor", [0, -1, math.nan, "2"])
def test_a_bad_budget_is_an_input_error(factor: float) -> None:
    with pytest.raises(vl.InputError, match="budget"):
        vl.check(VALID["point"], budget=factor)


def test_the_size_as_stored_counts(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(budget, "FLOOR", 1_000_000)
    document = b.solutions(
        ONE, [[1]], tree=[*[b.combine(0)] * 200, b.split(0, 0), b.combine(1), b.solution(0)]
    )
    text, size, path = json.dumps(document).encode(), size_needed(document), tmp_path / "c"
    verdicts = []
    for content in (
        text,
        gzip.compress(text.ljust(size)),
        text.ljust(size),
        gzip.compress(text).ljust(size, b"\0"),
    ):
        path.write_bytes(content)
        verdicts.append(check(path))
    assert [verdict.reason[-len(REFUSED) :] for verdict in verdicts] == [REFUSED, REFUSED, "", ""]


@pytest.mark.parametrize("name", ["c.json", "c.json.gz"])
def test_a_saved_proof_pays_for_its_check(name: str, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    result, path = vl.solve_all(-np.eye(7), np.ones(7)), tmp_path / name
    result.save(path)
    assert path.stat().st_size < 20_000
    monkeypatch.setattr(budget, "FLOOR", 1_000_000)
    assert vl.check(path).reason.endswith(REFUSED)
    assert vl.check(result).accepted
    result.save(path)
    assert vl.check(path).accepted


def test_the_shortcuts_in_division_are_exact() -> None:
    rng = random.Random(0)
    for _ in range(500):
        shared, a, c = (
            rng.getrandbits(rng.choice([1, 40, 900])) << rng.choice([0, 3, 700]) for _ in range(3)
        )
        a, c = a * shared * rng.choice([1, -1]), c * shared or 1
        assert budget.quotient(a, c) == a // c
        assert budget.common_divisor(a, c) == budget.common_divisor(c, a) == math.gcd(a, c)
