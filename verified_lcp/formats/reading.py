"""The entry points: from one file or two to a problem or a vector."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from ..arithmetic import Matrix, Vector
from ..arithmetic.scalars import shown
from ..base.errors import InputError
from ..problems.convert import Reader
from ..problems.lcp import Problem
from .contents import AnyProblem, Contents, Request
from .detection import format_named, parse
from .numerals import Numerals
from .source import load

Path: TypeAlias = str | os.PathLike[str]


def _path(given: Path) -> str:
    if not isinstance(given, str | os.PathLike):
        raise InputError(f"{shown(given)} is not the name of a file")
    if "\0" in (path := os.fsdecode(given)):
        raise InputError(f"{shown(given)} is not the name of a file")
    return path


def _printable(text: str) -> str:
    """One line with no control characters or lone surrogates, whatever the file held."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


@contextmanager
def _blaming(*paths: str) -> Iterator[None]:
    """Turn each failure into one line that names the files."""
    try:
        yield
    except (InputError, OSError, MemoryError) as error:
        cause = str(error)
        if isinstance(error, OSError):
            cause = "it is a folder" if os.path.isdir(paths[0]) else (error.strerror or cause).lower()
        elif isinstance(error, MemoryError):
            cause = "there is not enough memory to read it"
        names = " and ".join("standard input" if path == "-" else path for path in paths)
        raise InputError(_printable(f"{names}: {cause}")) from None


def _contents(path: str, request: Request) -> Contents:
    return _parts(parse(load(path), path, request), request)


def _parts(contents: Contents | AnyProblem, request: Request) -> Contents:
    if not isinstance(contents, Contents):
        raise InputError("it holds a whole problem, not one array")
    if "lone" in contents.parts:
        contents.parts |= _named(contents.parts.pop("lone"), request)
    for part in ("q", "q_radius"):
        array = contents.parts.get(part)
        if isinstance(array, Matrix) and min(array.shape) == 1:
            contents.parts[part] = array.dense().entries
    if request.wants_vector:
        if set(contents.parts) != {"q"}:
            raise InputError("it holds a problem, not one vector")
    elif request.role == "matrix" and "q" in contents.parts:
        raise InputError("it already holds q, so it takes no second file")
    elif request.role == "problem" and "q" not in contents.parts:
        raise InputError("q is missing; add it, or give it in a second file")
    return contents


def _named(array: Matrix, request: Request) -> dict[str, Any]:
    """The parts that an unnamed array stands for."""
    rows, columns = array.shape
    holds = f"it holds {rows} × {columns} numbers"
    if not rows * columns:
        raise InputError("it holds no numbers")
    if request.wants_vector:
        if min(rows, columns) > 1:
            raise InputError(f"{holds}, but one row or one column is needed")
        return {"q": array.dense().entries}
    if request.role == "matrix":
        if rows != columns:
            raise InputError(f"{holds}, but with q in a second file it must hold the square M alone")
        return {"M": array}
    if columns != rows + 1:
        advice = {
            0: "add q as a last column or in a second file",
            1: "if the last row is q, make it the last column or a second file",
        }.get(rows - columns, "M must be square")
        raise InputError(f"{holds}, but a problem has n rows of n + 1 (M, then q); {advice}")
    return {"M": array.block(None, np.arange(rows)), "q": array.block(None, np.array([rows])).dense().entries}


def _shape(M: Any) -> tuple[int, ...]:
    return (len(M), len(M[0])) if isinstance(M, list) else tuple(M.shape)


def read_problem(
    path: Path, q_path: Path | None = None, *, format: str | None = None, float64: bool = False
) -> AnyProblem:
    """Read a problem exactly from a file, or from "-" for standard input.

    With `q_path`, the first file holds M and the second q. `format` is one of FORMATS and overrides
    detection for the first file. `float64` reads decimal text as the nearest doubles. A file that is
    damaged or could mean two things raises InputError.
    """
    paths = [_path(path)] if q_path is None else [_path(path), _path(q_path)]
    kind, numerals = format_named(format), Numerals(float64)
    if paths == ["-", "-"]:
        raise InputError("standard input cannot stand for two files")
    with _blaming(paths[0]):
        request = Request("problem" if q_path is None else "matrix", numerals, format=kind)
        found = parse(load(paths[0]), paths[0], request)
        if q_path is None and not isinstance(found, Contents):
            return found
        contents = _parts(found, request)
    if q_path is not None:
        with _blaming(paths[1]):
            second = _contents(paths[1], Request("q", numerals, _shape(contents.parts["M"])[0]))
            both = contents.labels, second.labels
            if both[0] and both[1] and both[0] != both[1] and sorted(both[0]) == sorted(both[1]):
                raise InputError("its labels are in another order than those of M")
        contents.parts |= second.parts
    name = contents.name or ("standard input" if paths[0] == "-" else os.path.basename(paths[0]))
    labels = None if contents.labels is None else [_printable(label) for label in contents.labels]
    with _blaming(*paths):
        problem = Problem(**contents.parts, name=_printable(name), labels=labels)
    problem.source = numerals.source
    return problem


def read_vector(
    path: Path, *, format: str | None = None, float64: bool = False, length: int | None = None
) -> Vector:
    """Read a row or a column exactly, such as a guess. If `length` is given, it must be met."""
    path, kind = _path(path), format_named(format)
    with _blaming(path):
        contents = _contents(path, Request("guess", Numerals(float64), length, kind))
        return Reader().exact_vector(contents.parts["q"], "the vector", length)


def _holds(path: str, request: Request) -> bool | None:
    """Whether the file can be read as requested; None for a pipe, which can be read only once."""
    if path == "-" or (os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))):
        return None
    try:
        with _blaming(path):
            parts = _contents(path, request).parts
    except InputError:
        return False
    return "M" not in parts or len(set(_shape(parts["M"]))) == 1


def is_matrix_and_vector(first: Path, second: Path) -> bool:
    """Whether two files are meant as M and q, rather than as two problems.

    The first, which may be large, is read only if the second leaves doubt.
    """
    first, second, numerals = _path(first), _path(second), Numerals(False)
    vector = _holds(second, Request("q", numerals))
    if vector is False:
        return False
    if vector and not _holds(second, Request("problem", numerals)):
        return True
    matrix = _holds(first, Request("matrix", numerals))
    return bool(vector if matrix is None else matrix)
