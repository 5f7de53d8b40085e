"""Repeating patterns of sensors, one strip for each, with its loop taken once and shaded."""

import os
from typing import Any

from .canvas import Canvas
from .layout import Point

UNIT_INCHES = 0.2, 0.2
MOST_DRAWN = 60


def draw_constructions(path: str | os.PathLike[str], theorems: list[dict[str, Any]]) -> None:
    """The theorems are as in a claim's JSON."""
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
