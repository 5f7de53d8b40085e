"""Points, lines, marks and text on a page. Marks differ in shape, so colour is never needed."""

import os
import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ..formats import atomic_path
from . import MissingGlyphsWarning, picture_format
from .layout import Point
from .text import printable

MARKS: dict[str, dict[str, Any]] = {
    "vertex": {"marker": "o", "s": 16, "facecolors": "white", "edgecolors": "0.25"},
    "sensor": {"marker": "s", "s": 48, "color": "#00447c"},
    "unreached": {"marker": "X", "s": 130, "color": "#c43c00"},
    "unreached, as one may be": {"marker": "o", "s": 40, "color": "0.6"},
    "required": {"marker": "s", "s": 150, "facecolors": "none", "edgecolors": "#00447c"},
    "forbidden": {"marker": "+", "s": 150, "color": "0.25", "linewidths": 1},
    "look alike": {
        "marker": "D",
        "s": 130,
        "facecolors": "none",
        "edgecolors": "#c43c00",
        "linewidths": 2,
    },
    "lost": {"marker": "x", "s": 200, "color": "#c43c00", "linewidths": 2},
    "optimal set": {"marker": "o", "s": 220, "facecolors": "none", "edgecolors": "black"},
}
MARGIN_INCHES = 0.45
LARGEST_PIXELS = 8000


class Canvas:
    """One unit of the points is `unit` inches on the page, so marks never grow into each other."""

    def __init__(self, points: Sequence[Point], unit: Point, title: str) -> None:
        self._points = [(x * unit[0], -y * unit[1]) for x, y in points]
        xs, ys = zip(*self._points or [(0, 0)], strict=True)
        left, right = min(xs) - MARGIN_INCHES, max(xs) + MARGIN_INCHES
        bottom, top = min(ys) - MARGIN_INCHES, max(ys) + MARGIN_INCHES
        self._figure = Figure(figsize=(right - left, top - bottom))
        self._axes = self._figure.add_axes((0, 0, 1, 1), xlim=(left, right), ylim=(bottom, top))
        self._marks: list[tuple[Any, str]] = []
        self._axes.set_axis_off()
        self._axes.set_title(printable(title), loc="left", fontsize=11, parse_math=False)

    def lines(self, edges: Iterable[tuple[int, int]], width: float = 0.8, **style: Any) -> None:
        segments = [(self._points[u], self._points[v]) for u, v in edges]
        drawn = LineCollection(segments, linewidths=width, zorder=1, **{"color": "0.45"} | style)
        self._axes.add_collection(drawn)
        if style.get("label"):
            self._marks.append((drawn, style["label"]))

    def branches(self, edges: Iterable[tuple[int, int]]) -> None:
        """Edges that turn at right angles halfway, and so never graze a vertex."""
        ends = (sorted((self._points[u], self._points[v])) for u, v in edges)
        paths = [[a, ((a[0] + b[0]) / 2, a[1]), ((a[0] + b[0]) / 2, b[1]), b] for a, b in ends]
        self._axes.add_collection(LineCollection(paths, linewidths=0.8, color="0.45", zorder=1))

    def mark(self, kind: str, vertices: Iterable[int], label: str | None = None) -> None:
        if chosen := [self._points[vertex] for vertex in vertices]:
            xs, ys = zip(*chosen, strict=True)
            self._marks.append((self._axes.scatter(xs, ys, zorder=2, **MARKS[kind]), label or kind))

    def write(self, vertex: int, text: str, above: bool, fontsize: float = 8, **style: Any) -> None:
        style.setdefault("ha", "center")
        self._axes.annotate(
            printable(text),
            self._points[vertex],
            xytext=(0, 8 if above else -9),
            textcoords="offset points",
            va="bottom" if above else "top",
            parse_math=False,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5},
            fontsize=fontsize,
            **style,
        )

    def save(self, path: str | os.PathLike[str], footnote: str = "") -> None:
        if self._marks:
            legend = add_legend(
                self._axes,
                self._marks,
                loc="upper left",
                bbox_to_anchor=(0, 0),
                ncols=5,
                fontsize=9,
                title=printable(footnote) or None,
                title_fontsize=8,
                alignment="left",
                labelspacing=1,
            )
            legend.get_title().set_parse_math(False)
        save_figure(self._figure, path)


def add_legend(axes: Any, entries: Sequence[tuple[Any, str]], **style: Any) -> Any:
    """Names are set afterwards, since matplotlib leaves out one that starts with `_`."""
    handles, names = zip(*entries, strict=True)
    legend = axes.legend(handles, ["name"] * len(names), frameon=False, **style)
    for text, name in zip(legend.get_texts(), names, strict=True):
        text.set(text=printable(name), parse_math=False)
    return legend


def save_figure(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Warns with `MissingGlyphsWarning` if some characters came out as boxes."""
    dpi = min(130, LARGEST_PIXELS / max(figure.get_size_inches()))
    # In an SVG, text stays text, and the same picture gives the same file.
    settings = matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "truncdim"})
    kind = picture_format(path)
    with settings, atomic_path(path) as draft, warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "Glyph .* missing")
        undated = {"Date": None} if kind == "svg" else None
        figure.savefig(draft, format=kind, dpi=dpi, bbox_inches="tight", metadata=undated)
    if kind != "svg" and any("Glyph" in str(warning.message) for warning in caught):
        cause = "the font lacks some of the characters, which show as boxes; an .svg keeps them"
        warnings.warn(f"{os.fspath(path)}: {cause}", MissingGlyphsWarning, stacklevel=1)
