"""A picture of the iteration. It is drawn in floats, so it illustrates and proves nothing."""

from __future__ import annotations

import io
import math
import os
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ..base.errors import InputError
from ..base.files import Path, write_atomically
from .decimals import magnitude

if TYPE_CHECKING:
    from ..iteration.minmax import Iterate

PICTURE_FORMATS = ("png", "pdf", "svg")
_COMPONENTS = 6
_MARKED_UP_TO = 40
_DASHES = ("-", "--", "-.", ":")  # so that equal components stay visible


def require_matplotlib() -> None:
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError:
        raise ImportError("a plot needs matplotlib; install it with: pip install matplotlib") from None


def picture_format(path: Path) -> str:
    extension = os.path.splitext(path)[1][1:].lower()
    if extension not in PICTURE_FORMATS:
        raise InputError(f"the name of a plot must end in one of .{', .'.join(PICTURE_FORMATS)}")
    return extension


def _log10(value: Fraction) -> float:
    """From the integers, as the value may be far outside the range of a double."""
    return math.log10(value.numerator) - math.log10(value.denominator) if value else math.nan


def plot_iterates(iterates: Iterable[Iterate], path: Path | None = None) -> Any:
    """Draw the enclosures and widths that `iterate` yields, and return the matplotlib Figure.

    Up to six evenly spaced components are drawn. With `path`, also save it as .png, .pdf or .svg.
    """
    require_matplotlib()
    from matplotlib.figure import Figure
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    kind = None if path is None else picture_format(path)
    boxes, widths, restarts = [], [], []
    for step, iterate in enumerate(iterates):
        last = len(iterate.box) - 1
        chosen = sorted({last * j // (_COMPONENTS - 1) for j in range(_COMPONENTS)})
        boxes.append([iterate.box[i] for i in chosen])
        widths.append(_log10(iterate.width))
        restarts += [step] * (step > 0 and iterate.k == 0)
    if not boxes:
        raise InputError("there are no iterates to plot; an iterator can be used only once")
    size = magnitude(max(abs(end) for box in boxes for pair in box for end in pair))
    unit = Fraction(10) ** (size if abs(size) > 5 else 0)

    figure = Figure(figsize=(9, 3.6), dpi=130, layout="constrained")
    left, right = figure.subplots(1, 2)
    steps, marker = range(len(boxes)), "." if len(boxes) <= _MARKED_UP_TO else ""
    right.plot(steps, widths, color="0.8", linewidth=5, marker=marker, label="largest")
    for j, i in enumerate(chosen):
        lower, upper = ([float(box[j][side] / unit) for box in boxes] for side in (0, 1))
        style = {
            "color": f"C{j}",
            "linestyle": _DASHES[j % len(_DASHES)],
            "linewidth": 1.3,
            "marker": marker,
            "markersize": 4,
        }
        left.fill_between(steps, lower, upper, color=f"C{j}", alpha=0.12, linewidth=0)
        left.plot(steps, lower, steps, upper, **style)
        right.plot(steps, [_log10(box[j][1] - box[j][0]) for box in boxes], label=f"$x_{{{i + 1}}}$", **style)
    left.set(title="Enclosures", ylabel="$x_i$" if unit == 1 else f"$x_i / 10^{{{size}}}$")
    right.set(title="Widths (a line ends where the width is 0)")
    bottom, top = right.get_ylim()
    right.set_ylim(math.floor(bottom), math.ceil(top))
    right.yaxis.set_major_locator(MaxNLocator(integer=True))
    right.yaxis.set_major_formatter(FuncFormatter(lambda exponent, _: f"$10^{{{round(exponent)}}}$"))
    figure.legend(loc="outside right center", frameon=False)
    for axes in left, right:
        axes.set_xlabel("step, counted across restarts" if restarts else "$k$")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        axes.grid(color="0.92")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        for step in restarts:
            axes.axvline(step, color="0.6", linewidth=0.6)
    if path is not None:
        picture = io.BytesIO()
        figure.savefig(picture, format=kind)
        write_atomically(path, picture.getvalue())
    return figure
