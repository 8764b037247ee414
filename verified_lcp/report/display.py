"""A result on a terminal, in a notebook and as JSON."""

from collections.abc import Iterator
from typing import Any

from . import wording
from .decimals import at_most, exact_text
from .escaping import for_html, plain
from .facts import Facts
from .tables import Layout, Table, tables

LONGEST_LABEL = 40
_BOTH_ENDS_UP_TO = 24  # characters in one end


def table_lines(table: Table, layout: Layout, *, compact: bool = False) -> Iterator[str]:
    """One column after another. Common digits are written once if `compact`, or if there are many."""
    if table.title:
        yield f"{table.title}:"
    rows = list(table.rows(layout))
    label_width = max(len(plain(row.label, LONGEST_LABEL)) for row in rows if row)
    remark_width = max(len(row.remark) for row in rows if row)
    for k, column in enumerate(table.columns):
        for row in rows:
            if row is None:
                yield f"  ... {table.gap}"
                continue
            parts = (
                f"{column.symbol}[{row.index}]".ljust(len(f"{column.symbol}[{len(table)}]")),
                plain(row.label, LONGEST_LABEL).ljust(label_width),
                row.remark.ljust(remark_width),
                row.cells[k].text(
                    compact=not column.literal and (compact or len(row.cells[k].lower) > _BOTH_ENDS_UP_TO)
                ),
            )
            yield "  " + "  ".join(filter(None, parts))


def grid(table: Table, layout: Layout) -> list[list[str]]:
    """A header and rows of cells, with names not yet escaped."""
    rows = [["i", "name", "condition", *(column.symbol for column in table.columns)]]
    for row in table.rows(layout):
        if row is None:
            rows.append(["...", "", "", table.gap, *[""] * (len(table.columns) - 1)])
        else:
            cells = [
                cell.text(compact=not column.literal)
                for cell, column in zip(row.cells, table.columns, strict=True)
            ]
            rows.append([str(row.index), plain(row.label, LONGEST_LABEL), row.remark, *cells])
    return [
        [row[0], *row[1:2] * bool(table.labels), *row[2:3] * bool(table.pattern), *row[3:]] for row in rows
    ]


def summary(facts: Facts) -> str:
    return f"{wording.verdict(facts)}  {wording.headline(facts)}   {wording.measures(facts)}".rstrip()


def brief(facts: Facts) -> str:
    """One line, for a batch."""
    guess = f"The guess is within {at_most(facts.claim['guess_error'])}." if "guess" in facts.claim else ""
    return "   ".join(filter(None, [summary(facts).replace("this box", "a box"), guess, facts.message]))


def as_text(facts: Facts, layout: Layout) -> str:
    numbers = [line for table in tables(facts, layout) for line in table_lines(table, layout)]
    return "\n".join([summary(facts), *numbers, *map(plain, wording.notes(facts, layout))])


def as_html(facts: Facts, layout: Layout) -> str:
    claim = for_html(f"{wording.headline(facts)} {wording.measures(facts)}")
    parts = [f"<p><b>{wording.verdict(facts)}</b> {claim}</p>"]
    for table in tables(facts, layout):
        parts.append(f"<table><caption>{table.title}</caption>" if table.title else "<table>")
        for k, row in enumerate(grid(table, layout)):
            tag, style = "td" if k else "th", "text-align:left;font-family:monospace;overflow-wrap:anywhere"
            parts += ["<tr>", *(f'<{tag} style="{style}">{for_html(cell)}</{tag}>' for cell in row), "</tr>"]
        parts.append("</table>")
    notes = "<br>".join(map(for_html, wording.notes(facts, layout)))
    return f"<div>{''.join(parts)}<p>{notes}</p></div>"


def exact_entries(vector: Any) -> list[str]:
    return [exact_text(vector[i]) for i in range(len(vector))]


def exact_pairs(lower: Any, upper: Any) -> list[tuple[str, str]]:
    return list(zip(exact_entries(lower), exact_entries(upper), strict=True))


def as_json(facts: Facts, *, listing: bool = False, exact: bool = False) -> dict[str, Any]:
    """The claim about a linear problem, with every number as an exact string."""
    claim = facts.claim
    box = exact_pairs(claim["box"].lower, claim["box"].upper) if "box" in claim else None
    data = {
        "status": facts.status,
        "unique": claim.get("unique", "unknown"),
        "width": exact_text(claim["width"]) if box else None,
        "box": box,
    }
    if listing:
        boxes = [box] if box else [exact_pairs(x, x) for x in claim.get("solutions", [])]
        pieces = [
            {"pattern": list(p["pattern"]), "sample": exact_entries(p["sample"])}
            for p in claim.get("pieces", [])
        ]
        if facts.complete and len(boxes) == 1 and not pieces:
            data["unique"] = "global"
        if not box and (points := claim.get("solutions") or [p["sample"] for p in claim.get("pieces", [])]):
            data |= {"width": "0", "box": exact_pairs(points[0], points[0])}
        solutions = [{"box": box} for box in boxes]
        data |= {
            "solutions": solutions,
            "pieces": pieces,
            "complete": facts.complete,
            "infinite": bool(pieces),
        }
    if exact:
        data["exact"] = [lower for lower, _ in data["box"]] if data["width"] == "0" else None
    if facts.guess_error_at_least is not None:
        data["guess_error"] = exact_text(claim["guess_error"])
        data["guess_error_at_least"] = exact_text(facts.guess_error_at_least)
    return {**data, "uncertain": facts.uncertain, "source": facts.source, "message": facts.message}
