"""Make a mistake's case smaller, for as long as the subject makes the same kind of mistake."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import replace

from ...definition import Range
from ...running.campaigns import shrinking
from ...solvers.trees.rooting import NO_PARENT, root_forest
from . import rooted
from .case import Case
from .trial import Mistake

# Up to this size, steps are also tried in pairs, to get past cases that no single step improves.
PAIRED_STEPS_VERTICES = 20
# Up to this size, each part of a tree is also replaced by every rooted tree up to that one.
REBUILT_VERTICES, SPARE_VERTICES = 40, 5


def shrink(
    mistake: Mistake,
    try_case: Callable[[Case], Mistake | None],
    ranges: Iterable[Range],
    admits: Callable[[Case], bool],
) -> Mistake:
    """Only k among `ranges` is tried, and no case becomes degenerate in a new way."""
    allowed, oddities = sorted(ranges), set(mistake.case.oddities())

    def smaller(found: Mistake) -> Iterator[Case]:
        case = replace(found.case, recorded=None)
        yield from steps(case, allowed)
        if case.order <= REBUILT_VERTICES and found.verdict != "timeout" and case.is_tree:
            trees = rooted.rebuilt(rooted.tree_of(case.graph().adjacency), SPARE_VERTICES)
            shapes = sorted(x for x in map(rooted.shape, trees) if x[0] < case.order)
            yield from (replace(case, order=order, edges=edges) for order, edges in shapes)
        if case.order <= PAIRED_STEPS_VERTICES and found.verdict != "timeout":
            yield from _paired_steps(case, allowed)

    def fails_alike(case: Case) -> Mistake | None:
        is_fit = oddities.issuperset(case.oddities()) and admits(case)
        found = try_case(case) if is_fit else None
        return found if found and found.group == mistake.group else None

    return shrinking.shrink(mistake, smaller, fails_alike)


def steps(case: Case, ranges: list[Range]) -> Iterator[Case]:
    """The cases one step smaller, boldest first."""
    yield from (replace(case, k=k) for k in ranges if k < case.k)
    yield from _without_branches(case)
    yield from (_contracted(case, *edge) for edge in case.edges)
    parent = root_forest(case.graph().adjacency).parent
    for u, v in case.edges:
        if parent[u] != v and parent[v] != u:
            yield replace(case, edges=tuple(edge for edge in case.edges if edge != (u, v)))


def _paired_steps(case: Case, ranges: list[Range]) -> Iterator[Case]:
    """Faults often need symmetry, or lengths that match k, which one step alone destroys."""
    lower = [k for k in ranges if k < case.k][-1:]
    for once in steps(case, lower):
        yield from steps(once, lower)
    for k in lower:
        yield _with_shorter_legs(replace(case, k=k))
    # The root matters to most tree algorithms, and the root is most often vertex 0.
    for once in steps(case, lower):
        yield from (_swapped(once, 0, root) for root in range(1, once.order))


def _without_branches(case: Case) -> Iterator[Case]:
    """Cut an edge of a spanning forest and drop either side; or drop a component."""
    forest = root_forest(case.graph().adjacency)
    below: dict[int, set[int]] = {vertex: {vertex} for vertex in range(case.order)}
    sides = []
    for tree in forest.trees:
        for vertex in reversed(tree):
            sides.append(below[vertex])
            if forest.parent[vertex] != NO_PARENT:
                below[forest.parent[vertex]] |= below[vertex]
                sides.append(set(tree) - below[vertex])
    for side in sorted(sides, key=len, reverse=True):
        if len(side) < case.order:
            yield _without(case, side)


def _with_shorter_legs(case: Case) -> Case:
    adjacency = case.graph().adjacency
    ends = [
        v for v, near in enumerate(adjacency) if len(near) == 1 and len(adjacency[near[0]]) == 2
    ]
    return _without(case, ends)


def _without(case: Case, dropped: Collection[int]) -> Case:
    kept = (vertex for vertex in range(case.order) if vertex not in dropped)
    return _relabelled(case, {vertex: label for label, vertex in enumerate(kept)})


def _contracted(case: Case, u: int, v: int) -> Case:
    kept, gone = sorted((u, v))
    return _relabelled(case, {w: kept if w == gone else w - (w > gone) for w in range(case.order)})


def _swapped(case: Case, u: int, v: int) -> Case:
    return _relabelled(case, {w: w for w in range(case.order)} | {u: v, v: u})


def _relabelled(case: Case, label: dict[int, int]) -> Case:
    """Vertices without a label go, and those that share one merge."""
    edges: dict[frozenset[int], tuple[int, int]] = {}
    for u, v in case.edges:
        if u in label and v in label and label[u] != label[v]:
            edges.setdefault(frozenset((label[u], label[v])), (label[u], label[v]))
    return replace(case, order=len(set(label.values())), edges=tuple(edges.values()))
