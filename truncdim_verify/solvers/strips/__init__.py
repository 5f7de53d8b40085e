"""The engine `strip`, and values for all lengths, on graphs that are made of copies of a cell."""

import math

from ...definition import Answer, Problem, Progress
from ...errors import UndecidedError
from ...graphs.cells import Cell
from ...graphs.layouts import narrowest_layout
from .periodic import Word
from .rows import is_covered

# The automaton is built for a length at which short rings no longer raise its caps.
SETTLED_SPANS = 4


def cell_of(problem: Problem) -> tuple[Cell, int, list[int]] | None:
    """If the automaton can take it: its cell, its length, and its vertices in the cell's order."""
    is_local = problem.range < problem.order and not problem.has_conditions
    is_local = is_local and problem.parameter.kind.has_table and is_covered(problem.table)
    layout = narrowest_layout(problem.graph) if is_local else None
    if layout is None or (cell := layout.cell()) is None or cell.has_seam:
        return None
    if cell.is_ring and layout.length <= cell.span(problem.k):
        return None
    return cell, layout.length, layout.vertices_of(cell, layout.names()) or []


def sensors_of(cell: Cell, word: Word) -> list[int]:
    """As vertices of the cell's graph."""
    return [v for v, (t, a) in enumerate(cell.places(len(word))) if word[t] >> a & 1]


def solve(problem: Problem, progress: Progress) -> Answer:
    from .finite import settle

    if (found := cell_of(problem)) is None:
        raise UndecidedError("the cell of this graph is not known")
    cell, n, vertices = found
    first = min(n, SETTLED_SPANS * cell.span(problem.k))
    with progress.phase("automaton"):
        settled = settle(cell, problem.k, problem.parameter, first, lambda _: None)
    if settled.values(n) == math.inf:
        raise UndecidedError("longer strips of this cell have no valid set")
    return Answer([vertices[v] for v in sensors_of(cell, settled.word(n) or [])], settled.values(n))
