"""Whatever is proved within the limits on input passes the checker, with its default budget."""

import random

import pytest

import verified_lcp as vl
from verified_lcp.base.limits import MAX_BITS, MAX_DIGITS, MAX_EXPONENT


def assert_saved_proof_passes(result, path):
    assert result.status in ("exists", "no_solution"), result.message
    result.save(path)
    assert vl.check(path).reason == ""


def extreme(draw):
    """A number at the edge of the exponents or of the digits, or a plain one."""
    digit, sign = draw.randint(1, 9), draw.choice(["", "", "-"])
    long = str(digit) + "".join(draw.choices("0123456789", k=MAX_DIGITS - 10))
    return sign + draw.choice(
        [f"{digit}e{MAX_EXPONENT}", f"{digit}e-{MAX_EXPONENT}", long, f"1/{long}", str(digit)]
    )


def test_the_widest_exponents_in_one_matrix(tmp_path):
    M = [["3e-100000", "1e100000"], ["-1e100000", "7e-100000"]]
    assert_saved_proof_passes(vl.certify(M, ["-1e100000", "1e-100000"]), tmp_path / "c.json")


@pytest.mark.parametrize("seed", range(6))
def test_seeded_problems_at_the_edges(seed, tmp_path):
    draw, n = random.Random(seed), 1 + seed // 4
    M, q = [[extreme(draw) for _ in range(n)] for _ in range(n)], [extreme(draw) for _ in range(n)]
    options = draw.choice([{}, {"width": 0}, {"lower": "-inf"}, {"upper": extreme(draw).lstrip("-")}])
    assert_saved_proof_passes(vl.certify(M, q, **options), tmp_path / draw.choice(["c.json", "c.json.gz"]))


@pytest.mark.parametrize("M", [[[3, 1], [1, 3]], [[1, 3], [-3, 1]], [[1, 3], [3, 1]]])
def test_the_most_bits(M, tmp_path):
    result = vl.certify(M, ["-1/7", -2], lower="-inf", bits=MAX_BITS)
    assert_saved_proof_passes(result, tmp_path / "c.json.gz")
