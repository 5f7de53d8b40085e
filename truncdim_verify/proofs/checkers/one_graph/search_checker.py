"""Check the steps of a search, which shows that no valid set is smaller than the claimed one.

checker.py reads the file, checks the set and measures distances. This part too imports only the
standard library and uses no floating point. A set of vertices is an integer with a bit for each.

The *points* are the items and, if all must be reached, a ghost (the next number) that no sensor
reaches. A set is valid when it tells all points apart. A *node* asks for a *solution*: at most
`budget` free vertices that do so together with the chosen ones. At the root the required vertices
are chosen, the forbidden ones are not free, and the budget is one too few for the claimed size.
A node's *classes* are the sets of two or more points that the chosen vertices do not tell apart.

These steps go on with the open node:
    ["symmetry", [...]]  An automorphism that keeps the chosen set and the free set, and so takes
                         solutions to solutions.
    ["take", v]          Opens the node in which the free vertex v is chosen as well. Once that is
                         closed, no solution has v, or a vertex that splits the points just as v
                         does, or an image of those under the symmetries. They cease to be free.
    ["weak"]             Vertices whose share is too small for a solution cease to be free.
These show that it has no solution, and close it:
    ["pair", u, v]       u and v are in one class, and no free vertex tells them apart.
    ["last", u, v]       The budget is 1 or 2, u and v are in one class, and no free vertex that
                         tells them apart is in a solution. The checker tries them all.
    ["crowd"]            A class has more points than the remaining sensors can give vectors.
    ["count"]            The largest shares fall short.
And once the root is closed:
    ["end"]

Shares. A sensor cuts a class into parts, and *marks* the points outside a largest part. Under a
solution at most one point of a class has no mark, and at most one of a part has only that part's
mark. So if a part pays 1 to each of its points and 1 more to such a point, all points of a class
but one get at least 2. A sensor's share is the most that it pays: size + 1 for each marked part.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from typing import Any

OUT_OF_REACH = -1


def demand(condition: object, failure: str) -> None:
    if not condition:
        raise ValueError(failure)


def members(points: int) -> Iterator[int]:
    while points:
        lowest = points & -points
        yield lowest.bit_length() - 1
        points ^= lowest


def as_set(points: Any) -> int:
    return sum(1 << point for point in set(points))


def cut(classes: list[int], layers: frozenset[int]) -> Iterator[int]:
    """The classes that are left when a sensor with these layers is added."""
    for points in classes:
        for layer in layers:
            if (part := points & layer) & (part - 1):
                yield part


class Node:
    def __init__(self, classes: list[int], chosen: int, free: int, budget: int) -> None:
        self.classes, self.chosen, self.free, self.budget = classes, chosen, free, budget
        self.symmetries: list[list[int]] = []
        self.shares: dict[frozenset[int], int] = {}

    def share(self, layers: frozenset[int]) -> int:
        if layers not in self.shares:
            total = 0
            for points in self.classes:
                sizes = [part.bit_count() + 1 for layer in layers if (part := points & layer)]
                total += sum(sizes) - max(sizes)
            self.shares[layers] = total
        return self.shares[layers]

    def discard_with_images(self, vertices: int) -> None:
        waiting = list(members(vertices))
        while waiting:
            vertex = waiting.pop()
            if self.free >> vertex & 1:
                self.free ^= 1 << vertex
                waiting += [images[vertex] for images in self.symmetries]


class Search:
    """`graph` and `theorem` are those of checker.py. A step that is wrong raises ValueError."""

    def __init__(self, graph: Any, theorem: Any) -> None:
        demand(graph.is_partition, "this parameter needs row_checker.py")
        self.order, self.neighbours = graph.order, graph.neighbours
        vertices = (1 << self.order) - 1
        points = (1 << len(graph.items) + graph.must_reach) - 1
        # For each point, the vertices that give it each reading; and the same the other way round.
        self.rings: list[dict[int, int]] = []
        layers: list[dict[int, int]] = [{} for _ in range(self.order)]
        for point in members(points):
            near = graph.readings(point) if point < len(graph.items) else {}
            rings: dict[int, int] = {}
            for vertex, layer in enumerate(layers):
                reading = near.get(vertex, OUT_OF_REACH)
                rings[reading] = rings.get(reading, 0) | 1 << vertex
                layer[reading] = layer.get(reading, 0) | 1 << point
            self.rings.append(rings)
        self.values = len({reading for rings in self.rings for reading in rings})
        self.layers = [frozenset(layer.values()) for layer in layers]
        self.with_layers: dict[frozenset[int], int] = {}
        for vertex, own in enumerate(self.layers):
            self.with_layers[own] = self.with_layers.get(own, 0) | 1 << vertex
        self.equidistant = lru_cache(2**18)(self.find_equidistant)

        classes = list(cut([points], frozenset([points])))
        for vertex in theorem.required:
            classes = list(cut(classes, self.layers[vertex]))
        chosen, budget = as_set(theorem.required), len(theorem.sensors) - 1 - len(theorem.required)
        root = Node(classes, chosen, vertices & ~chosen & ~as_set(theorem.forbidden), budget)
        self.open = [root] if budget >= 0 else []

    def step(self, step: Any) -> bool:
        """Returns whether the proof has ended."""
        if step == ["end"]:
            demand(not self.open, "a node is still open")
            return True
        demand(self.open, "no node is open")
        node = self.open[-1]
        match step:
            case ["symmetry", list(images)]:
                self.add_symmetry(node, images)
            case ["take", vertex]:
                self.take(node, vertex)
            case _ if self.closes(node, step):
                self.open.pop()
        return False

    def closes(self, node: Node, step: Any) -> bool:
        match step:
            case ["weak"]:
                least = self.shortfall(node, node.budget - 1)
                weak = (v for v in members(node.free) if node.share(self.layers[v]) < least)
                node.free &= ~as_set(weak)
                return False
            case ["pair", u, v]:
                demand(not self.separators(node, u, v), "a branch is missing")
            case ["last", u, v]:
                self.try_last(node, self.separators(node, u, v))
            case ["crowd"]:
                vectors = self.values**node.budget
                demand(any(c.bit_count() > vectors for c in node.classes), "no class is too large")
            case ["count"]:
                demand(self.shortfall(node, node.budget) > 0, "the shares do not fall short")
            case _:
                raise ValueError("this step is unknown")
        return True

    def add_symmetry(self, node: Node, images: list[Any]) -> None:
        are_numbers = all(type(image) is int for image in images)
        demand(are_numbers and sorted(images) == [*range(self.order)], "this is not a permutation")
        for u, near in enumerate(self.neighbours):
            is_kept = {images[v] for v in near} == self.neighbours[images[u]]
            demand(is_kept, "this is not an automorphism")
        for name, vertices in ("chosen", node.chosen), ("free", node.free):
            moved = as_set(images[v] for v in members(vertices))
            demand(moved == vertices, f"this moves the {name} set")
        node.symmetries.append(images)

    def take(self, node: Node, vertex: Any) -> None:
        demand(type(vertex) is int and vertex >= 0 and node.free >> vertex & 1, "it is not free")
        demand(node.budget > 0, "the budget is used up")
        self.open.append(self.child(node, vertex))
        # This node is not looked at again until the new one is closed.
        node.discard_with_images(node.free ^ self.open[-1].free)

    def child(self, node: Node, vertex: int) -> Node:
        layers = self.layers[vertex]
        alike, classes = self.with_layers[layers] & node.free, list(cut(node.classes, layers))
        return Node(classes, node.chosen | alike, node.free ^ alike, node.budget - 1)

    def find_equidistant(self, u: int, v: int) -> int:
        return sum(ring & self.rings[v].get(d, 0) for d, ring in self.rings[u].items())

    def separators(self, node: Node, u: Any, v: Any) -> int:
        """The free vertices that tell apart two points of one class."""
        demand(type(u) is type(v) is int and u != v and min(u, v) >= 0, "this is not a pair")
        demand(any(c >> u & c >> v & 1 for c in node.classes), "these are not in one class")
        return node.free & ~self.equidistant(u, v)

    def shortfall(self, node: Node, sensors: int) -> int:
        """What the classes need beyond this many of the largest shares."""
        kinds = {self.layers[vertex] for vertex in members(node.free)}
        largest = sorted(map(node.share, kinds), reverse=True)[: max(0, sensors)]
        return sum(2 * points.bit_count() - 2 for points in node.classes) - sum(largest)

    def try_last(self, node: Node, branches: int) -> None:
        demand(node.budget in (1, 2), "the budget is not 1 or 2")
        for vertex in members(branches):
            if not node.free >> vertex & 1:
                continue
            # The vertex stands for itself, in case it needs no other.
            last = node.free if node.budget == 2 else 1 << vertex
            parts = cut(node.classes, self.layers[vertex])
            for u, v in (pair for part in parts for pair in combinations(members(part), 2)):
                last &= ~self.equidistant(u, v)
                if not last:
                    break
            demand(not last, "there is a smaller set")
            node.free &= ~self.with_layers[self.layers[vertex]]
