"""MATLAB's .mat files. SciPy's loader can crash on a damaged one, so it runs in a process of its own."""

import os
import subprocess
import sys
from typing import Any

from ..base.errors import InputError
from ..base.limits import MATLAB_MEMORY_BYTES, MATLAB_SECONDS, MAX_FILE_BYTES
from . import matlab_child, numpy_files
from .contents import Contents, Request
from .source import has_mark


def recognised(data: bytes, request: Request) -> bool:
    # Version 5 ends its header with a byte-order mark. Version 4 has no mark at all, only small integers.
    return (
        data.startswith((b"MATLAB 7.3 MAT-file", b"\x89HDF", b"Octave-1-"))
        or data[124:128] in (b"\0\1IM", b"\1\0MI")
        or (request.extension == "mat" and b"\0\0\0" in data[:20] and not has_mark(data))
    )


def _converted(data: bytes) -> bytes:
    limits = map(str, (MATLAB_SECONDS, MATLAB_MEMORY_BYTES, MAX_FILE_BYTES))
    # Each BLAS thread would reserve address space, and none is needed. -P keeps our modules off the path.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    try:
        child = subprocess.run(
            [sys.executable, "-P", matlab_child.__file__, *limits],
            input=data,
            capture_output=True,
            timeout=MATLAB_SECONDS,
            env=environment,
        )
    except subprocess.TimeoutExpired:
        raise InputError(f"loading it took more than {MATLAB_SECONDS} seconds; see docs/limits.md") from None
    if child.returncode:
        said = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        cause = said if child.returncode == 1 else "the loader crashed"
        raise InputError(f"it cannot be loaded as a MATLAB file ({cause})")
    return child.stdout


def read(data: bytes, request: Request) -> Contents:
    if data.startswith((b"MATLAB 7.3", b"\x89HDF", b"Octave-1-")):
        raise InputError(
            "MATLAB v7.3, HDF5 and Octave binary files cannot be read; "
            "use save('problem.mat', 'M', 'q', '-v7')"
        )
    pieces: dict[str, dict[str, Any]] = {}
    for key, array in numpy_files.unzipped(_converted(data)).items():
        name, _, piece = key.partition("/")
        pieces.setdefault(name, {})[piece] = array
    arrays = {name: own[""] if "" in own else numpy_files.triplets(own) for name, own in pieces.items()}
    return numpy_files.contents(arrays, request)
