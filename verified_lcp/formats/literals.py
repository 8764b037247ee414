"""Arrays as MATLAB and NumPy print them, or as people type them: M = [2 1; 1 2], array([1., 2.])."""

import re
from typing import Any

from ..arithmetic import Matrix
from ..arithmetic.scalars import shown
from ..base.errors import InputError
from ..base.limits import MAX_ARRAYS
from .contents import Contents, Request
from .source import position

_COMMENT = re.compile(r"(?:^|(?<=[\s;\]]))[%#].*", re.MULTILINE)
_OPENING = r"(?:(?:np\.|numpy\.)?array\(\s*+)?\["
_START = re.compile(
    rf"(?:\s++|[%#].*+)*+(?:{_OPENING}|[A-Za-z]\w*+ *+= *+(?:{_OPENING}|\n)|(?:\w++ *+= *+[-+.0-9/]++;\s*+)++"
    rf"\w++ *+= *+\[)"
)
_NAME = re.compile(r"([A-Za-z]\w*+) *+=[ \t]*+")
_NEXT_NAME = re.compile(r"^[ \t]*+[A-Za-z]\w*+ *+=", re.MULTILINE)
_ROW = r"\[[^\[\]]*+\]"
_ARRAY = re.compile(
    rf"((?:np\.|numpy\.)?array\(\s*+)?(?:\[(?P<rows>\s*+(?:{_ROW}\s*+(?:,\s*+)?+)++)\]|\[(?P<flat>[^\[\]]*+)\])"
    r"(?(1)\s*+\))(?P<turned>\.?'|\.T\b)?(?=[ \t]*+(?:[;\n]|\Z))"
)
_SCALAR = re.compile(r"[^\s;\[\]]++(?=[ \t]*+(?:[;\n]|\Z))")
_GAP = re.compile(r"[\s;]*+")
_WORD = re.compile(r"[^\s,]+")


def recognised(text: str) -> bool:
    return bool(_START.match(text))


def is_not_json(text: str) -> bool:
    """Whether text that opens with a bracket is spelt as only MATLAB and NumPy spell it."""
    if '"' in text or "{" in text or "//" in text or "/*" in text:
        return False
    return bool(re.search(r";|[0-9.]\s++[-+−.0-9]|\]\s*+[\[']|[0-9]\.(?![0-9])|[0-9]/", text))


def _spans(text: str, start: int) -> tuple[list[tuple[int, int]], bool, int]:
    """Where the rows of the array at `start` lie, whether it is transposed, and where it ends."""
    if match := _ARRAY.match(text, start):
        nested = match["rows"] is not None
        pattern = r"\[([^\]]*+)" if nested else r"([^;\n]++)"
        rows = re.compile(pattern).finditer(text, *match.span("rows" if nested else "flat"))
        return [row.span(1) for row in rows], bool(match["turned"]), match.end()
    if text.startswith("\n", start):  # MATLAB's display, with the rows below the name.
        end = following.start() if (following := _NEXT_NAME.search(text, start)) else len(text)
        if shortened := re.compile(r"(?m)\*[ \t]*+$|Columns? [0-9]").search(text, start, end):
            raise InputError(
                f"{position(text, shortened.start())}: MATLAB scaled or folded this display; "
                "write the data with save or writematrix"
            )
        return [row.span() for row in re.compile(".++").finditer(text, start, end)], False, end
    if match := _SCALAR.match(text, start):
        return [match.span()], False, match.end()
    raise InputError(f"{position(text, start)}: only numbers in closed brackets can be read, no expressions")


def _array(text: str, spans: list[tuple[int, int]], turned: bool, part: str, request: Request) -> Any:
    for start, end in spans:
        if gap := re.compile(r",\s*+,").search(text, start, end):
            raise InputError(f"{position(text, gap.end() - 1)}: an entry is empty; write 0 if that is meant")
    rows = [(start, row) for start, end in spans if (row := _WORD.findall(text, start, end))]
    if not rows:
        raise InputError("an array holds no numbers")
    words, height, width = [word for _, row in rows for word in row], len(rows), len(rows[0][1])
    if part in ("q", "lower", "upper") or request.wants_vector:
        broken_only = not re.search(r"[;\]]", text[spans[0][0] : spans[-1][1]])
        if broken_only and is_wrapped([len(row) for _, row in rows]):
            height, width = 1, len(words)
    for start, row in rows if height > 1 else ():
        if len(row) != width:
            raise InputError(
                f"{position(text, start)}: this row has {len(row)} entries, but the first has {width}"
            )

    def place(k: int) -> str:
        return position(text, [word.start() for span in spans for word in _WORD.finditer(text, *span)][k])

    if part in ("lower", "upper") and min(height, width) == 1:
        bounds = request.numerals.bounds(words, place)
        return bounds if len(bounds) > 1 else bounds[0]
    if part.endswith("radius") and len(words) == 1:
        return request.numerals.vector(words, place)[0]
    matrix = Matrix((height, width), request.numerals.values(words, place))
    return matrix.transposed() if turned else matrix


def is_wrapped(lengths: list[int]) -> bool:
    """Whether lines of these lengths are one vector, broken at the margin. A full last line leaves doubt."""
    return len(set(lengths[:-1])) == 1 and lengths[-1] < lengths[0]


def read(text: str, request: Request) -> Contents:
    text = _COMMENT.sub("", text)
    found: dict[str, tuple[list[tuple[int, int]], bool]] = {}
    at = 0
    while (gap := _GAP.match(text, at)) and (at := gap.end()) < len(text):
        match = _NAME.match(text, at)
        name = match[1] if match else ""
        if found and not (name and all(found)):
            raise InputError(f"{position(text, at)}: with several arrays, write M = [...] and q = [...]")
        if name in found or len(found) == MAX_ARRAYS:
            raise InputError(f"{position(text, at)}: {shown(name)} appears twice, or is one array too many")
        spans, turned, at = _spans(text, match.end() if match else at)
        found[name] = spans, turned
    chosen = {"lone": next(iter(found))} if [*found] in ([""], ["ans"]) else request.chosen(found)
    return Contents({part: _array(text, *found[name], part, request) for part, name in chosen.items()})
