"""A random graph with random names, typed in a random dialect, comes back or is truly in doubt."""

import random
import re

import networkx as nx
import pytest

from truncdim_verify import InputError

WORDS = (
    "END Sum Total total end start Count Page Section Note Mean Edges Nodes rows source target "
    "from to id parent weight Root sea outlet ash Elm Zürich"
)
PHRASES = ["New York", "Bus 7", "Part A", "Old Mill", "Mill Pond", "Salt Lake City", "Total cost"]
SEPARATORS = [" ", "\t", ",", ", ", ";", "|"]
HEADERS = [None, ("from", "to"), ("Source", "Target"), ("bus_a", "bus_b")]
TITLES = [None, None, "# a comment", "Pipes of the north wing"]
FOOTERS = [None, None, "# end", "Exported in May by the survey"]
TABLES_EACH = 120


def random_names(order, rng):
    usual = rng.choice(
        [
            [str(v) for v in range(1, order + 1)],
            [f"J{v}" for v in range(order)],
            list("abcdefghijkl"[:order]),
            rng.sample(WORDS.split() + PHRASES + ["3", "12", "40"], order),
        ]
    )
    for word in rng.sample(WORDS.split() + PHRASES, 2):
        if word not in usual and rng.random() < 0.6:
            usual[rng.randrange(order)] = word
    return usual


def random_graph(rng):
    order = rng.randint(4, 12)
    graph = nx.gnm_random_graph(order, rng.randint(3, order + 3), rng)
    return nx.relabel_nodes(graph, dict(enumerate(random_names(order, rng))))


def typed_rows(graph, separator, is_weighted, rng):
    """The edges in any order, with each vertex that has no edge somewhere below the first."""

    def cell(name):
        return f'"{name}"' if separator == " " and " " in name else name

    rows = [
        rng.sample(edge, 2) + [f"{rng.uniform(1, 9):.2f}"] * is_weighted for edge in graph.edges
    ]
    rng.shuffle(rows)
    for vertex in nx.isolates(graph):
        rows.insert(rng.randint(1, len(rows) - 1), [vertex, *[""] * (" " in vertex)])
    return [separator.join(map(cell, row)) for row in rows]


def is_same(found, graph):
    return set(found) == set(graph) and nx.utils.edges_equal(found.edges, graph.edges)


@pytest.mark.parametrize("separator", SEPARATORS)
def test_a_table_comes_back_or_its_first_row_is_in_doubt(read, separator):
    rng = random.Random(separator)
    came_back = 0
    for _ in range(TABLES_EACH):
        graph, is_weighted = random_graph(rng), rng.random() < 0.3
        title, header, footer = map(rng.choice, (TITLES, HEADERS, FOOTERS))
        top = [title, ""] if title else []
        lines = [separator.join(header + ("weight",) * is_weighted)] if header else []
        lines += typed_rows(graph, separator, is_weighted, rng)
        content = "\n".join([*top, *lines, *(["", footer] if footer else [])]) + "\n"
        try:
            found = read(content)
            said = " ".join(found.graph["remarks"])
        except InputError as error:
            found, said = None, str(error)
        if found and is_same(found, graph):
            came_back += 1
            continue
        # The one true doubt is whether the first row is a header. The user's word settles it.
        assert re.search(rf"line {len(top) + 1}\b.*header", said), (content, said)
        settled = "\n".join(lines) + "\n"
        assert is_same(read(settled, header=bool(header)), graph), settled
    assert came_back > 0.7 * TABLES_EACH


@pytest.mark.parametrize("word", WORDS.split())
def test_an_ordinary_word_in_the_body_is_a_name(read, word):
    for a, b, c, d in "1234", "abcd", ("J1", "J2", "J3", "J4"), ("oak", "fir", "yew", "box"):
        for row in (word,), (word, a), (b, word):
            for place in 1, 2, 3:
                rows = [(a, b), (b, c), (c, d)]
                rows.insert(place, row)
                graph = nx.Graph(pair for pair in rows if len(pair) == 2)
                graph.add_node(word)
                assert is_same(read("".join(" ".join(r) + "\n" for r in rows)), graph), rows
