"""A tiny file cannot ask for a large problem."""

import gzip
import io
import json

import numpy as np
import pytest
from scipy import sparse

from verified_lcp.formats import read_problem

BANNER = "%%MatrixMarket matrix coordinate real general\n"


def saved(save, *arguments, **options):
    save(stream := io.BytesIO(), *arguments, **options)
    return stream.getvalue()


TINY = {
    "Matrix Market": BANNER + "9999999 10000000 1\n1 1 1\n",
    "long denominator": BANNER + "9000 9001 1\n1 1 1e-100000\n",
    "long numerator": BANNER + "9000 9001 1\n1 9001 -1e100000\n",
    "long bound": json.dumps({"M": [[0] * 99] * 99, "q": [0] * 99, "upper": "1e99999"}).encode(),
    "JSON": json.dumps({"shape": [10**7 - 1, 10**7], "rows": [], "columns": [], "values": []}),
    "Octave": "# name: q\n# type: range\n0 1e15 1\n# name: M\n# type: scalar\n1\n",
    "Siconos": "9999999\n1\n9999999\n9999999\n0\n1\n1\n9999999\n9999999\n1\n0\n0\n",
    "Fortran": "9999\n99990000*0\n",
    "sparse": saved(sparse.save_npz, sparse.coo_array((10**7 - 1, 10**7))),
    "small integers": saved(np.savez_compressed, M=np.zeros((2000, 2001), np.int8)),
    "cells": b"0," * 3_000_000,
    "lines": b"0,0\n" * 100_000,
    "lists": b"[" + b"[]," * 100_000 + b"[]]",
    "statements": b"M = [1]\n" * 100_000,
    "gzip twice": saved(np.savez_compressed, M=np.zeros((1500, 1501))),
}


@pytest.mark.parametrize("data", TINY.values(), ids=TINY)
def test_a_tiny_file_is_refused(refusal, data):
    assert "bytes may not stand for more than" in refusal(
        gzip.compress(data) if isinstance(data, bytes) else data
    )


def test_packed_doubles_always_open(read):
    assert read(saved(np.savez_compressed, np.zeros((1600, 1601)))).n == 1600


def test_a_long_q_vouches_for_a_very_sparse_matrix(write):
    n = 200_000
    assert read_problem(write(f"{BANNER}{n} {n} 1\n1 1 1\n", "M"), write("1\n" * n, "q")).n == n
