"""What a vertex has besides its name is reported as dropped, in every format that can carry it."""

import pytest

GRAPHML = '<graphml>{}<graph><node id="a">{}</node></graph></graphml>'
# Each text has a place, marked ~, where the attribute goes.
ATTRIBUTES = [
    ('graph [ node [ id 1 label "a" ~ ] ]', "cost 3"),
    ("graph [ node [ id 1 ~ ] ]", "graphics [ x 1 ]"),
    ("graph [ node [ id 1 ~ ] node [ id 2 ~ ] ]", 'label "twice"'),
    (GRAPHML.format('<key id="c" for="node"/>', "~"), '<data key="c">3</data>'),
    (GRAPHML.format('<key id="c" for="node">~</key>', ""), "<default>3</default>"),
    ('{"nodes": [{"id": 1~}], "links": []}', ', "cost": 3'),
    ('{"nodes": [{"name": "a"~}], "links": []}', ', "group": 3'),
    ('{"nodes": [{"id": 1~}, {"id": 2}], "edges": [[1, 2]]}', ', "cost": 3'),
    ('{"edges": [["a", "b"]]~}', ', "cost": {"a": 3}'),
    ("graph { a ~; a -- b [color=red]; graph [rankdir=LR] }", "[weight=3]"),
    ("graph { ~ a -- b }", "node [cost=3]"),
    ('*Vertices 2\n1 "a b" ~\n2 c\n*Edges\n1 2\n', "0.1 0.2"),
    ("*Vertices 2\n*Edges\n1 2\n~", "*Vector cost\n*Vertices 2\n3\n4\n"),
    ("~*Network n\n*Vertices 2\n*Edges\n1 2\n", "*Partition kind\n*Vertices 2\n1\n2\n"),
    ("1 ~\n2 ~\n3\n#\n1 2\n", "pump"),
    ("p edge 2 1\n~e 1 2\n", "n 1 3\n"),
    ("(a~,b[a comment]);", "[&&NHX:cost=3]"),
    ("((a,b)~,(c,d)~);", "100"),
    ("IGRAPH UN-- 2 1 --\n+ attr: name (v)~\n+ edges:\na--b\n", ", cost (v)"),
    ("IGRAPH 5e1 U--- 2 1 --\n+ attr: kind (e/c)~\n+ edges:\n[1] 1--2\n", ", cost\n| (v/n)"),
    ("Graph({0: [1]}~)", ", pos={0: (0, 0), 1: (1, 1)}"),
    ("Graph[{1 <-> 2}, {ImageSize -> 90~}]", ", VertexWeight -> {3, 4}"),
]


@pytest.mark.parametrize(("text", "attribute"), ATTRIBUTES, ids=lambda value: value[:24])
def test_an_attribute_of_vertices_is_reported(read, text, attribute):
    plain, rich = read(text.replace("~", "")), read(text.replace("~", attribute))
    assert (plain.graph["dropped"], rich.graph["dropped"]) == ([], ["vertex attributes"])
    assert list(plain.edges) == list(rich.edges)


@pytest.mark.parametrize(
    ("content", "dropped"),
    [
        ("2 1 010\n7 2\n8 1\n", ["vertex attributes"]),
        ("2 1 011\n7 2 5\n8 1 5\n", ["weights", "vertex attributes"]),
        ("graph { edge [weight=2]; a -- b }", ["weights"]),
        ("Graph[{1 <-> 2}, EdgeWeight -> {3}]", ["weights"]),
        ("*Vertices 2\n*Edges\n3: 1 2\n", ["weights"]),
    ],
)
def test_weights_of_edges_are_told_from_those_of_vertices(read, content, dropped):
    assert read(content).graph["dropped"] == dropped


def test_a_mark_before_a_newick_tree_is_no_attribute(read):
    assert read("[&R] (a,b);", "tree.nwk").graph["dropped"] == []
