"""CSV, TSV and plain text: which rows and columns are data, and which are titles, headers and labels.

A row or a column is set aside only on evidence that it is not data. Whatever is left must be numbers.
"""

import re

import numpy as np

from ..errors import InputError
from ..exact import Matrix
from ..exact.scalars import shown
from .cells import Row, respelt, split
from .contents import Contents, Request
from .numerals import is_number

_NOT_A_NUMBER = re.compile(r"na|n/a|nan|null|none|missing|true|false|inf|infinity|#.*", re.IGNORECASE)
_MISTYPED = re.compile(r"[^\W\d]?[.,][0-9]\S*|[^\W\d][0-9]+[.,][0-9]+(?:[eEdD][+-]?[0-9]+)?")
_LETTER = re.compile(r"[^\W\d_]")
_INDEX_NAMES = ("", "unnamed: 0")


def _is_word(cell: str) -> bool:
    """Whether a cell is plainly a name: neither a number nor the remains of one."""
    if _NOT_A_NUMBER.fullmatch(cell) or _MISTYPED.fullmatch(cell):
        return False
    return bool(_LETTER.match(cell.lstrip("'`$\\_([{<*=~ ")) or re.search(r"\s[^\W\d_]{2}", cell))


def _counts(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    return bool(cells) and any(all(c == str(k) for k, c in enumerate(cells, start)) for start in starts)


def _all_decimal(rows: list[Row], skipped: int = 0) -> bool:
    """Whether the cells are written as floats, so that a count in whole numbers stands apart from them."""
    return bool(rows) and all(re.search("[.,eE]", cell) for row in rows for cell in row.cells[skipped:])


def _fits(height: int, width: int, request: Request) -> bool:
    if request.wants_vector:
        return min(height, width) == 1 and request.length in (None, height * width)
    return width == height + (request.role == "problem")


def _is_heading(row: Row, width: int, separator: str) -> bool:
    """Whether a row above the data is a title or a header. A damaged row of numbers is neither."""
    cells = [cell for cell in row.cells if cell]
    words = [cell for cell in cells if _is_word(cell)]
    if len(words) == len(cells) or all(re.fullmatch(r"[-=:]{3,}", cell) for cell in cells):
        return True
    if (len(cells) == width and len(words) < 2) or not _is_word(cells[0]):
        return False
    # Such as "Example 1", or "Table 2 of the paper".
    return 2 * len(words) >= len(cells) and (separator == " " or len(row.cells) < width - 1)


def _is_numbered_header(rows: list[Row], request: Request) -> bool:
    """Whether the first row is the 0, 1, 2 that pandas gives to columns without names."""
    cells, body = rows[0].cells, rows[1:]
    if not body or len(cells) != len(body[0].cells):
        return False
    numbers = cells[:-1] if cells[-1] == "q" else cells
    if not cells[0]:
        return _counts(numbers[1:]) and not any(cell.count(".") for cell in (row.cells[0] for row in body))
    if _is_word(cells[0]):
        return False
    if cells[-1] == "q":
        return _counts(numbers)
    if not _counts(cells, (0,)) or _fits(len(rows), len(cells), request):
        return False
    # A square M that was given without q may begin with 0, 1, 2 as well.
    evident = request.role == "matrix" or (_all_decimal(body) and (request.wants_vector or len(cells) > 2))
    return evident and _fits(len(body), len(cells), request)


def _has_labels(body: list[Row], header: list[str] | None, request: Request) -> bool:
    """Whether the first column names the rows."""
    firsts, width = [row.cells[0] for row in body], len(body[0].cells)
    if width < 2:
        return False
    if all(map(_is_word, firsts)):
        return True
    if header and len(header) == width and header[0].lower() in _INDEX_NAMES:
        return all(cell and "." not in cell for cell in firsts)
    if not _counts(firsts):
        return False
    if header and len(header) == width - 1 and all(row.quoted for row in body):
        return True
    needed = not _fits(len(body), width, request) and _fits(len(body), width - 1, request)
    return needed and (header is not None or _all_decimal(body, 1))


def _is_header(cells: list[str], width: int, separator: str) -> bool:
    """Whether a heading names the columns, rather than being a title with as many words."""
    if len(cells) not in (width, width - 1) or not all(cells[1:]):
        return False
    if separator != " ":
        return len(cells) > 1 or width == 1 or len(cells[0]) <= 2
    named = all(map(_is_word, filter(None, cells)))
    return named and (any(re.search(r"[0-9]|^q$", cell) for cell in cells) or max(map(len, cells)) <= 2)


def _stacked(body: list[Row]) -> list[tuple[int, int]] | None:
    """For M with the column q below it, as MATLAB's save -ascii writes two variables: each cell's place."""
    n = len(body[0].cells)
    if n < 2 or [len(row.cells) for row in body[: 2 * n + 1]] != [n] * n + [1] * n:
        return None
    return [place for i in range(n) for place in (*((i, j) for j in range(n)), (n + i, 0))]


def _check_rectangular(body: list[Row], margin: int) -> None:
    width = len(body[0].cells)
    for row in body:
        if len(row.cells) != width:
            raise InputError(
                f"line {row.line}, column {margin + min(width, len(row.cells)) + 1}: "
                f"this row has {len(row.cells)} cells, but line {body[0].line} has {width}"
            )


def read(text: str, request: Request) -> Contents:
    numerals = request.numerals
    rows, separator = split(text, request.wants_vector and numerals.decimal_comma)
    if not rows:
        raise InputError("it holds no numbers")
    # A spreadsheet's table need not start in its first column.
    width = len(rows[-1].cells)
    start = next((k for k, row in enumerate(rows) if not _is_heading(row, width, separator)), len(rows) - 1)
    margin = min(next(k for k, cell in enumerate(row.cells) if cell) for row in rows[start:])
    for row in rows if margin else ():
        row.cells = row.cells if any(row.cells[:margin]) else row.cells[margin:]
    headings, body, width = rows[:start], rows[start:], width - margin
    header = None
    if _is_numbered_header(body, request):
        header = body.pop(0).cells
    elif headings and _is_header(headings[-1].cells, width, separator):
        header = headings.pop().cells

    places = _stacked(body) if request.role == "problem" else None
    if places:
        width, labelled, height = len(body) // 2 + 1, False, len(body) // 2
        words = [body[i].cells[j] for i, j in places]
    else:
        _check_rectangular(body, margin)
        labelled = _has_labels(body, header, request)
        height, width = len(body), width - labelled
        words = [cell for row in body for cell in row.cells[labelled:]]

    def place(k: int) -> str:
        i, j = places[k] if places else (k // width, k % width + labelled)
        return f"line {body[i].line}, column {margin + j + 1}"

    if "" in words:
        raise InputError(f"{place(words.index(''))}: the cell is empty; write 0 if that is meant")
    array = Matrix((height, width), numerals.values(respelt(words, place, separator, numerals), place))
    if request.wants_vector and separator == "," and width == 2 and height > 1:
        raise InputError(
            f"{place(1)}: two columns, but one is needed; if these are decimal commas, write points instead"
        )

    columns = header[-width:] if header and len(header) >= width else []
    names = [row.cells[0] for row in body] if labelled else []
    if request.role == "problem" and columns:
        if "q" in columns[:-1] and columns[-1] != "q" and columns.count("q") == 1:
            if columns[0] != "q":
                raise InputError(
                    f"line {rows[start - 1].line}: the column named q must be the first or the last"
                )
            array, columns = array.block(None, np.roll(np.arange(width), -1)), [*columns[1:], "q"]
        if columns[-1].lower() in ("lower", "upper", "lb", "ub"):
            raise InputError(f"a table has no place for bounds such as {shown(columns[-1])}; use JSON")
        columns = columns[:-1]
    elif request.wants_vector:
        columns, names = (columns, []) if width > 1 else ([], names)
    if columns and names and columns != names and sorted(columns) == sorted(names):
        raise InputError(
            f"line {body[0].line}, column {margin + 1}: rows and columns are labelled in different orders"
        )
    labels = next((found for found in (columns, names) if found and not any(map(is_number, found))), None)
    title = (
        (" " if separator == " " else f"{separator} ").join(filter(None, headings[0].cells))
        if headings
        else None
    )
    return Contents({"lone": array}, title, labels)
