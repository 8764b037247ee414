"""Octave's own text format, which its save writes by default, even to a name that ends in .mat."""

import re

from ..arithmetic import Matrix
from ..arithmetic.scalars import shown
from ..base.errors import InputError
from ..base.limits import MAX_ARRAYS, MAX_DIMENSION
from .contents import Contents, Request
from .matrix_market import coordinates
from .numerals import whole
from .source import without_block_comments
from .words import Words

_VARIABLE = re.compile(r"(?m)^[ \t]*+[#%] name: *+(\S++)[ \t]*+\n[ \t]*+[#%] type: *+(.*)")


def recognised(text: str, request: Request) -> bool:
    return bool(_VARIABLE.search(text, 0, 2**16))


def _variable(text: str, kind: str, part: str, name: str, request: Request) -> object:
    fields = dict(re.findall(r"(?m)^[ \t]*+[#%] (\w+): *+(\S+)", text))
    words = Words(re.sub(r"(?<!\S)[#%].*", "", text), request.numerals)
    if kind not in ("scalar", "matrix", "diagonal matrix", "sparse matrix"):
        raise InputError(f"{name} is of type {shown(kind)}, which cannot be read from text; save it with -v7")
    height, width = shape = (
        (1, 1)
        if kind == "scalar"
        else (whole(fields.get("rows"), f"{name}'s rows"), whole(fields.get("columns"), f"{name}'s columns"))
    )
    if max(shape) > MAX_DIMENSION:
        raise InputError(f"{name} has more than {MAX_DIMENSION:,} rows or columns")
    result: object
    if kind == "sparse matrix":
        result = Matrix.from_triplets(
            shape, *coordinates(words, shape, whole(fields.get("nnz"), f"{name}'s nnz"))
        )
    elif kind == "diagonal matrix" and height == width:
        result = Matrix.from_diagonal(words.vector(height, name))
    elif part in ("lower", "upper") and min(shape) == 1:
        bounds = request.numerals.bounds(*words.take(height * width, name))
        result = bounds[0] if kind == "scalar" else bounds
    elif kind == "scalar" and part.endswith("radius"):
        result = words.vector(1, name)[0]
    else:
        result = Matrix(shape, words.values(height * width, name))
    if words.remain():
        raise InputError(f"{words.place(words.taken)}: {name} has more entries than its size allows")
    return result


def read(text: str, request: Request) -> Contents:
    text = without_block_comments(text)
    found = list(_VARIABLE.finditer(text))
    names = [match[1] for match in found]
    if len(names) > MAX_ARRAYS or len(set(names)) < len(names):
        raise InputError(f"it holds a variable twice, or more than {MAX_ARRAYS} variables")
    parts = {}
    for part, name in request.chosen(names).items():
        k = names.index(name)
        start, end = found[k].start(), found[k + 1].start() if k + 1 < len(found) else len(text)
        # Blank lines stand in for what came before, so that messages give the right line.
        own = "\n" * text.count("\n", 0, start) + text[start:end]
        parts[part] = _variable(own, found[k][2].strip().removeprefix("global "), part, name, request)
    return Contents(parts)
