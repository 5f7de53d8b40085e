"""Where vertices go. Neighbours are about one unit apart."""

import numpy as np

from ...definition import Adjacency, ball
from ...solvers.trees.rooting import NO_PARENT, root_forest

Point = tuple[float, float]

STRESS_ROUNDS = 200


def tidy_forest(adjacency: Adjacency, roots: list[int] | None = None) -> list[Point]:
    """Depth runs to the right. Subtrees lie as close as they can, with parents between children."""
    forest = root_forest(adjacency, roots or _centres(adjacency))
    # For each subtree and each of its levels, the least and greatest offset from its root.
    outline: dict[int, list[Point]] = {}
    offset = [0.0] * len(adjacency)

    def pack(siblings: list[int]) -> list[Point]:
        packed: list[Point] = []
        for sibling in siblings:
            own = outline.pop(sibling)
            overlaps = (high - low for (_, high), (low, _) in zip(packed, own, strict=False))
            shift = offset[sibling] = max(overlaps, default=-1) + 1
            for level, (low, high) in enumerate(own):
                if level < len(packed):
                    packed[level] = packed[level][0], high + shift
                else:
                    packed.append((low + shift, high + shift))
        middle = offset[siblings[-1]] / 2 if siblings else 0
        for sibling in siblings:
            offset[sibling] -= middle
        return [(low - middle, high - middle) for low, high in packed]

    for tree in forest.trees:
        for vertex in reversed(tree):
            children = [v for v in adjacency[vertex] if forest.parent[v] == vertex]
            outline[vertex] = [(0, 0), *pack(children)]
    pack([tree[0] for tree in forest.trees])

    points: list[Point] = [(0, 0)] * len(adjacency)
    for vertex in (vertex for tree in forest.trees for vertex in tree):
        parent = forest.parent[vertex]
        x, y = (-1, 0) if parent == NO_PARENT else points[parent]
        points[vertex] = x + 1, y + offset[vertex]
    return points


def _centres(adjacency: Adjacency) -> list[int]:
    """The middle of a longest path of each tree."""
    forest = root_forest(adjacency, [tree[-1] for tree in root_forest(adjacency).trees])
    centres = []
    for tree in forest.trees:
        path = [tree[-1]]
        while forest.parent[path[-1]] != NO_PARENT:
            path.append(forest.parent[path[-1]])
        centres.append(path[len(path) // 2])
    return centres


def by_distances(adjacency: Adjacency) -> list[Point]:
    """Stress majorisation from classical scaling. networkx would need SciPy for its like."""
    order = len(adjacency)
    wanted = np.full((order, order), np.nan)
    for vertex in range(order):
        near = ball(adjacency, vertex, order)
        wanted[vertex, list(near)] = list(near.values())
    wanted[np.isnan(wanted)] = np.nanmax(wanted) + 1
    centring = np.eye(order) - 1 / order
    values, vectors = np.linalg.eigh(-centring @ wanted**2 @ centring / 2)
    points = vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))
    # Twins start on one spot, and would never part.
    points += np.random.default_rng(0).normal(scale=0.05, size=points.shape)

    weight = 1 / (wanted**2 + np.eye(order)) - np.eye(order)
    inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight, hermitian=True)
    for _ in range(STRESS_ROUNDS):
        actual = np.hypot(*(axis[:, None] - axis for axis in points.T))
        pull = weight * wanted / np.maximum(actual, 1e-9)
        points = inverse @ (pull.sum(axis=1)[:, None] * points - pull @ points)
    # A dense graph has few distinct distances, so its vertices need spreading.
    area = np.ptp(points, axis=0).clip(1).prod()
    points *= max(1, np.sqrt(2 * order / area))
    return [(float(x), float(y)) for x, y in points]
