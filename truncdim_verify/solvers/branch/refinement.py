"""Look for automorphisms of a coloured graph, by individualisation and refinement.

Colours are hashes, which depend on the structure and not on the numbering. One path singles out
vertex after vertex until all colours differ. Another path with the same colours all along gives a
permutation. The effort is limited, so some may be missed; and none is trusted by the caller.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import Array, helper
from .table import Graph
from .tuning import EFFORT_FOR_ALL, EFFORT_FOR_ONE, MOST_LEVELS, MOST_ROUNDS

_HASH = 2**40 - 1


class Paths(NamedTuple):
    first: Array
    """The colours at each level of the first path. The caller fills in level 0."""
    other: Array
    base: Array
    """The vertex that the first path singles out at each level."""
    traces: Array
    tried: Array
    """The next vertex to single out at each level of the other path."""
    mixed: Array
    slots: Array
    """A hash table from colours to vertices."""
    cell_sizes: Array
    parents: Array
    """The orbits so far, as a forest."""
    has_failed: Array
    found: Array


def new_paths(order: int) -> Paths:
    levels = min(order, MOST_LEVELS) + 1
    return Paths(
        first=np.empty((levels, order), np.int64),
        other=np.empty((levels, order), np.int64),
        base=np.empty(levels, np.int64),
        traces=np.empty(levels, np.int64),
        tried=np.empty(levels, np.int64),
        mixed=np.empty(order, np.int64),
        slots=np.empty(4 << order.bit_length(), np.int32),
        cell_sizes=np.empty(order, np.int64),
        parents=np.empty(order, np.int64),
        has_failed=np.empty(order, np.int64),
        found=np.empty((2 * levels, order), np.int64),
    )


def find_automorphisms(graph: Graph, paths: Paths) -> int:
    """Returns how many rows of `paths.found` it has filled."""
    order = len(paths.mixed)
    depth = _follow_first_path(graph, paths)
    for vertex in range(order):
        paths.parents[vertex], paths.has_failed[vertex] = vertex, -1
    count, effort = 0, 0
    # From the bottom up, so that all that was found fixes the vertices singled out above.
    for level in range(depth - 1, -1, -1):
        colours, base = paths.first[level], paths.base[level]
        for image in range(order):
            if colours[image] != colours[base]:
                continue
            orbit = _root(paths.parents, image)
            if orbit == _root(paths.parents, base) or paths.has_failed[orbit] == level:
                continue
            if effort > EFFORT_FOR_ALL or count == len(paths.found):
                return count
            permutation = paths.found[count]
            is_found, spent = _follow_other_path(graph, paths, level, depth, image, permutation)
            effort += spent
            if not is_found:
                paths.has_failed[orbit] = level
                continue
            count += 1
            for vertex in range(order):
                root = _root(paths.parents, vertex)
                paths.parents[root] = _root(paths.parents, permutation[vertex])
    return count


@helper
def _follow_first_path(graph: Graph, paths: Paths) -> int:
    _refine(graph, paths, paths.first[0])
    for level in range(len(paths.first) - 1):
        base = 0
        for vertex in range(len(paths.mixed)):
            if paths.cell_sizes[vertex] > paths.cell_sizes[base]:
                base = vertex
        if paths.cell_sizes[base] == 1:
            return level
        paths.base[level] = base
        above, below = paths.first[level], paths.first[level + 1]
        paths.traces[level] = _single_out(graph, paths, above, base, below)
    return len(paths.first) - 1


@helper
def _follow_other_path(
    graph: Graph, paths: Paths, top: int, depth: int, image: int, permutation: Array
) -> tuple[bool, int]:
    """Leave the first path at level `top`, by `image`, and backtrack until a leaf matches."""
    order, level, effort = len(paths.mixed), top, 0
    paths.tried[top] = image
    while level >= top and effort < EFFORT_FOR_ONE:
        colours = paths.first[top] if level == top else paths.other[level]
        wanted, vertex = paths.first[level, paths.base[level]], paths.tried[level]
        while vertex < order and colours[vertex] != wanted:
            vertex += 1
        if vertex == order:
            level -= 1
            continue
        paths.tried[level] = order if level == top else vertex + 1
        effort += 1
        below = paths.other[level + 1]
        if _single_out(graph, paths, colours, vertex, below) != paths.traces[level]:
            continue
        if level + 1 < depth:
            level += 1
            paths.tried[level] = 0
        elif _match(graph, paths, paths.first[depth], below, permutation):
            return True, effort
    return False, effort


@helper
def _match(graph: Graph, paths: Paths, colours: Array, others: Array, permutation: Array) -> bool:
    """Send each vertex to the one of its colour among `others`, which were the last counted."""
    for vertex in range(len(colours)):
        image = paths.slots[_slot(paths.slots, others, colours[vertex])]
        if image < 0:
            return False
        # A path that was cut short leaves cells, which can only be guessed to stay as they are.
        permutation[vertex] = image if paths.cell_sizes[image] == 1 else vertex
        if others[permutation[vertex]] != colours[vertex]:
            return False
    for u in range(len(colours)):
        for at in range(graph.starts[u], graph.starts[u + 1]):
            if graph.distances[permutation[u], permutation[graph.neighbours[at]]] != 1:
                return False
    return True


@helper
def _single_out(graph: Graph, paths: Paths, colours: Array, vertex: int, refined: Array) -> int:
    for other in range(len(colours)):
        refined[other] = _mix(colours[other] + np.int64(graph.distances[vertex, other]))
    return _refine(graph, paths, refined)


@helper
def _refine(graph: Graph, paths: Paths, colours: Array) -> int:
    """Mix in the neighbours' colours while that splits a cell. Returns a hash of them all."""
    cells = 0
    for rounds in range(MOST_ROUNDS + 1):
        before, cells = cells, _count_cells(paths, colours)
        if cells == before or cells == len(colours) or rounds == MOST_ROUNDS:
            break
        for vertex in range(len(colours)):
            paths.mixed[vertex] = _mix(colours[vertex] + 1)
        for vertex in range(len(colours)):
            total = colours[vertex]
            for neighbour in graph.neighbours[graph.starts[vertex] : graph.starts[vertex + 1]]:
                total += paths.mixed[neighbour]
            colours[vertex] = _mix(total)
    trace = 0
    for colour in colours:
        trace += colour
    return trace


@helper
def _count_cells(paths: Paths, colours: Array) -> int:
    """Each cell's size is noted at its first vertex."""
    for slot in range(len(paths.slots)):
        paths.slots[slot] = -1
    cells = 0
    for vertex in range(len(colours)):
        slot = _slot(paths.slots, colours, colours[vertex])
        paths.cell_sizes[vertex] = 0
        if paths.slots[slot] < 0:
            paths.slots[slot] = vertex
            cells += 1
        paths.cell_sizes[paths.slots[slot]] += 1
    return cells


@helper
def _slot(slots: Array, colours: Array, colour: int) -> int:
    slot = colour & len(slots) - 1
    while slots[slot] >= 0 and colours[slots[slot]] != colour:
        slot = slot + 1 & len(slots) - 1
    return slot


@helper
def _mix(value: int) -> int:
    value = (value & _HASH) * 4_194_301 + 12_345 & _HASH
    value = (value ^ value >> 19) * 2_796_203 & _HASH
    return value ^ value >> 21


@helper
def _root(parents: Array, vertex: int) -> int:
    while parents[vertex] != vertex:
        parents[vertex] = parents[parents[vertex]]
        vertex = parents[vertex]
    return vertex
