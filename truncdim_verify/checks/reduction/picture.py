"""The paper's tree with one column for each triple. Height is distance from the root."""

import os

from ...definition import edges_of
from ...io.drawing.canvas import Canvas
from ...io.drawing.layout import Point
from ...io.drawing.picture import require_drawable
from ...running.engines import Bounds
from .report import Report
from .tree import ROOT, branch_vertex, indexed_tree, paper_range, paper_set, spine_vertex

COLUMN_WIDTH = 5
UNIT_INCHES = 0.2, 0.13
ROOT_HEIGHT = 4


def draw_reduction(path: str | os.PathLike[str], report: Report) -> None:
    """It shows the paper's set within the hypothesis, and else the best dominating set found."""
    instance, matched = report.instance, report.solved.witness or ()
    tree, k = indexed_tree(instance), paper_range(instance)
    require_drawable(tree)
    place: dict[str, Point] = {ROOT: (COLUMN_WIDTH * (instance.r - 1) / 2, -ROOT_HEIGHT)}
    tips = {}
    for position, triple in enumerate(instance.triples):
        left = COLUMN_WIDTH * position
        place |= {spine_vertex(position, depth): (left, depth) for depth in range(1, 2 * k + 1)}
        for side, element in enumerate(triple):
            # The highest branch goes outermost, so that none cross.
            lane = left + 3 - sorted(triple).index(element)
            for step in range(1, element + 2):
                place[branch_vertex(position, side, step)] = lane, element + step
            tips[branch_vertex(position, side, element + 1)] = element

    index = {str(name): vertex for vertex, name in enumerate(tree.names)}
    best = Bounds(report.verifications["f_k"].results).smallest
    sensors = tree.indices(paper_set(instance, matched) if report.hypothesis else best.vertices)
    title = (
        f"r = {instance.r}, M = {report.M}, k = {k}: {len(sensors)} sensors resolve and dominate"
    )
    canvas = Canvas([place[name] for name in index], UNIT_INCHES, title)
    spines = [(index[spine_vertex(p, 1)], index[spine_vertex(p, 2 * k)]) for p in matched]
    canvas.lines(spines, 10, color="0.72", label="matched triple")
    canvas.lines(edges_of(tree.adjacency))
    canvas.mark("vertex", set(range(tree.order)).difference(sensors))
    canvas.mark("sensor", sensors)
    canvas.write(index[ROOT], ROOT, above=True)
    for name, element in tips.items():
        canvas.write(index[name], str(element), above=False)
    for position, triple in enumerate(instance.triples):
        weight = "bold" if position in matched else "normal"
        canvas.write(index[spine_vertex(position, 2 * k)], str(triple), above=False, weight=weight)
    canvas.save(path)
