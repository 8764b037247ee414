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
# Entries of a sparse radius that must be stored as a dense one.
MAX_FILLED_ENTRIES = 25_000_000
# Files, after unpacking. Text has its own limits, as each cell becomes a Python object for a while.
MAX_FILE_BYTES = 2**30
MAX_TEXT_BYTES = 2**29
MAX_TEXT_CELLS = 30_000_000
MAX_NESTING = 32
MAX_ARRAYS = 1000
MATLAB_SECONDS = 60
MATLAB_MEMORY_BYTES = 2**32
