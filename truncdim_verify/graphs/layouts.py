"""Find the cell of a graph from the way it was made.

A family says which copy each vertex is in, and an operation passes that on. The cell is then read
off the edges, and is believed only if it gives back exactly this graph.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ..definition import edges_of
from .building import Graph
from .cells import Cell, forwards

Place = tuple[int, Any]
"""A vertex's copy, and a name for it within the copy."""


@dataclass(frozen=True)
class Layout:
    graph: Graph
    path: tuple[int, ...]
    """Which argument, of which argument and so on, gives the length."""
    length: int
    is_ring: bool
    places: Sequence[Place]
    reach: int = 1
    """No edge goes further than this many copies, whatever the length."""
    twist: dict[Any, Any] = field(default_factory=dict)
    per_copy: int = 1
    """How much of that argument makes one copy."""

    def edge_places(self) -> list[Place]:
        """An edge is named by its ends and their offset, and lies in the copy of the first."""
        untwist, places = {image: name for name, image in self.twist.items()}, []
        for u, v in edges_of(self.graph.adjacency):
            (t, a), (later, b) = sorted((self.places[u], self.places[v]), key=lambda p: p[0])
            if self.is_ring and 2 * (later - t) > self.length:
                places.append((later, _edge(b, untwist.get(a, a), t + self.length - later)))
            else:
                places.append((t, _edge(a, b, later - t)))
        return places

    def names(self) -> list[Hashable]:
        return list(dict.fromkeys(name for _, name in self.places))

    def cell(self) -> Cell | None:
        number = {name: at for at, name in enumerate(self.names())}
        images = [number.get(self.twist.get(name, name), -1) for name in number]
        counts = Counter(name for _, name in self.places)
        short = tuple(self.length - counts[name] for name in number)
        if sorted(images) != [*range(len(number))] or (self.is_ring and any(short)):
            return None
        edges = {forwards(number[a], number[b], s) for _, (a, b, s) in self.edge_places()}
        cell = Cell(self.is_ring, tuple(sorted(edges)), tuple(images), short)
        return cell if number and self.vertices_of(cell, list(number)) else None

    def vertices_of(self, cell: Cell, names: list[Hashable]) -> list[int] | None:
        """For each vertex of the cell's graph, that of this one; None if the two graphs differ."""
        vertex_at = {place: vertex for vertex, place in enumerate(self.places)}
        vertices = [vertex_at.get((t, names[a]), -1) for t, a in cell.places(self.length)]
        if sorted(vertices) != [*range(self.graph.order)]:
            return None
        rebuilt = zip(vertices, cell.graph(self.length).adjacency, strict=True)
        is_same = all(
            {vertices[v] for v in near} == {*self.graph.adjacency[u]} for u, near in rebuilt
        )
        return vertices if is_same else None


def layouts(graph: Graph) -> Iterator[Layout]:
    """Each way in which it may be a strip or a ring."""
    name, arguments = graph.recipe or ("", ())
    for at, argument in enumerate(arguments):
        if not isinstance(argument, Graph):
            if name in _PRODUCTS or (at == 0 and name in _RINGS | _STRIPS):
                yield _of_family(graph, name, at, arguments)
        elif (name, at) in _OPERATIONS:
            for inner in layouts(argument):
                made = _OPERATIONS[name, at](inner, *arguments)
                yield replace(made, graph=graph, path=(at, *inner.path))


def narrowest_layout(graph: Graph) -> Layout | None:
    return max(layouts(graph), key=lambda layout: layout.length, default=None)


_RINGS = {"cycle", "circulant", "antiprism", "ring", "flower_snark", "torus"}
_RINGS |= {"prism", "petersen", "sunlet", "mobius_ladder"}
_STRIPS = {"path", "strip", "ladder", "grid", "king"}
# The first argument gives the length, and in these the second does as well.
_PRODUCTS = {"grid", "king", "torus"}
# These number a vertex through all the copies, where the others number copy after copy.
_BY_VERTEX = {"prism", "petersen", "sunlet", "mobius_ladder", "ladder"}
_TWISTS = {"mobius_ladder": [1, 0], "flower_snark": [0, 1, 3, 2]}


def _of_family(graph: Graph, name: str, at: int, arguments: Sequence[Any]) -> Layout:
    is_ring, by_copy = name in _RINGS, name not in _BY_VERTEX and at == 0
    per_copy = 2 if name == "mobius_ladder" else 1
    length = arguments[at] // per_copy
    width, vertices = graph.order // length, range(graph.order)
    places = [divmod(v, width) if by_copy else (v % length, v // length) for v in vertices]
    steps = [1]
    if name in ("ring", "strip"):
        steps += (triple[2] for triple in arguments[1])
    elif name in ("circulant", "petersen"):
        steps += arguments[1] if name == "circulant" else [arguments[1]]
    images = arguments[2] if name == "ring" and arguments[2:] else _TWISTS.get(name, ())
    twist = dict(enumerate(images))
    return Layout(graph, (at,), length, is_ring, places, max(map(abs, steps)), twist, per_copy)


def _edge(a: Any, b: Any, s: int) -> tuple[Any, Any, int]:
    return (a, b, s) if s or repr(a) < repr(b) else (b, a, s)


def _blown_up(layout: Layout, pairs: Iterator[tuple[int, int]]) -> Layout:
    """Each new vertex is an old one with a label."""
    places = [(layout.places[v][0], (layout.places[v][1], label)) for v, label in pairs]
    twist = {(a, label): (layout.twist.get(a, a), label) for _, (a, label) in places}
    return replace(layout, places=places, twist=twist)


def _outer(layout: Layout, G: Graph, H: Graph, *_: int) -> Layout:
    return _blown_up(layout, (divmod(v, H.order) for v in range(G.order * H.order)))


def _inner(layout: Layout, G: Graph | int, H: Graph) -> Layout:
    count = G if isinstance(G, int) else G.order
    return _blown_up(layout, (divmod(v, H.order)[::-1] for v in range(count * H.order)))


def _corona(layout: Layout, G: Graph, H: Graph) -> Layout:
    crowns = (divmod(v, H.order) for v in range(G.order * H.order))
    return _blown_up(layout, iter([*((v, -1) for v in range(G.order)), *crowns]))


def _with_edges(layout: Layout, _: Graph, keeps_vertices: bool = True) -> Layout:
    # Labelled, so that no vertex has the name of an edge.
    layout = _blown_up(layout, ((v, 0) for v in range(len(layout.places))))
    edges, twist = layout.edge_places(), layout.twist
    twist = twist | {
        (a, b, s): _edge(twist.get(a, a), twist.get(b, b), s) for _, (a, b, s) in edges
    }
    places = [*(layout.places if keeps_vertices else ()), *edges]
    return replace(layout, places=places, twist=twist, reach=2 * layout.reach)


_OPERATIONS: dict[tuple[str, int], Callable[..., Layout]] = {
    **{(name, 0): _outer for name in ("cartesian", "strong", "tensor", "lexicographic", "rooted")},
    **{(name, 1): _inner for name in ("cartesian", "strong", "tensor", "copies")},
    **{(name, 0): _with_edges for name in ("subdivision", "middle", "total_graph")},
    ("line_graph", 0): lambda layout, G: _with_edges(layout, G, keeps_vertices=False),
    ("corona", 0): _corona,
    ("power", 0): lambda layout, _, r: replace(layout, reach=r * layout.reach),
}
