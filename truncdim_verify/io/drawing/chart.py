"""A claim's pictures: its values against a parameter, and its repeating patterns of sensors."""

import os
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .canvas import Canvas, add_legend, save_figure
from .layout import Point
from .text import printable

MOST_NAMED_LINES = 16
UNIT_INCHES = 0.2, 0.2
MOST_DRAWN = 60


def draw_chart(
    path: str | os.PathLike[str],
    title: str,
    axis: str,
    lines: Mapping[str, Sequence[tuple[float, float, float]]],
) -> None:
    """A point is a parameter and two bounds, and a bar if they differ. Marks tell lines apart."""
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


def draw_constructions(path: str | os.PathLike[str], theorems: list[dict[str, Any]]) -> None:
    """A strip for each, its loop taken once and shaded. The theorems are as in a claim's JSON."""
    points: list[Point] = []
    edges, loops, sensors, captions, top = [], [], [], {}, 0.0
    pairs = [(theorem, made) for theorem in theorems for made in theorem.get("constructions", ())]
    for theorem, made in pairs[:MOST_DRAWN]:
        width, first = theorem["cell"]["width"], len(points)
        cells = [(cell, at % 2) for at, word in enumerate(made["words"]) for cell in word]
        for t, (cell, is_looped) in enumerate(cells):
            here = len(points)
            points += [(t, top + a) for a in range(width)]
            sensors += [here + a for a in range(width) if cell >> a & 1]
            ahead = ((a, b, s) for a, b, s in theorem["cell"]["edges"] if t + s < len(cells))
            edges += [(here + a, here + s * width + b) for a, b, s in ahead]
            loops += [(here, here + width - 1)] * is_looped
        captions[first] = f"{theorem['value']}: {made['text'][0].partition(' sensors')[0]} sensors"
        top += width + 1.6
    canvas = Canvas(points, UNIT_INCHES, "Constructions; a ring's two ends are joined")
    canvas.lines(loops, 15, color="0.85", capstyle="projecting", label="taken j times")
    canvas.lines(edges, 0.5)
    canvas.mark("vertex", set(range(len(points))).difference(sensors))
    canvas.mark("sensor", sensors)
    for vertex, caption in captions.items():
        canvas.write(vertex, caption, above=True, ha="left")
    canvas.save(path)
