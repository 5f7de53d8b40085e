"""Tree traversal, with no recursion."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...definition import Adjacency

NO_PARENT = -1
_UNSEEN = -2


@dataclass(frozen=True)
class RootedForest:
    """`trees` lists each tree's vertices breadth first, so a root comes first."""

    trees: list[list[int]]
    parent: list[int]


def root_forest(adjacency: Adjacency, roots: Iterable[int] | None = None) -> RootedForest:
    """Root each tree at the first of `roots` in it, by default at its smallest vertex.

    Trees with none of the roots are left out. A graph with cycles gives a spanning forest.
    """
    parent = [_UNSEEN] * len(adjacency)
    trees = []
    for root in range(len(adjacency)) if roots is None else roots:
        if parent[root] != _UNSEEN:
            continue
        parent[root] = NO_PARENT
        tree = [root]
        for u in tree:
            for v in adjacency[u]:
                if parent[v] == _UNSEEN:
                    parent[v] = u
                    tree.append(v)
        trees.append(tree)
    return RootedForest(trees, parent)


def find_cycle(adjacency: Adjacency) -> list[int]:
    """The vertices of some cycle, in order. Empty for a forest."""
    parent = root_forest(adjacency).parent

    def path_to_root(vertex: int) -> list[int]:
        path = []
        while vertex != NO_PARENT:
            path.append(vertex)
            vertex = parent[vertex]
        return path

    for u, neighbours in enumerate(adjacency):
        for v in neighbours:
            if parent[u] != v and parent[v] != u:
                up, down = path_to_root(u), path_to_root(v)
                while len(up) > 1 and len(down) > 1 and up[-2] == down[-2]:
                    up.pop()
                    down.pop()
                return up + down[-2::-1]
    return []
