"""Reports on a checked certificate: a theorem, its tables and notes."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from typing import Any

from ..base.errors import InputError
from . import latex, wording
from .decimals import at_most, outward
from .display import grid, table_lines
from .escaping import for_latex, for_markdown, for_spreadsheet, plain
from .facts import Facts, of_certificate, read_certificate
from .tables import Column, Layout, tables

_LONGEST_NAME = 80


def theorem(facts: Facts, quoted: Callable[[str], str], prose: Callable[[str], str] = str) -> str:
    name = f" {quoted(plain(facts.name, _LONGEST_NAME))}" if facts.name else ""
    start = f"Consider the {wording.SUBJECTS[facts.kind]}{name}"
    claim = wording.headline(facts).replace("this box", "the tabulated box")
    return start + prose(f" ({wording.size(facts)}). Then {claim}.")


def _notes(facts: Facts, layout: Layout, example: str) -> Iterator[str]:
    if facts.status == "exists":
        if facts.enclose_w:
            yield f"Here w = {'Mx + q' if facts.kind == 'lcp' else 'f(x)'} at the solution."
        yield "A single number is exact, and an interval is rounded outward."
        yield f"Common digits are written once: {example} stands for [1.234, 1.236]."
    if width := facts.claim.get("width"):
        yield f"Before rounding, the box has width at most {at_most(width)}."
    for note in wording.notes(facts, layout):
        # In the user's paper, a bare number would point to one of their own propositions.
        yield re.sub(r"Proposition \d", r"\g<0> of Elfoutayeni and Khaladi (2013)", note)


def _text(facts: Facts, layout: Layout) -> str:
    blocks = [
        "Theorem. " + theorem(facts, '"{}"'.format),
        *("\n".join(table_lines(table, layout, compact=True)) for table in tables(facts, layout)),
        "\n".join(
            [*_notes(facts, layout, "1.23[4, 6]"), f"Problem fingerprint (SHA-256): {facts.fingerprint}"]
        ),
    ]
    return "\n\n".join(blocks) + "\n"


def _markdown(facts: Facts, layout: Layout) -> str:
    blocks = ["**Theorem.** " + theorem(facts, lambda name: f'"{for_markdown(name)}"')]
    for table in tables(facts, layout):
        (header, *rows), words = grid(table, layout), -len(table.columns)
        cells = [
            [*map(for_markdown, row[:words]), *(cell and f"`{cell}`" for cell in row[words:])] for row in rows
        ]
        lines = [f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *cells)]
        blocks += [f"{table.title}:"] * bool(table.title) + ["\n".join(lines)]
    blocks += [
        "\n".join(_notes(facts, layout, "`1.23[4, 6]`")),
        f"Problem fingerprint (SHA-256): `{facts.fingerprint}`",
    ]
    return "\n\n".join(blocks) + "\n"


def _csv(facts: Facts, layout: Layout) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["item", "quantity", "index", "label", "lower", "upper", "condition"])
    if facts.status in ("no_solution", "undecided"):
        writer.writerow([wording.headline(facts).capitalize(), *[""] * 6])
    only = {"none_in_box": "Box with no solution"}.get(
        facts.status, "KKT point" if facts.kind == "qp" else "Solution"
    )

    def ends(column: Column, i: int) -> tuple[str, str]:
        # Decimals even for short fractions, which a spreadsheet would take for dates.
        return (
            column.shown(i, layout)
            if column.literal
            else outward(column.lower[i], column.upper[i], layout.digits)
        ).ends

    for table in tables(facts, Layout(full=True)):
        for column in table.columns:
            for i in range(len(table)):
                label = for_spreadsheet(table.labels[i]) if table.labels else ""
                condition = table.pattern[i] if table.pattern else ""
                writer.writerow(
                    [table.title or only, column.symbol, i + 1, label, *ends(column, i), condition]
                )
    if "objective" in facts.claim:
        lower, upper = facts.claim["objective"]
        writer.writerow([only, "objective", "", "", *outward(lower, upper, layout.digits).ends, ""])
    return text.getvalue()


def _latex(facts: Facts, layout: Layout) -> str:
    return latex.document(
        theorem(facts, lambda name: f"``{for_latex(name)}''", latex.prose),
        [block for table in tables(facts, layout) for block in latex.tabulars(table, layout)],
        " ".join(map(latex.prose, _notes(facts, layout, "1.23[4, 6]"))),
        facts.fingerprint,
    )


WRITERS = {"text": _text, "markdown": _markdown, "csv": _csv, "latex": _latex}


def format_report(
    certificate: Any, format: str = "text", digits: int | None = None, *, full: bool = False
) -> str:
    """Check a certificate (a path, JSON data or a result), then write its theorem and enclosures.

    `format` is "text", "markdown", "csv" or "latex". Enclosures are rounded outward to `digits` significant
    digits, and long vectors are abridged unless `full`. A rejected certificate raises InputError.
    """
    if not isinstance(format, str) or format not in WRITERS:
        raise InputError(f"format must be one of {', '.join(WRITERS)}")
    layout = Layout(digits, full)
    return WRITERS[format](of_certificate(read_certificate(certificate)), layout)
