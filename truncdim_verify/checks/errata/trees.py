"""All small rooted trees, with the children of each vertex in every order.

A tree is written as the depths of its vertices in preorder. Its vertices are numbered in that
order, so the root is 0 and an earlier child has a smaller number.
"""

Depths = tuple[int, ...]
Edges = tuple[tuple[int, int], ...]


def ordered_trees(order: int) -> list[Depths]:
    """Each rooted tree with this many vertices, once for each distinct order of the children."""
    trees: list[Depths] = [(0,)]
    for _ in range(order - 1):
        trees = [(*tree, depth) for tree in trees for depth in range(1, tree[-1] + 2)]
    return trees


def tree_edges(tree: Depths) -> Edges:
    """(parent, child) for each vertex but the root."""
    latest_at_depth = {}
    edges = []
    for vertex, depth in enumerate(tree):
        latest_at_depth[depth] = vertex
        if depth > 0:
            edges.append((latest_at_depth[depth - 1], vertex))
    return tuple(edges)


def deepest_first(tree: Depths) -> Depths:
    """The same rooted tree, its children in the order that gives the greatest depth sequence."""
    below: list[list[Depths]] = [[] for _ in tree]

    def subtree(vertex: int) -> Depths:
        return sum(sorted(below[vertex], reverse=True), (tree[vertex],))

    for parent, child in reversed(tree_edges(tree)):
        below[parent].append(subtree(child))
    return subtree(0)
