"""The function g for the subtrees of a forest, whichever vertex is the root."""

from collections.abc import Iterator

from ....definition import Adjacency
from .state import Choice, SizeTable
from .steps import Steps


class Subtrees:
    """A subtree is named by its top vertex and the parent of that vertex.

    All roots on the parent's side give the same subtree, so its table is made once.
    """

    def __init__(self, adjacency: Adjacency, steps: Steps) -> None:
        self._adjacency = adjacency
        self._steps = steps
        self._tables: dict[tuple[int, int], SizeTable] = {}

    def children(self, vertex: int, parent: int) -> list[int]:
        """Smallest label first, as in the paper."""
        return sorted(v for v in self._adjacency[vertex] if v != parent)

    def table(self, vertex: int, parent: int) -> SizeTable:
        missing = [] if (vertex, parent) in self._tables else [(vertex, parent)]
        for u, above in missing:
            missing.extend((v, u) for v in self.children(u, above) if (v, u) not in self._tables)
        for u, above in reversed(missing):
            below = [self._tables[v, u] for v in self.children(u, above)]
            table = self._steps.add_parent(below[0]) if below else self._steps.leaf
            for child in below[1:]:
                table = self._steps.merge(table, child)
            self._tables[u, above] = table
        return self._tables[vertex, parent]

    def marked(self, vertex: int, parent: int, choice: Choice) -> Iterator[int]:
        """The vertices of a set from the table of this subtree."""
        pending = [(vertex, parent, choice)]
        while pending:
            u, above, choice = pending.pop()
            if choice.marks_u:
                yield u
            for v in reversed(self.children(u, above)):
                assert choice.last_child is not None
                pending.append((v, u, choice.last_child))
                choice = choice.earlier_children or choice
