"""Trees in which every sensor reaches every vertex: the classical count of legs."""

from ....definition import Adjacency, ball


def diameter_at_most(adjacency: Adjacency, tree: list[int], k: int) -> bool:
    """`tree` is in breadth-first order, so its last vertex is an end of a longest path."""
    return len(ball(adjacency, tree[-1], k)) == len(tree)


def metric_basis(adjacency: Adjacency, tree: list[int]) -> list[int]:
    """One end of a path; otherwise, at each branching vertex, the ends of all its legs but one."""
    leaves = [v for v in tree if len(adjacency[v]) == 1]
    if len(leaves) <= 2:
        return leaves[:1]
    sensors = []
    has_spare_leg = set()
    for leaf in leaves:
        previous, vertex = leaf, adjacency[leaf][0]
        while len(adjacency[vertex]) == 2:
            first, second = adjacency[vertex]
            previous, vertex = vertex, second if first == previous else first
        if vertex in has_spare_leg:
            sensors.append(leaf)
        has_spare_leg.add(vertex)
    return sensors
