"""Values against a parameter. Lines differ in their marks, so colour is never needed."""

import os
from collections.abc import Mapping, Sequence
from itertools import cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .canvas import add_legend, save_figure
from .text import printable

MOST_NAMED_LINES = 16


def draw_chart(
    path: str | os.PathLike[str],
    title: str,
    axis: str,
    lines: Mapping[str, Sequence[tuple[float, float, float]]],
) -> None:
    """A point is a parameter and two bounds. If they differ, it is drawn as a bar."""
    figure = Figure(figsize=(7, 4))
    axes, entries = figure.add_subplot(), []
    for (label, points), marker in zip(lines.items(), cycle("os^Dvx+*"), strict=False):
        xs, ys = [x for x, low, high in points if low == high], [y for _, y, z in points if y == z]
        style = "-" if len(set(xs)) == len(xs) else ""
        [line] = axes.plot(xs, ys, marker=marker, linestyle=style, linewidth=0.8)
        entries.append((line, label))
        for x, low, high in (point for point in points if point[1] < point[2]):
            axes.vlines(x, low, high, color=line.get_color(), linewidth=3, alpha=0.5)
    axes.set_title(printable(title), loc="left", parse_math=False)
    axes.set_xlabel(axis, parse_math=False)
    for side in axes.xaxis, axes.yaxis:
        side.set_major_locator(MaxNLocator(integer=True))
    if any(lines) and len(lines) <= MOST_NAMED_LINES:
        add_legend(axes, entries)
    save_figure(figure, path)
