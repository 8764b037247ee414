from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from verified_lcp.base.errors import InputError
from verified_lcp.formats.numerals import Numerals

DECIMALS = st.from_regex(
    r"[+-]?([0-9]{1,25}(\.[0-9]{0,25})?|\.[0-9]{1,9})([eEdD][+-]?[0-9]{1,2})?", fullmatch=True
)


def with_e(word):
    return word.lower().replace("d", "e")


# A ratio at the end forces the general path; repeats bring in the one that parses each spelling once.
@pytest.mark.parametrize("last", [[], ["1/3"]])
@given(st.lists(DECIMALS, min_size=1, max_size=8), st.sampled_from([1, 3]))
def test_every_path_gives_the_same_values(last, words, repeats):
    words, rest = words * repeats, list(map(Fraction, last))
    assert list(Numerals(False).vector(words + last, str)) == [Fraction(with_e(w)) for w in words] + rest
    assert list(Numerals(True).vector(words + last, str)) == [float(with_e(w)) for w in words] + rest


def test_values_keep_their_order_across_runs():
    words = [f"{k}.5e{k % 7 - 3}" if k % 3 else str(-k) for k in range(70_000)]
    assert list(Numerals(False).vector(words, str)) == list(map(Fraction, words))


@pytest.mark.parametrize("float64", [False, True])
@pytest.mark.parametrize(
    "word", ["", ".", "-", "e5", "1e", "1 2", "1\n2", "1.2.3", "--1", "1e1.5", "1_0", "0x1", "nan", "１"]
)
def test_only_whole_words_are_numbers(word, float64):
    with pytest.raises(InputError, match=r"^1: .* is not a"):
        Numerals(float64).values(["1", word, "2"], str)


@pytest.mark.parametrize(
    ("words", "float64", "message"),
    [
        (["1e999999999"], False, "exponent"),
        (["1" * 100_001], False, "digits"),
        (["1e99999", "1e-99999"] * 10_000, False, "one denominator"),
        (["1e309"], True, "too large for a double"),
    ],
)
def test_limits(words, float64, message):
    with pytest.raises(InputError, match=message):
        Numerals(float64).values(words, str)
