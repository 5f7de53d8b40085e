import gzip
import json
import random
import resource

import networkx as nx
import pytest

from tests.support import random_graph, random_tree, run_process
from truncdim_verify import InputError, read_graphs
from truncdim_verify.definition import IndexedGraph
from truncdim_verify.io.formats import WRITERS, graph_text, write_atomically

GRAPHML = '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><graph>{}</graph></graphml>'
BANNER = "%%MatrixMarket matrix "


@pytest.mark.parametrize(
    ("content", "format_name", "order", "size"),
    [
        (":A\n", "sparse6", 2, 0),
        ("A_\r\n", "graph6", 2, 1),
        (">>graph6<<A_\r\n", "graph6", 2, 1),
        ("?\n", "graph6", 0, 0),
        ("p edge 4 1\ne 1 2\n", "dimacs", 4, 1),
        ("c both ways\np edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "dimacs", 3, 2),
        ("p sp 3 4\na 1 2 7\na 2 1 7\na 2 3 1\na 3 2 1\n", "dimacs", 3, 2),
        ("c x\np tw 3 1\nc y\n1 2\n", "pace", 3, 1),
        (
            "graph [ node [id 1] node [id 2] node [id 3] " + "edge [source 1 target 2] " * 2 + "]",
            "gml",
            3,
            1,
        ),
        (
            'graph [ node [id 1 label "é"] node [id 2 label "é"] edge [source 1 target 2] ]',
            "gml",
            2,
            1,
        ),
        ("((A,B)[&x=1,y=2],C);", "newick", 5, 4),
        ("('a (x); y:1',b);", "newick", 3, 2),
        ("[&R] (A:1e-3,\n B : 2)90:0;\nend;\n", "newick", 3, 2),
        ("(,,(,));", "newick", 6, 5),
        (
            "(" * 1999 + "t0" + "".join(f",t{i})" for i in range(1, 2000)) + ";",
            "newick",
            3999,
            3998,
        ),
        (BANNER + "coordinate real general\n% c\n3 3 3\n1 2 1.5\n2 1 1.5\n2 3 0\n", "mtx", 3, 1),
        (BANNER + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", "mtx", 3, 2),
        (
            GRAPHML.format(
                '<edge source="a" target="b"/><node id="a"/><node id="b"/><node id="c"/>'
            ),
            "graphml",
            3,
            1,
        ),
        (
            '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}',
            "json",
            2,
            1,
        ),
        (
            '{"nodes": [{"id": [0, 1]}, {"id": 7}], "edges": [{"source": 7, "target": [0, 1]}]}',
            "json",
            2,
            1,
        ),
        ('{"nodes": [{}, {}, {}], "links": []}', "json", 3, 0),
        ("*Vertices 2\n*Edges\n1 2\n", "pajek", 2, 1),
        ("graph G {\n a -- b\n}\n", "dot", 2, 1),
    ],
    ids=lambda value: str(value)[:30],
)
def test_small_files_are_recognised_by_content(read, content, format_name, order, size):
    graph = read(content)
    assert (graph.graph["format"], len(graph), graph.size()) == (format_name, order, size)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("g.g6", "A!\n", "line 1: '!' cannot occur"),
        ("g", "A!\n", "formats read are edgelist"),
        ("g.g6", "D?\n", "line 1: .*2 characters"),
        ("g.g6", "A`\n", "padding"),
        ("g.g6", "A_\nA_\n", "several graphs"),
        ("g.g6", "", "empty"),
        ("g.csv", "# nothing\n", "no graph"),
        ("g", "p edge 3 2\ne 1 2\n", "line 1: .*cut off"),
        ("g", "p edge 3 1\ne 1 2\ne 2 3\n", "declares 1 edges, but 2"),
        ("g", "p tw 3 1\n0 1\n", "line 2: vertex 0 is outside"),
        ("g", BANNER + "coordinate pattern symmetric\n3 3 2\n2 1\n", "line 2: .*cut off"),
        ("g", BANNER + "coordinate pattern general\n2 3 1\n2 1\n", "square"),
        ("g", "((A,B),C)", "cut off"),
        ("g", "((A,B),C;", "still open"),
        ("g", "(A,B)\n(C,D);", "line 2: .*missing"),
        ("g", "((A)#H1,(#H1,B));", "hybrid"),
        ("g", "graph [\n node [ id 1 ]\n", "cut off"),
        ("g", "graph [ node [ id 1 ]\n edge [ source 1 target 2 ] ]", "line 2: .*not a node"),
        ("g", "graph [ " + "a [ " * 500, "nested"),
        ("g", GRAPHML.format("<node id='a'/>")[:-5], "cut off"),
        ("g", GRAPHML.format("<hyperedge/>"), "hyperedge"),
        ("g", '<!DOCTYPE g [<!ENTITY a "x">]>' + GRAPHML.format('<node id="&a;"/>'), "entities"),
        ("g", '<!DOCTYPE g [<!ENTITY a SYSTEM "g">]>' + GRAPHML.format("&a;"), "entities"),
        ("g", '{"nodes": [{"id": 1}],\n "links": [', "line 2: .*cut off"),
        ("g", '{"nodes": [{"id": 1}, {"id": "1"}], "links": []}', "two nodes"),
        ("g.json", "[" * 100_000, "nested"),
        ("g.xlsx", b"PK\x03\x04\x00\x00", "formats read are edgelist"),
        ("g.gz", gzip.compress(b"1 2\n" * 99, mtime=0)[:-9], "cut off"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_files_are_refused(read, name, content, cause):
    with pytest.raises(InputError, match=cause) as raised:
        read(content, name)
    assert raised.value.source.endswith(name)


def test_newick_nodes_without_a_label_of_their_own_are_named_by_position(read):
    assert list(read("((A,'it''s')90,(@1,B_c)90);")) == ["@0", "@1", "A", "it's", "@4", "@5", "B_c"]


def newick(tree, vertex, parent=None):
    children = [newick(tree, child, vertex) for child in tree[vertex] if child != parent]
    return f"({','.join(children)}){vertex}:1" if children else f"'{vertex}'[a [b] c]"


def matrix_market(graph):
    entries = "".join(f"{max(e) + 1} {min(e) + 1}\n" for e in graph.edges)
    return (
        f"{BANNER}coordinate pattern symmetric\n{len(graph)} {len(graph)} {graph.size()}\n{entries}"
    )


OTHER_WRITERS = {
    "g.g6": lambda graph: nx.to_graph6_bytes(graph),
    "g.s6": lambda graph: nx.to_sparse6_bytes(graph, header=False),
    "g.gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "g.graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "g.json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "g.mtx": matrix_market,
    "g.csv": lambda graph: "\n".join(
        ",".join(map(str, row))
        for row in [["", *graph]] + [[u, *(int(v in graph[u]) for v in graph)] for u in graph]
    ),
}


def numbered_edges(graph):
    return {frozenset(edge) for edge in nx.convert_node_labels_to_integers(graph).edges}


@pytest.mark.slow
@pytest.mark.parametrize("name", OTHER_WRITERS)
def test_random_graphs_from_other_writers(read, name):
    rng = random.Random(name)
    for order in [*range(1, 20), 31, 32, 33, 62, 63, 64] * 2:
        graph = random_graph(order, rng)
        found = read(OTHER_WRITERS[name](graph), name)
        assert len(found) == order and numbered_edges(found) == numbered_edges(graph)


def test_random_newick_trees(read):
    rng = random.Random(0)
    for order in range(2, 60):
        tree = random_tree(order, rng)
        found = read(newick(tree, 0) + ";")
        assert nx.utils.edges_equal(nx.relabel_nodes(found, int).edges, tree.edges)


@pytest.mark.parametrize("format_name", WRITERS)
def test_our_writers_read_back(read, format_name):
    rng = random.Random(format_name)
    for order in range(3, 30):
        graph = nx.relabel_nodes(random_graph(order, rng), lambda v: f'é "{v}", <{v}>')
        text = graph_text(IndexedGraph.from_networkx(graph), format_name)
        found = read(
            text, format=format_name, **{"delimiter": " "} if format_name == "edgelist" else {}
        )
        if set(found) == set(graph):
            assert nx.utils.edges_equal(found.edges, graph.edges)
        else:
            assert len(found) == order and numbered_edges(found) == numbered_edges(graph)


SAMPLES = [
    'Title\nfrom,to,w\n1,2,0.5\n"a b",2,1 # c\n',
    "1 2\n2 3 \n#x 1\n4\n",
    ",a,b\na,0,1\nb,1,0\n",
    "id;parent\n1;\n2;1\n",
    "p edge 3 2\ne 1 2\ne 2 3\n",
    ">>graph6<<Dhc\n:Fa@x^\n~??@\n",
    "[&R]((A:1,'b''c')x[y]:2,C);",
    BANNER + "coordinate real general\n2 2 1\n1 2 3.5\n",
    BANNER + "array real symmetric\n2 2\n0\n1\n0\n",
    'graph [ directed 1 node [ id 1 label "a&#38;" ] node [ id 2 ] edge [ source 1 target 2 ] ]',
    GRAPHML.format('<node id="a"/><edge source="a" target="a"><data key="w">1</data></edge>'),
    '{"nodes": [{"id": "a"}, {"id": [1, 2]}], "links": [{"source": "a", "target": 1}]}',
    'digraph { a:n -> {b "c" + "d"} [w=<x>]; subgraph s { e } }',
    '*Vertices 3 1\n1 "a b"\n*Arcslist\n1 2 3\n*Matrix\n0 1\n',
    "3 2 1\n2 5\n1 5 3 1\n2 1\n",
    "1 a\n2 b\n#\n1 2 x\n",
    "Graph 1, order 2.\n 0 : 1;\n 1 : 0;\n",
    "g = Graph({0: [1, (2, 3)], 'a': {1: 2.}})",
    "V = [1 2; 3 4]\nE = {1 <-> 2, Rule[2, 3]}",
    "[[0, 1, 1], [1, 0, 0], [1, 0, 0]]",
    "| a | b |\n|---|---|\n| 1 | 2 |\n| Total | 1 |\n",
    "% bip x\n% 2 2 2\n1 1\n2 1\n-1 -1\n",
    "3\n2\n(0, 1) (1, 1) {}\n1-2 3\n",
]


def mutated(sample, rng):
    data = bytearray(sample.encode())
    for _ in range(rng.randint(1, 4)):
        start = rng.randrange(len(data) + 1)
        other = rng.choice(SAMPLES).encode()
        at = rng.randrange(len(other))
        pieces = [b"", other[at : at + rng.randint(1, 8)], rng.randbytes(1), "²٣\n".encode(), b"\n"]
        data[start : start + rng.choice([0, 1, 1, 3, 99])] = rng.choice(pieces)
    return bytes(data)


@pytest.mark.slow
@pytest.mark.parametrize("sample", SAMPLES, ids=range(len(SAMPLES)))
def test_a_mangled_file_gives_a_simple_graph_or_our_own_error(tmp_path, sample):
    rng = random.Random(sample)
    path = tmp_path / "mangled"
    refused = 0
    # Fewer for the later samples, which are slower to read.
    for _ in range(300 if SAMPLES.index(sample) < 12 else 60):
        path.write_bytes(mutated(sample, rng))
        try:
            assert all(nx.number_of_selfloops(graph) == 0 for graph in read_graphs(path))
        except InputError:
            refused += 1
    assert refused


@pytest.mark.slow
@pytest.mark.parametrize(
    "content",
    [
        b"p edge 999999999999 0\n",
        b":~~~~~~~~\n",
        BANNER.encode() + b"coordinate pattern general\n99999999999 99999999999 0\n",
        gzip.compress(b"1 2\n" * 2**22, mtime=0) * 100,
    ],
    ids=["dimacs", "sparse6", "mtx", "gzip"],
)
def test_past_a_limit_the_refusal_needs_little_memory(tmp_path, content):
    (tmp_path / "huge").write_bytes(content)
    finished = run_process(
        "info",
        tmp_path / "huge",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30)),
    )
    assert finished.returncode == 2 and "than the limit of" in finished.stderr


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def pieces():
        yield "new"
        raise KeyboardInterrupt

    write_atomically(tmp_path / "out", "old")
    with pytest.raises(KeyboardInterrupt):
        write_atomically(tmp_path / "out", pieces())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
