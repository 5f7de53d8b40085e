"""A written graph comes back as itself or is refused, with its extension and without."""

import random

import networkx as nx
import pytest

from tests.io.formats.writers import NAMED, NAMINGS, READ
from truncdim_verify import InputError

GRAPHS_EACH = 8
# Where a refusal suggests this option, it must lead to the graph.
ADVICE = {
    "counts above": ("--header", {"header": True}),
    "upper matrix": ("--format matrix", {"format": "matrix"}),
    "bare lists": ("--format adjlist", {"format": "adjlist"}),
}


def graphs(writer, seed):
    """Small ones above all, since they are what passes for something else. Each has an edge."""
    rng = random.Random(seed)
    for _ in range(GRAPHS_EACH // (4 if writer.suffix == ".xlsx" else 1)):
        order = rng.choice([2, 3, 3, 4, 4, 5, 6, 8, 13])
        graph = rng.choice(
            [
                nx.gnm_random_graph(order, rng.randint(1, 2 * order), rng),
                nx.gnm_random_graph(order, rng.randint(1, order), rng),
                nx.random_labeled_tree(order, seed=rng),
                nx.cycle_graph(order),
                nx.random_regular_graph(3 if order % 2 == 0 < order - 2 else 2, max(order, 3), rng),
            ]
        )
        if not writer.has_isolated:
            graph.remove_nodes_from(list(nx.isolates(graph)))
        name = NAMINGS[rng.choice(writer.namings)]
        named = nx.empty_graph(map(name, sorted(graph)))
        named.add_edges_from((name(u), name(v)) for u, v in graph.edges)
        yield named


def is_same(found, graph):
    written = nx.relabel_nodes(graph, str)
    return set(found) == set(written) and nx.utils.edges_equal(found.edges, written.edges)


def has_two_meanings(kind, graph):
    """Texts that are also a plain list of edges, which is how they are read."""
    if kind == "pandas unnamed, no index":
        # Above numbers, the header `0,1` is an edge like any other.
        return all(isinstance(v, int) for v in graph)
    if kind == "counts above":
        # `3 1` above one row is as likely a first edge as a size.
        return graph.size() == 1
    if kind in ("weighted matrix", "upper matrix"):
        # The two rows `0 w` and `w 0` are edges too.
        return len(graph) == 2
    if kind == "pandas matrix, no index":
        # So are the rows `0,1` and `1,0` below a header.
        return len(graph) == 2
    if kind == "edge index":
        # Two rows of two are two edges, whichever way they were meant.
        return graph.size() == 2
    if kind == "typed in a line":
        # `ash-cove, bay-cove` is also a row with two hyphenated names.
        return graph.size() == 2 and all(str(v).isalpha() and len(v) > 1 for v in graph)
    return False


@pytest.mark.parametrize("kind", READ)
def test_a_format_that_is_read_gives_its_graph_or_a_refusal(read, kind):
    writer = READ[kind]
    accepted = 0
    for graph in graphs(writer, kind):
        content = writer.write(graph)
        for name in "graph" + writer.suffix, "graph":
            try:
                found = read(content, name)
            except InputError as error:
                hint, options = ADVICE.get(kind, ("", None))
                assert error.source.endswith(name)
                if not options or hint not in error.cause:
                    continue
                found = read(content, name, **options)
            accepted += 1
            assert is_same(found, graph) or has_two_meanings(kind, graph), (name, content)
    assert accepted


@pytest.mark.parametrize("kind", NAMED)
def test_a_format_that_is_not_read_is_named(read, kind):
    writer = NAMED[kind]
    for graph in graphs(writer, kind):
        content = writer.write(graph)
        for name in "graph" + writer.suffix, "graph":
            with pytest.raises(
                InputError, match=f"this is .*{kind.split()[0]}.*, which is not read"
            ):
                read(content, name)
