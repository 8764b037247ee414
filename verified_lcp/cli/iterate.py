"""`verified-lcp iterate`. Excluding a box says nothing about the rest, so this never claims "no solution"."""

import json
from argparse import Namespace
from collections.abc import Iterator
from fractions import Fraction

from tqdm import tqdm

from ..iteration.minmax import Iterate, iterate
from ..report import plot
from ..report.decimals import at_most, exact_text
from ..report.display import exact_pairs, table_lines
from ..report.tables import Column, Layout, Table
from ..report.wording import counted
from .inputs import number_or_vector, problem_from, use_standard_input_once
from .outputs import require_writable
from .statuses import Exit

_ENDINGS = {
    "converged": "Converged after {}: every width is within the tolerance.",
    "stalled": "Stalled after {}: the box has stopped shrinking.",
    "step_limit": "Stopped at the limit of {}. Raise --max-steps.",
    "excluded": "Excluded after {}, by Proposition 2. Solutions may lie outside this box.",
}


class _Trace:
    """What is kept of the iterates as they pass."""

    def __init__(self) -> None:
        self.widths: list[Fraction] = []

    def follow(self, iterates: Iterator[Iterate]) -> Iterator[Iterate]:
        with tqdm(iterates, unit=" steps", delay=2, leave=False, disable=None) as shown:
            for self.last in shown:
                if self.last.k == 0:
                    self.first, self.widths = self.last, []
                self.widths.append(self.last.width)
                yield self.last


def run(arguments: Namespace) -> Exit:
    layout, inputs = (
        Layout(arguments.digits, arguments.full),
        [*arguments.files, arguments.q, *(arguments.start or [])],
    )
    use_standard_input_once(*inputs)
    if arguments.plot is not None:
        plot.picture_format(arguments.plot)
        require_writable([arguments.plot], inputs)
        plot.require_matplotlib()
    problem, trace = problem_from(arguments.files, arguments), _Trace()
    start = arguments.start and [number_or_vector(end, arguments) for end in arguments.start]
    options = {
        name: getattr(arguments, name)
        for name in ("tol", "form", "arithmetic", "bits", "max_steps", "max_restarts")
    }
    iterates = trace.follow(iterate(problem, start=start, **options))
    if arguments.plot is not None:
        plot.plot_iterates(iterates, arguments.plot)
    for _ in iterates:
        pass
    print(_as_json(trace) if arguments.json else "\n".join(_lines(trace, problem.labels, layout, arguments)))
    return Exit.PROVED if trace.last.status == "converged" and trace.last.exists else Exit.UNDECIDED


def _ending(last: Iterate) -> str:
    restarts = f" The start box was enlarged {counted(last.restarts, 'time')}." * bool(last.restarts)
    return _ENDINGS[last.status].format(counted(last.k, "step")) + restarts


def _as_json(trace: _Trace) -> str:
    first, last = trace.first, trace.last
    ending = {"status": last.status, "exists": last.exists, "steps": last.k, "restarts": last.restarts}
    boxes = {name: exact_pairs(x.box.lower, x.box.upper) for name, x in (("box", last), ("start", first))}
    widths = {"width": exact_text(last.width), "widths": list(map(exact_text, trace.widths))}
    return json.dumps({**ending, **boxes, **widths, "message": _ending(last)})


def _lines(trace: _Trace, labels: list[str] | None, layout: Layout, arguments: Namespace) -> Iterator[str]:
    last = trace.last
    excluded = last.status == "excluded"
    box = trace.first.box if excluded else last.box
    if excluded:
        claim = "UNDECIDED  no solution lies in this start box"
    elif not last.exists:
        claim = "UNDECIDED  if the start box holds a solution, which is not proved, it lies in this box"
    elif last.status == "converged":
        claim = "PROVED  a solution lies in this box"
    else:
        claim = "NOT CONVERGED  a solution is proved to lie in this box, but the tolerance is not met"
    yield f"{claim}   (n = {len(box):,}, width <= {at_most(box.width)} before rounding)"
    yield from table_lines(Table("", [Column("x", box.lower, box.upper, literal=excluded)], labels), layout)
    yield _ending(last)
    for k in layout.positions(len(trace.widths)):
        yield "  ..." if k is None else f"  k = {k:<{len(str(last.k))}}  width <= {at_most(trace.widths[k])}"
    proof = "Proof: Proposition 3, g(X) inside X. " * last.exists
    yield f"{proof}The {arguments.form} form, in {arguments.bits}-bit {arguments.arithmetic} intervals."
    if last.status == "stalled":
        remedy = "more --bits" if arguments.form == "scaled" else "--form scaled, or more --bits"
        yield f"If M is an H-matrix with positive diagonal, try {remedy}; otherwise it need not converge."
    yield "For a verdict with a certificate, use verified-lcp certify."
