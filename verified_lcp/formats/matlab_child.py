"""Run as a script: a .mat file on standard input becomes an .npz on standard output.

It imports nothing from the package. On failure, the last line of standard error says why.
"""

import contextlib
import io
import sys
import warnings
from typing import Any


def _limit(seconds: int, memory: int) -> None:
    # Windows has no such limits and macOS refuses some; the parent's clock still holds there.
    with contextlib.suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))


def _converted(stream: Any, most_bytes: int) -> bytes:
    import numpy as np
    from scipy import io as matlab
    from scipy import sparse

    with warnings.catch_warnings(action="error"):  # Such as a variable that appears twice.
        warnings.simplefilter("ignore", DeprecationWarning)
        # mat_dtype=True would drop imaginary parts. Doubles stored as small integers are exact as they are.
        loaded: Any = matlab.loadmat(stream)
    variables = {name: value for name, value in loaded.items() if not name.startswith("__")}
    if len(variables) == 1:
        (only,) = variables.values()
        if isinstance(only, np.ndarray) and only.dtype.names and only.size == 1:
            variables = {name: only[name].item() for name in only.dtype.names}
    arrays: dict[str, Any] = {}
    for name, value in variables.items():
        if not name.isidentifier():
            raise ValueError("a variable's name is damaged")
        if sparse.issparse(value):
            keys = ("row", "col") if hasattr(value, "row") else ("indices", "indptr")
            arrays |= {
                f"{name}/{key}": np.asarray(getattr(value, key)) for key in ("format", "shape", "data", *keys)
            }
        elif name == "labels" and value.dtype == object:
            arrays[f"{name}/"] = np.array([str(cell.item()) for cell in value.ravel()])
        else:
            arrays[f"{name}/"] = np.zeros(1, "V1") if value.dtype.hasobject else value
    if sum(array.nbytes for array in arrays.values()) > most_bytes:
        raise MemoryError
    packed = io.BytesIO()
    np.savez(packed, **arrays)
    return packed.getvalue()


if __name__ == "__main__":
    seconds, memory, most_bytes = map(int, sys.argv[1:])
    _limit(seconds, memory)
    try:
        sys.stdout.buffer.write(_converted(io.BytesIO(sys.stdin.buffer.read()), most_bytes))
    except MemoryError:
        sys.exit("it unpacks to too many bytes; see docs/limits.md")
    except Exception as error:
        sys.exit(" ".join(str(error).split())[:100] or type(error).__name__)
