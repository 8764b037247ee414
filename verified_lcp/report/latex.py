"""LaTeX that needs booktabs alone. Long numbers run over lines, and long tables over pages."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from .decimals import Shown
from .escaping import for_latex, plain
from .tables import Layout, Row, Table

_LINES_IN_TABULAR = 32
_CHARACTERS_IN_LINE = 64
_LONGEST_LABEL = 24

_DOCUMENT = r"""% Compile this file alone, or \input it into a document that loads booktabs.
\expandafter\ifx\csname @nodocument\endcsname\relax \def\verifiedlcpend{}\else
  \documentclass{article}\usepackage{booktabs}\def\verifiedlcpend{\end{document}}\begin{document}\fi
"""
_PROSE = re.compile(
    r"(?P<example>1\.23\[4, 6\])|(?P<digits>-?[0-9][0-9.]*)(?:e(?P<exponent>-?[0-9]+))(?![0-9])"
    r"|(?P<formula>\bw = Mx \+ q|\bw = f\(x\)|\bg\(X\)|\b[nw] [<>]?= [0-9]+(?:,[0-9]{3})*|\b[MPXqwx]\b"
    r"|(?<![\w.,])-?[0-9]+[./][0-9]+(?![0-9.]*e)|-[0-9]+(?![0-9.]*e))"
)


def _power(exponent: int | str) -> str:
    return rf"\cdot 10^{{{exponent}}}" if exponent else ""


def prose(text: str) -> str:
    """Set the formulas and numbers in one of this package's own sentences."""

    def formula(match: re.Match[str]) -> str:
        if match["example"]:
            return "$1.23_{4}^{6}$"
        body = (
            (match["formula"] or match["digits"])
            .replace(">=", r"\ge")
            .replace("<=", r"\le")
            .replace(",", "{,}")
        )
        breakable = re.sub(r"[0-9]{20}", r"\g<0>\\allowbreak\n", body)
        return f"${breakable}{_power(match['exponent'])}$"

    return _PROSE.sub(formula, text)


def _number_lines(shown: Shown, room: int, *, compact: bool) -> list[str]:
    """Formulas of about `room` characters, to be read one after another."""
    room = max(room - len(_power(shown.exponent)) // 3, 8)

    def cut(text: str) -> list[str]:
        return [text[start : start + room] for start in range(0, len(text), room)]

    count = len(shown.common) if compact else 0
    if shown.lower == shown.upper:
        lines = cut(shown.lower)
    elif count and len(shown.lower) - count <= room // 3:
        lines = cut(shown.common)
        lines[-1] += f"_{{{shown.lower[count:]}}}^{{{shown.upper[count:]}}}"
    elif len(shown.lower + shown.upper) + 3 <= room:
        lines = [f"[{shown.lower}, {shown.upper}]"]
    else:
        lines = [*cut(f"[{shown.lower},"), *cut(f"{shown.upper}]")]
    lines[-1] += _power(shown.exponent)
    # The ends of a literal box carry their own exponents.
    return ["$" + line.replace("e", r"\mathrm{e}") + "$" for line in lines]


def _label(text: str) -> tuple[str, int]:
    """The label, cut to fit, and its length in print. A character may come out as its code point."""
    for longest in range(_LONGEST_LABEL, 3, -1):
        escaped = for_latex(cut := plain(text, longest))
        if (length := len(cut) + 9 * escaped.count("{[U+")) <= _LONGEST_LABEL:
            break
    return escaped, length


def _rooms(table: Table, rows: list[Row]) -> list[int]:
    """Share out the line. What a column of short numbers does not need goes to the other."""
    free = _CHARACTERS_IN_LINE - max(_label(row.label)[1] + len(row.remark) for row in rows)
    needs = [max(len(row.cells[k].text(compact=True)) for row in rows) for k in range(len(table.columns))]
    taken = [min(need + 1, free // len(needs)) for need in needs]
    return [free - sum(taken) + own - 4 for own in taken]


def _row_lines(table: Table, row: Row | None, rooms: list[int]) -> list[str]:
    words = [True, table.labels, table.pattern]
    if row is None:
        span = sum(map(bool, words)) - 1 + len(table.columns)
        return [rf"$\vdots$ & \multicolumn{{{span}}}{{l}}{{({table.gap})}} \\"]
    texts = str(row.index), _label(row.label)[0], row.remark
    columns = [[text] for text, present in zip(texts, words, strict=True) if present]
    for cell, column, room in zip(row.cells, table.columns, rooms, strict=True):
        columns.append(_number_lines(cell, room, compact=not column.literal))
    return [" & ".join(cells) + r" \\" for cells in zip_longest(*columns, fillvalue="")]


def tabulars(table: Table, layout: Layout) -> Iterator[str]:
    rows = list(table.rows(layout))
    rooms = _rooms(table, [row for row in rows if row])
    header = ["$i$", *["name"] * bool(table.labels), *["condition"] * bool(table.pattern)]
    header += [f"${column.symbol}_i$" for column in table.columns]
    lines = [line for row in rows for line in _row_lines(table, row, rooms)]
    for start in range(0, len(lines), _LINES_IN_TABULAR):
        title = " ".join(filter(None, [table.title, "(continued)" * (start > 0)]))
        yield "\n".join(
            [
                r"\begin{center}\small\renewcommand{\arraystretch}{1.15}",
                rf"\begin{{tabular}}{{r{'l' * (len(header) - 1)}}}",
                *[rf"\multicolumn{{{len(header)}}}{{l}}{{{title}}} \\"] * bool(title),
                r"\toprule",
                " & ".join(header) + r" \\",
                r"\midrule",
                *lines[start : start + _LINES_IN_TABULAR],
                r"\bottomrule",
                r"\end{tabular}",
                r"\end{center}",
            ]
        )


def document(theorem: str, tables: list[str], notes: str, fingerprint: str) -> str:
    blocks = [
        _DOCUMENT,
        rf"{{\sloppy\noindent\textbf{{Theorem.}} {theorem}\par}}",
        *(tables or [r"\medskip"]),
        rf"{{\footnotesize\sloppy\noindent {notes}" + "\n"
        rf"Problem fingerprint (SHA-256):\\ \texttt{{{fingerprint}}}\par}}",
        r"\verifiedlcpend",
    ]
    return "\n\n".join(block.rstrip() for block in blocks) + "\n"
