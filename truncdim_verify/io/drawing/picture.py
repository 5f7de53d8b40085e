"""A graph with a set of sensors, and whatever that set gets wrong."""

import os
from collections.abc import Collection
from dataclasses import replace

from ...definition import DIM, Explanation, IndexedGraph, Problem, ball, edges_of, find_flaw
from ...errors import InputError
from .canvas import Canvas
from .layout import by_distances, tidy_forest

LARGEST_FOREST, LARGEST_GRAPH = 5000, 1500
NAMED_VERTICES = 130
VECTOR_VERTICES, VECTOR_SENSORS = 40, 15
NAME_CHARACTERS = 24
INCHES_PER_CHARACTER = 0.072


def draw_graph(
    path: str | os.PathLike[str],
    problem: Problem,
    sensors: Collection[int] | None,
    title: str,
    optimal: Collection[int] = (),
    root: int | None = None,
    ring_label: str = "optimal set",
) -> None:
    """`optimal` is a second set, ringed for comparison."""
    graph = problem.graph
    require_drawable(graph)
    names = [_shortened(str(name)) for name in graph.names] if graph.order <= NAMED_VERTICES else []
    balls = [ball(graph.adjacency, sensor, problem.k) for sensor in sensors or ()]
    has_distances = (
        problem.parameter.kind.has_vertices and not problem.parameter.kind.outline.has_reach
    )
    vectors = _vectors(graph.order, balls) if has_distances else []
    widest = INCHES_PER_CHARACTER * max(map(len, names + vectors), default=0)
    if graph.is_forest:
        points = tidy_forest(graph.adjacency, None if root is None else [root, *range(graph.order)])
        across = max(0.3 + 0.2 * bool(names), widest + 0.15)
        unit = across, 0.14 + 0.2 * bool(names) + 0.25 * bool(vectors)
    else:
        side = 0.4 + 0.25 * bool(names) + 0.4 * bool(vectors)
        points, unit = by_distances(graph.adjacency), (side, side)

    canvas = Canvas(points, unit, title)
    is_square = graph.is_forest and not problem.parameter.kind.has_edges
    (canvas.branches if is_square else canvas.lines)(edges_of(graph.adjacency))
    canvas.mark("vertex", set(range(graph.order)).difference(sensors or ()))
    canvas.mark("sensor", sensors or ())
    canvas.mark("optimal set", optimal, ring_label)
    flawed: list[int] = []
    if sensors is not None:
        canvas.mark("required", problem.required)
        canvas.mark("forbidden", problem.forbidden)
        unreached = set(range(graph.order)).difference(*balls)
        flawed = _mark_flaws(canvas, problem, sensors, unreached)
    for vertex in range(graph.order) if names else flawed:
        canvas.write(vertex, _shortened(str(graph.names[vertex])), above=True)
    for vertex, text in enumerate(vectors):
        canvas.write(vertex, text, above=False, family="monospace", fontsize=7.5)
    listed = ", ".join(names[sensor] for sensor in sensors or ()) if vectors else ""
    canvas.save(path, listed and f"Below a vertex: its distances to {listed} (· is out of range)")


def _mark_flaws(
    canvas: Canvas, problem: Problem, sensors: Collection[int], unreached: set[int]
) -> list[int]:
    """Returns the vertices that are worth naming."""
    parameter = problem.parameter
    if parameter.is_classical:
        is_allowed = len(unreached) == problem.holes
        canvas.mark("unreached, as one may be" if is_allowed else "unreached", unreached)
        parameter = DIM
    bare = replace(problem, parameter=parameter, required=(), forbidden=())
    if (flaw := find_flaw(bare, sensors)) is None:
        return sorted(unreached) if parameter.is_classical else []
    why = Explanation(bare, sensors, flaw)
    ends = [why.readings.ends(item) for item in why.items]
    if not parameter.kind.has_table:
        canvas.mark("unreached", sum(ends, ()), "a row that lacks a sensor")
        return []
    kind = "look alike" if flaw.collision else "unreached"
    vertices, edges = [end[0] for end in ends if not end[1:]], [(e[0], e[1]) for e in ends if e[1:]]
    canvas.mark(kind, vertices)
    canvas.mark("lost", why.lost, "if lost")
    if edges:
        canvas.lines(edges, 5, color="#c43c00", alpha=0.6, label=f"edges: {kind}")
    elif flaw.collision:
        canvas.lines([flaw.collision], 1.2, linestyles="dotted", color="#c43c00")
    return [*why.lost, *(vertex for end in ends for vertex in end)]


def is_drawable(graph: IndexedGraph) -> bool:
    return graph.order <= (LARGEST_FOREST if graph.is_forest else LARGEST_GRAPH)


def require_drawable(graph: IndexedGraph) -> None:
    if not is_drawable(graph):
        largest = LARGEST_FOREST if graph.is_forest else LARGEST_GRAPH
        raise InputError(
            f"{graph.order:,} vertices are more than the {largest:,} that can be drawn"
        )


def _shortened(name: str) -> str:
    return name if len(name) <= NAME_CHARACTERS else f"{name[: NAME_CHARACTERS - 1]}…"


def _vectors(order: int, balls: list[dict[int, int]]) -> list[str]:
    if order > VECTOR_VERTICES or not 0 < len(balls) <= VECTOR_SENSORS:
        return []
    gap = " " if len(balls) < 5 or max(max(near.values()) for near in balls) > 9 else ""
    return [gap.join(str(near.get(vertex, "·")) for near in balls) for vertex in range(order)]
