"""Sizes past which input is refused; docs/limits.md explains each."""

MAX_DIMENSION = 10_000_000
MAX_DIGITS = 100_000
MAX_EXPONENT = 100_000
MAX_BITS = 400_000
MAX_NODES = 1_000_000
# Entries times bits, once an array is put over one denominator.
MAX_ARRAY_BITS = 2**33
# The checker reads integers of 400,000 digits; this leaves room for a solution's growth.
MAX_DENOMINATOR_BITS = 700_000
