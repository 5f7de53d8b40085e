"""Each kind of file that researchers have, and each way in which one could be misread."""

import csv
import re
from pathlib import Path

import pytest

from tests.support import run, run_json, spelled
from truncdim_verify import InputError, read_graphs
from truncdim_verify.io.formats.set_family import load_sets
from truncdim_verify.reduction import read_instance

INPUTS = Path(__file__).parent / "inputs"
EXPECTED = list(csv.DictReader((INPUTS / "expected.tsv").read_text().splitlines(), delimiter="\t"))
ADJLIST = {"format": "adjlist"}


def cases(names, *rows):
    return pytest.mark.parametrize(names, rows, ids=lambda value: str(value)[:30])


# Every other sample is read, whether or not its row allows a refusal.
REFUSED = {
    "count-cases.txt": "line 1: this is a number of cases",
    "dash-comma.txt": "line 1: '1-2' may be an edge or a name",
    "edge-index.txt": "line 1: each column may be an edge",
    "gephi-adj.csv": "line 2: .*--format adjlist",
    "leda.gw": "this is LEDA",
    "lgl.lgl": "this is LGL",
    "lightgraphs.lg": "this is Graphs.jl's LG",
    "matrix-3-weighted.txt": "line 1: this may be a matrix or a list of edges",
    "matrix-upper-weighted.txt": "line 1: .*--format matrix",
    "mtx-nobanner.txt": "line 2: this may be the size of the graph",
    "outlet.csv": "line 4: '0' may be a vertex or mean 'no neighbour'",
    "river-next.csv": "line 5: '0' may be a vertex or mean 'no neighbour'",
    "scipy-print.txt": "this is a printed scipy matrix",
    "units-row.csv": "line 2: '-,-,km' looks like units",
    "count-both-ways.txt": "line 1: '4 3' may be the size of the graph",
    "distance-matrix.txt": "line 1: these may be distances, or weights",
    "graph6-with-value.txt": "line 1: each line may be a graph6 code with a value, or an edge",
    "ditto-blanks.csv": "line 3: the blank cell may mean the name above it, or no vertex",
    "cell-error.csv": "line 3: '#DIV/0!' is a spreadsheet's error",
    "na-both-columns.csv": "line 3: 'NA' may be a vertex or mean 'no neighbour'",
    "outlet-no-row.csv": "line 4: '0' may be a vertex or mean 'no neighbour'",
    "river-outlet-zero.csv": "line 4: '0' may be a vertex or mean 'no neighbour'",
    "river-outlet-single.csv": "line 5: '0' may be a vertex or mean 'no neighbour'",
    "sif-lone-node-first.sif": "line 2: column 2 seems to hold no vertices[^-]*$",
    "sif-several-targets.sif": "line 1: column 2 seems to hold no vertices[^-]*$",
    "semicolon-neighbours.csv": "line 1: .*may be an edge and more .* or a vertex and its neigh",
    "orlib-set-cover.txt": "this is a set-cover file of OR-Library[^-]*$",
    "igraph-print-edges-only.txt": "this is igraph's print without its first line",
    "igraph-formula.txt": "line 1: this is a program",
    "gap-out-neighbours.txt": "this is a GAP session",
    **dict.fromkeys(
        ("facts.lp", "asp-facts.lp", "asp-facts-one-line.lp", "prolog-edge-facts.pl"),
        "this is a list of facts in Prolog or ASP",
    ),
}


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_sample_files(row):
    arguments = "info", INPUTS / row["file"], *row["options"].split()
    if row["file"] in REFUSED:
        result = run(*arguments)
        assert row["must"] != "read" and result.exit_code == 2
        assert re.search(REFUSED[row["file"]], result.stderr)
    else:
        [read] = run_json(*arguments)
        assert (str(read["vertices"]), str(read["edges"])) == (row["vertices"], row["edges"])


@pytest.mark.parametrize("name", ["triples-float.txt", "triples-nbsp.csv"])
def test_sample_triples_with_lookalike_names(name):
    with pytest.raises(InputError, match="one element or two"):
        read_instance(INPUTS / name)


@cases(
    ("content", "expected"),
    # Rows that are not edges
    ("0 1 5\n1 2 4\n-1 -1 -1\n", "0-1 1-2"),
    ("1 2\n2 3\n-1\n", "1-2 2-3"),
    ("p,q\n1,2\np,q\n2,3\n", "1-2 2-3"),
    ("source\ttarget\nann\tbob\nsource\ttarget\nbob\tcy\n", "ann-bob bob-cy"),
    ("0,1,2\nann,bob,5\nbob,cy,1\n", "ann-bob bob-cy"),
    ("Pipes:\n\nleft | right\n--- | ---\n**a** | `b`\nb | c\n\nSurveyed in May.\n", "a-b b-c"),
    (" u | v \n---+---\n 1 | 2\n 2 | 3\n(2 rows)\n", "1-2 2-3"),
    ("My network\n==========\n1 2 5\n2 3 4\n", "1-2 2-3"),
    ('"","V1","V2"\n"1",4,5\n"2",5,6\n', "4-5 5-6"),
    ("     [,1] [,2]\n[1,] 4 5\n[2,] 5 6\n[3,] 6 7\n", "4-5 5-6 6-7"),
    ("     from to\n[1,] 4 5\n[2,] 5 6\n", "4-5 5-6"),
    (",0,1\n3,4,5\n7,5,6\n8,6,7\n", "4-5 5-6 6-7"),
    ("| a | b |\n| b | c |\n", "a-b b-c"),
    # Rows that only look like those
    ("from,to,z\nGrid,Meter,(1+2j)\n1,2,(3+1j)\n2,3,(1+1j)\n", "1-2 2-3 Grid-Meter"),
    ("start 1\n1 2\n2 end\n", "1-2 1-start 2-end"),
    ("table chair\nchair sum\nsum part\n", "chair-sum chair-table part-sum"),
    ("+ *\n* x\n+ y\n", "*-+ *-x +-y"),
    ("-1 0\n0 1\n-1 -1\n", "-1-0 0-1"),
    ("1-2 2-3\n2-3 3-4\n", "1-2-2-3 2-3-3-4"),
    ("{1,2}\t{3,4}\n{3,4}\t{1,5}\n", "{1,2}-{3,4} {1,5}-{3,4}"),
    ("a:1 b:2\nb:2 c:3\n", "a:1-b:2 b:2-c:3"),
    ("1 2\n2 3\n#\n3 1\n", "1-2 1-3 2-3"),
    ("# first\n1 2\n# second\n2 3\n", "1-2 2-3"),
    ("from,to\nReno,Ely\nEly,Elko\nLas Vegas,\n", "Elko-Ely Ely-Reno Las Vegas"),
    ("0,1\nash,elm\n0,1\nelm,oak\n", "ash-elm elm-oak"),
    ("source,target\nPart A,P1\nP1,P2\nP2,P3\n", "P1-P2 P1-Part A P2-P3"),
    ("source,target\n1,2\n2,3\n3,hub\nPump,Tank\n", "1-2 2-3 3-hub Pump-Tank"),
    ("id,adjacent_id\n1,2\n1,3\n", "1-2 1-3"),
    ("3 4\n2 3\n1 3\n1 2\n", "1-2 1-3 2-3 3-4"),
    # A delimiter that is text in a cell
    ("from,to,remark\na,b,new\nb,c,old; to replace\n", "a-b b-c"),
    ("from,to,remark\na,b,x;y\nb,c,x;z\n", "a-b b-c"),
    ("from, to, remark\na, b, new\nb, c, old; to replace\n", "a-b b-c"),
    ("from|to|remark\na|b|new\nb|c|old,bent\n", "a-b b-c"),
    ("from;to;remark\na;b;old\tbent\nb;c;new\n", "a-b b-c"),
    ("from to remark\na b new\nb c old;bent\n", "a-b b-c"),
    ("from,to\na,b\nb,c\n\nSurveyed in May; not checked\n", "a-b b-c"),
    # And one that is not
    ("Pipes, north\na;b;1,5\nb;c;2,5\n", "a-b b-c"),
    ("Roads, 2020\nReno, NV;Ely\nElko, NV;Ely\n", "Elko, NV-Ely Ely-Reno, NV"),
    ("gi|1,gi|2\ngi|3\ngi|4\n", "gi|1-gi|2 gi|3 gi|4"),
    # Declared counts
    ("% fetched in May\n% bip multiple_ratings\n% 2 2 1\n1 1\n2 1\n", "L1-R1 L2-R1"),
    ("n=4 m=2\n1 2\n2 3\n", "1-2 2-3 4"),
    ("# nodes 3\n# edges 1\n0 1\n", "0-1 2"),
    ("# edges 1 nodes 3\n0 1\n", "0-1 2"),
    ("# num_nodes=3, Directed: false\n0 1\n", "0-1 2"),
    ("# Directed graph: x\n# Nodes: 4 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t3\n", "0-1 1-3 2"),
    ("# 3 vertices, 1 edges\n1 2\n", "1-2 3"),
    ("# a part of a network with 9 nodes\n1 2\n", "1-2"),
    ("% bip positive\n% 2 2 3\n1 1 5 99\n2 1 4 98\n", "L1-R1 L2-R1 R2 R3"),
    ("4 4 2\n1 2\n2 4\n", "1-2 2-4 3"),
    ("n=4\n1 2\n2 3\n", "1-2 2-3 4"),
    ("# n=9\n1 2\n2 3\n", "1-2 2-3"),
    # Parents
    ("code,name,parent\nr,Root,\nx,Left,r\ny,Low,x\n", "r-x x-y"),
    ("id,name,parent\n1,top,\n2,mid,top\n3,low,mid\n", "low-mid mid-top"),
    ("child,parent,depth\n2,1,1\n3,1,2\n", "1-2 1-3"),
    # Lists of neighbours
    ("a:\tb\tc\nb:\nd:\n", "a-b a-c d"),
    ("El Paso: New York, Reno\nReno: El Paso\n", "El Paso-New York El Paso-Reno"),
    ("0: [1, 2]\n1: [0]\n2: [0]\n3: []\n", "0-1 0-2 3"),
    ("1:2,3\n2:1\n3:1\n", "1-2 1-3"),
    ("Graph 1, order 3.\n  0 : 1\n   2;\n  1 : 0;\n  2 : 0;\n", "0-1 0-2"),
    ("id,neighbours\na,\"['b', 'c']\"\nd,[]\n", "a-b a-c d"),
    ("% c\n4 2\n2\n1 4\n\n2\n", "1-2 2-4 3"),
    ("1 Old Mill\n2 Weir\n3 Pond\n#\n1 2 a pipe\n", "Old Mill-Weir Pond"),
    ("1 0\n2 1\n3 2\n#\n1 3\n", "0-2 1"),
    ("1\t2\t4\n2\t1\t3\n3\t2\t4\n4\t1\t3\n", "1-2 1-4 2-3 3-4"),
    ("3 2\n1\n0 2\n1\n", "0-1 1-2"),
    ('id,neighbours,\nAnn,"Bob,Cy",\nBob,Ann,\n', "Ann-Bob Ann-Cy"),
    ("root: 1 2\n1: 3\n2:\n", "1-3 1-root 2-root"),
    # Pasted values
    ("IL-6 -> STAT3\nSTAT3 -> MYC\n", "IL-6-STAT3 MYC-STAT3"),
    ("bus-1 - bus-2\nbus-2 - bus-3\n", "bus-1-bus-2 bus-2-bus-3"),
    ('[["source", "target"], ["a", "b"], ["b", "c"]]', "a-b b-c"),
    ("from-to\n1-2\n2-3\n", "1-2 2-3"),
    ('[["u", "v"], ["a", "b"]]', "a-b u-v"),
    ("ig.Graph(n=3, edges=[(0, 1), (1, 2)])", "0-1 1-2"),
    ("G.add_edges_from([(1, 2), (2, 3), (3, 4)])", "1-2 2-3 3-4"),
    ("sage: G.edges()\n[(0, 1, None), (1, 2, 'x')]\n", "0-1 1-2"),
    ("Graph([[0, 1, 2], [(0, 1)]])", "0-1 2"),
    ("V = {1, 2, 3}\nE = {{1, 2}}\n", "1-2 3"),
    ("s = [1 1];\nt = [2 3];\n", "1-2 1-3"),
    ("E = [1, 2\n 2, 3\n 3, 4];", "1-2 2-3 3-4"),
    ("[(np.int64(0), np.int64(1))]", "0-1"),
    ("[[0. 1.]\n [1. 2.]\n [2. 3.]]", "0-1 1-2 2-3"),
    ("defaultdict(<class 'list'>, {'a': ['b'], 'c': []})", "a-b c"),
    ("Graph[{a, b, c}, {a \\[UndirectedEdge] b}, VertexLabels -> All]", "a-b c"),
    ("<|1 -> {2, 3}, 4 -> {}|>", "1-2 1-3 4"),
    ("(1, 2), (2, 3), (3, 4)", "1-2 2-3 3-4"),
    ('{"source": 1, "target": 2}\n{"source": 2, "target": 3}\n', "1-2 2-3"),
    ("a -> b; b -> c\nd\n", "a-b b-c d"),
    ("1-2-3-1\n", "1-2 1-3 2-3"),
    ("010\n101\n010\n", "0-1 1-2"),
    ("a <- b\nb <-> c\n", "a-b b-c"),
    ("sage: G = Graph('Bg')\n", "0-1 1-2"),
    ("Graph(r':An', format='sparse6')", "0-1"),
    ("IGRAPH U--- 4 2 --\n+ edges:\n0--1 1--2\n", "0-1 1-2 3"),
    ("IGRAPH 5e1 D--- 3 1 -- x\n+ attr: name (g/c)\n+ edges from 5e1:\n[1] 1-> 3\n", "1-3 2"),
    ("IGRAPH UN-- 3 2 --\n+ edges (vertex names):\nash--elm, elm--oak\n", "ash-elm elm-oak"),
    ("1\t2, 3\n2\t1\n3\n4\t\n", "1-2 1-3 4"),
    ("DiGraph({0: [1], 2: []})", "0-1 2"),
    ("graph = {0: [1], 1: [2]}", "0-1 1-2"),
    ("Graph(4, {{1, 2}, {2, 3}}):", "1-2 2-3 4"),
    ("G := Graph(3, {{0, 1}, {1, 2}});", "0-1 1-2"),
    ("with(GraphTheory):\nGraph([a, b, c], {{a, b}}, undirected);", "a-b c"),
    ("G := GraphTheory:-Graph(2, {});", "1 2"),
    ("Graph[{1 <-> 2, 2 <-> 3}, {VertexLabels -> All}]", "1-2 2-3"),
    ("Graph[{A, B, C}, {A -> B}, {Background -> White}]", "A-B C"),
    # DOT and Pajek
    ('graph "f(x)" { a -- b }', "a-b"),
    ("*Vertices 3\n*Arcs\n1: 1 2 5\n2:2 3\n", "1-2 2-3"),
    ('/* c */ strict digraph "x" { rankdir=LR; a:p:n -> {b "c"} [label="]"]; d }', "a-b a-c d"),
    ("graph { node [label=<<b>x</b>>] subgraph s { a b } subgraph s {} -- c // e\n}", "a-c b-c"),
    ("*Network x\n*Vertices 4\n*Edgeslist\n1 2 3\n*Partition y\n*Vertices 4\n1\n", "1-2 1-3 4"),
    ('*Vertices 3 1\n1 "a"\n2 "b"\n3 "c"\n*Matrix\n1 0\n', "a-b c"),
    # The older formats
    ('graph [ node [ id 1 label "a" LABEL "z" ] node [ id 2 ID 1 label "b" ] ]', "a b"),
    ("Graph [ Node [ ID 1 ] Node [ ID 2 ] Edge [ Source 1 Target 2 ] ]", "1-2"),
    ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1.0D+00\n2 3 nan\n", "1-2 3"),
    (":An~~\n", "0-1"),
    ("p col 3 1\nf 1 2 3\nf 3 1\ne 1 2\n", "1-2 3"),
)
def test_is_read(read, content, expected):
    assert spelled(read(content)) == expected


@cases(
    ("content", "cause"),
    ("1 2\n2 3\n0 0\n", "line 3: .*end marker"),
    ("1 2\n2 3\n-1 -1\n1 3\n", "line 3: .*end marker"),
    ("from,to,r\nbus,bus,ohm\n1,2,3\n2,3,4\n", "line 2: .*units"),
    ("from,to,r\n[-],[-],[m]\nann,bob,3\nbob,cy,4\n", "line 2: .*units"),
    ("1 2\n2 3\n--- ---\n3 4\n", "line 3: .*rule"),
    ("1 2\n... ...\n8 9\n", "line 2: .*gap"),
    ("from,to\n1,2\n2,3\nTotal,2\n", "line 4: .*total"),
    ("1 2\n2 3\n2 rows\n", "line 3: .*total"),
    ("from,to\n1,2\n2,3\nSource: survey,\n", "line 4: .*title"),
    ("from,to\n1,2\n2,3\nsource,target\n3,4\n", "line 4: .*header"),
    ("|a|b|\n|-|-|\n|1|2|\n\ntext\n\n|a|b|\n|-|-|\n|3|4|\n", "one table"),
    ("from,to,km\nAsh,Elm,3\nElm,Oak,4\nSumme,,7\n", "line 4: .*total"),
    ("from,to\n#REF!,b\nb,c\n", "line 2: .*spreadsheet's error"),
    (",a,b,c\na,0,1,#N/A\nb,1,0,1\nc,0,1,0\n", "spreadsheet's error"),
    ("parent,child\nA,B\n,C\nB,E\n", "line 3: .*the name above it"),
    ("node,neighbours\n#N/A,2\n2,3\n", "line 2: .*spreadsheet's error"),
    ("Roads,\n1: 2, 3\n2: 1, 3\n3: 1, 2\n", "line 2: '1: 2' .*not a name"),
    ("key,name,parent\n1,Root,\n2,Left,1\n3,Right,1\nTotal,,2\n", "line 5: .*total"),
    ("emp,mgr\n1,0\n2,1\n3,1\n", "line 2: .*--null=0"),
    ("4 6\n1 2\n1 3\n1 4\n", "line 1: .*size of the graph"),
    (",a,b,c,Sum\na,0,1,0,1\nb,1,0,1,2\nc,0,1,0,1\nSum,1,2,1,\n", "line 2: .*totals"),
    (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\nTotal,1,2,1\n", "remove any totals"),
    ("[[0, 1, 2], [1, 0, 1], [2, 1, 0]]", "distances"),
    ("code,dim\nDUW,2\nDhC,1\n", "line 1: .*graph6"),
    (":- dynamic e/2.\ne(1,2).\ne(2,3).\n", "line 2: .*part of a list"),
    ("G.add_edge(1, 2)\nG.add_edge(2, 3)\n", "line 1: this is a program"),
    ("IGRAPH 5e1 U--- 3 2 --\n+ edges from 5e1:\n[1] 1--2\n", "line 1: 2 edges are declared"),
    ("IGRAPH UN-- 3 1 --\n+ edges:\na--b\n", "line 1: .*the 3 vertices"),
    ("1,2\n2,3\n3;4\n", "line 3: '3;4' has no ','"),
    ("Graph(3, {{1, 2}, {5, 7}})", "not the 4 vertices"),
    ("Graph(99999999, {{1, 2}})", "limit"),
    ("Graph('DU')", "line 1: a graph6 line for 5 vertices"),
    ("# Nodes: 4 Edges: 3\n1 2\n2 3\n", "line 1: .*cut off"),
    ("# Nodes: 4 Edges: 2\n10 20\n20 30\n", "line 1: 4 vertices are declared"),
    ("3 2\n1 2\n2 3\n2 1\n1 2\n", "two graphs"),
    ('1,"2;3"\n2,4\n', "line 1: .*list of neighbours"),
    ("a\tb c\nb\ta c\nc\ta\n", "line 1: .*list of neighbours"),
    ("1 2\n2 3]\n", "line 2: .*part of a list"),
    ("1 -> 2, 3\n2 -> 3, 1\n", "looks like an edge"),
    ("from,to\ntext,text\nann,bob\nbob,cy\n", "line 2: .*units"),
    ("from,to\nann,bob\nbob,cy\nExported in May,\n", "line 4: .*footer"),
    ("id,label\n1,A\n2,B\n3,C\nsource,target\n1,2\n", "line 4: .*list of vertices"),
    ("---\na: [b]\nb: [a]\n", "YAML"),
    ("edges\n1-2\n2-3\n", "title"),
    ("1-2: 5\n2-3: 4\n", "line 1: .*vertex"),
    ("A --- B\nB --- C\n", "--columns 1,3"),
    ("1 0.5\n2 0.7\n", "measurement"),
    ("1 3\n2 3\n3 -9999\n4 -9999\n", "line 3: .*--null=-9999"),
    ("COMID,toCOMID\n7,8\n8,0\n9,0\n", "line 3: .*--null=0"),
    ("5 5\n2 5\n1 3\n2 4\n3 5\n", "METIS.*cut off"),
    ("1: 2(5) 3(1)\n2: 1(5)\n", "line 1: .*neighbour"),
    ("4\n0 1 2 3\n1 0\n2 0\n3 0\n", "line 1: .*number of vertices"),
    ("Claw\n0 1 2 3\n1 0\n2 0\n3 0\n", "line 1: .*like a vertex"),
    ("0 1 2 3\n1 0\n2 0\n3 0\n-1\n", "line 5: .*like a vertex"),
    ("Adjacency list:\n1: 2\n2: 1\n", "line 1: .*like a vertex"),
    ("Graph 1:\n1: 2\n2: 1\n", "line 1: .*like a vertex"),
    ("n: 2\n1: 2\n2: 1\n", "line 1: .*like a vertex"),
    ("Ann: Bob\nBob: Ann\nTotal: 1\n", "line 3: .*like a vertex"),
    ("1: 2 3.\n2: 1.\n3: 1.\n", "line 1: .*like a neighbour"),
    ("1: 2 3 0\n2: 1 0\n3: 1 0\n", "like a neighbour"),
    ("a: b\nb: a\nd: NA\n", "line 3"),
    ("0: 1,5 2,3\n1: 0,5\n2: 0,3\n", "line 1: .*weights"),
    ("# Nodes: 5 Edges: 1\n1: 2\n2: 1\n", "line 1: 5 vertices are declared"),
    ("4\n0-1\n1-2\n2-3\n", "count"),
    ("a-1 -> b\nc-2\n", "an edge or a name"),
    ("0 -> 1 -> NULL\n1 -> NULL\n", "linked lists"),
    ("0 -> 1 -> 2 -> 3\n1 -> 0\n2 -> 0\n3 -> 0\n", "linked lists"),
    ('[["left", "right"], [1, 2], [2, 3]]', "header"),
    ('{"gene1": ["a", "b", "c"], "gene2": ["b", "c", "d"]}', "no key"),
    ("{'e1': ('a', 'b'), 'e2': ('b', 'c'), 'e3': ('c', 'd')}", "no key"),
    ('{"0": {"0": 5, "1": 6, "2": 7}, "1": {"0": 6, "1": 7, "2": 8}}', "row numbers"),
    ("ig.Graph([(0, 1), (1, 2)], n=5)", "not the 3 vertices"),
    ('{"nodeCount": 6, "edges": [[0, 1], [1, 2]]}', "not the 3 vertices"),
    ("Graph(matrix([[1, 0], [1, 1]]), format='incidence_matrix')", "not read"),
    ("[(1, 2, .5, .1), (2, 3, .4, .2), (3, 4, .3, .1), (4, 5, .2, .3)]", "further figures"),
    ("| Edge | Length |\n|---|---|\n| A-B | 2 |\n| B-C | 3 |\n", "line 3: .*an edge or a name"),
    ("from,to\nAsh Road,Elm\nElm,Oak\nSource: survey, 2020\n", "line 4: .*footer"),
    ("from,to,km\nAsh,Elm,3\nElm,Oak,4\n,Total,7\n", "line 4: .*total"),
    ("6 3 2\n1 2\n2 3\n3 4\n", "give the size"),
    ("{0: [(1, 5)], 1: [(0, 5)]}", "weight"),
    ("{'a': {'b': {'c': {}}}}", "dictionary of neighbours"),
    ("{0: [1], 0: [2]}", "twice"),
    ("[(1, 2), ('1', 3)]", "one vertex or two"),
    ("[[0 1 ... 0]\n [1 0 ... 0]]", "line 1: .*not printed"),
    ("[(0, 1),\n (1, 2", "line 2: .*cut off"),
    ("edges = [(i, i + 1) for i in range(3)]", "expected"),
    ("edges = open('edges.txt')", "would have to be run"),
    ("graph {\n a -- b", "line 2: .*cut off"),
    ("*Vertices 2\n*Edges\n1 3\n", "line 3: .*outside"),
    ("x = " + "[" * 999, "nested"),
    ("[" * 300 + "]" * 300, "nested"),
    ("graph " + "{" * 999, "nested"),
    ("*Vertices 99999999\n*Edges\n", "limit"),
    ("# Nodes: 99999999\n1 2\n", "limit"),
    ("% bip x\n% 1 99999999 1\n1 1\n", "limit"),
)
def test_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


@cases(
    ("content", "hint", "options", "expected"),
    ("4\n2\n0 1\n1 2\n", "--header", {"header": True}, "0-1 1-2 3"),
    ("4 2\n1 2\n2 3\n-1 -1\n", "--header", {"header": True}, "1-2 2-3 4"),
    ("1 2\n2 3\n0 0\n", "--format edgelist", {"format": "edgelist"}, "0 1-2 2-3"),
    ("0 1 2 3\n1 2\n2\n3\n", "--format adjlist", {"format": "adjlist"}, "0-1 0-2 0-3 1-2"),
    ("1;2;3\n2;4\n3;5\n", "--format adjlist", {"format": "adjlist"}, "1-2 1-3 2-4 3-5"),
    ('1,"2,3"\n2,1\n3,1\n', "--format adjlist", {"format": "adjlist"}, "1-2 1-3"),
    ('source,target\nAnn,"Bob,Cy"\nBob,Ann\nCy,Ann\n', "adjlist", ADJLIST, "Ann-Bob Ann-Cy"),
    (
        "| V | Next |\n|---|---|\n| a | b, c |\n| b | a |\n| c | a |\n",
        "adjlist",
        ADJLIST,
        "a-b a-c",
    ),
    ("1-2\t5\n2-3\t7\n", "--delimiter tab", {"delimiter": "tab"}, "1-2-5 2-3-7"),
    ("a-b b-c\nc-d d-a\n", "--format pairs", {"format": "pairs"}, "a-b a-d b-c c-d"),
    ("0 2 0 0\n0 0 3 0\n0 0 0 0\n0 0 0 0\n", "--format matrix", {"format": "matrix"}, "0-1 1-2 3"),
    ("[[0, 5], [5, 0]]", "--format matrix", {"format": "matrix"}, "0-1"),
    ("3 2\n1 2\n2 1\n1 3\n3 1\n", "--header", {"header": True}, "1-2 1-3"),
    ("Pipes in May\n4 2\n1 2\n2 3\n", "--header", {"header": True}, "1-2 2-3 4"),
    ("1 2\n2 NA\nNA 3\n", "--null=NA", {"null": "NA"}, "1-2 3"),
    (",a,b,c\na,0,1,2\nb,1,0,1\nc,2,1,0\n", "--format matrix", {"format": "matrix"}, "a-b a-c b-c"),
    ("reach,next\n1,2\n2,0\n3,0\n", "--null=0", {"null": 0}, "1-2 3"),
)
def test_the_advice_leads_to_the_graph(read, content, hint, options, expected):
    with pytest.raises(InputError, match=hint) as refusal:
        read(content)
    assert "--columns" not in refusal.value.cause
    assert spelled(read(content, **options)) == expected


def test_no_option_for_tables_turns_metis_into_edges(read):
    cycle = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    with pytest.raises(InputError, match="not metis"):
        read(cycle, header=True)
    assert spelled(read(cycle, format="edgelist", header=True)) == "1-3 2-4"


@cases(
    ("content", "order", "remark"),
    ("Ann bob\nann bob\n", 3, "letter case"),
    ("7 8\n07 8\n", 3, "leading zeros"),
    ("0,1\n1,2\n2,3\n", 4, "--header"),
    ("1 0\n2 0\n3 1\n", 4, "--null=0"),
    ("0 1 2\n2 0 1\n1 2 0\n", 3, "--format matrix"),
    ("1 4\n2 5\n3 6\n#\n1 2\n2 3\n3 1\n", 6, "--format tgf"),
    ("u1 v1\nu2 v2\n#\nu1 u2\n", 4, "--format tgf"),
    ("from,to\nRoot,A\nA,C\nA,D\nRoot,B\nB,E\n", 6, "line 2 is unlike the other rows"),
    ("1 2\n2 3\nann bob\n", 5, "unlike the other rows"),
)
def test_the_plain_meaning_is_kept_with_a_note(read, content, order, remark):
    graph = read(content)
    assert len(graph) == order and remark in " ".join(graph.graph["remarks"])


@cases(
    ("content", "expected", "remark"),
    ("1 2\n2 3\nEND\n", "1-2 2-3 END", "line 3 names a vertex"),
    ("a b\nb c\nSection 2\nc d\n", "2-Section a-b b-c c-d", "line 3 is unlike"),
    ("from,to\n1,2\nNorth,\n2,3\n", "1-2 2-3 North", "line 3 names a vertex"),
    ("Feeder 1\n1 2\nFeeder 2\n4 5\n", "1-2 1-Feeder 2-Feeder 4-5", "line 1 is unlike"),
    (
        "from,to\nZone A,\nann,bob\nZone B,\nbob,cy\n",
        "Zone A Zone B ann-bob bob-cy",
        "line 2 names a vertex",
    ),
    ("1 2\n2 3\n3 4\nTotal 2\n", "1-2 2-3 2-Total 3-4", "line 4 is unlike"),
    ("EU,NA\nNA,SA\n", "EU-NA NA-SA", "--null=NA"),
    ("1,2\n2,3\nExported in May\n", "1-2 2-3", "line 3 is read as a footer"),
    ("a b\nb c\n\nEnd of the list\n", "a-b b-c", "line 4 is read as a footer"),
    ("4 2\n0 1\n1 2\n", "0-1 1-2 3", "line 1 is read as the size"),
    (",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", "a-b", "read as totals"),
)
def test_a_choice_by_shape_is_noted(read, content, expected, remark):
    graph = read(content)
    assert spelled(graph) == expected and remark in " ".join(graph.graph["remarks"])


def test_an_unknown_header_above_lists_is_asked_about(read):
    content = 'person,friends\nAnn,"Bob,Cy"\nBob,Cy\n'
    with pytest.raises(InputError, match=r"line 1: .*--header"):
        read(content, **ADJLIST)
    assert spelled(read(content, header=True, **ADJLIST)) == "Ann-Bob Ann-Cy Bob-Cy"


def test_graphml_takes_1_for_true(read):
    edge = '<node id="a"/><node id="b"/><edge source="a" target="b" directed="1"/>'
    assert read(f"<graphml><graph>{edge}</graph></graphml>").graph["dropped"] == ["direction"]


def test_lists_may_hold_several_graphs(tmp_path):
    (tmp_path / "g").write_text("1: 2\n2: 1\n\n1: 3\n2:\n3: 1\n")
    assert list(map(spelled, read_graphs(tmp_path / "g"))) == ["1-2", "1-3 2"]


@cases("content", "a:b:c\nb:d\n", "a:b:c:\nb:d:\nc:\nd:\n", "a/b/c\nb/d\nc\nd\n")
def test_lists_may_have_any_delimiter(read, content):
    assert spelled(read(content, "g.adjlist")) == "a-b a-c b-d"


def test_two_matrices_are_two_graphs():
    assert list(map(spelled, read_graphs(INPUTS / "two-matrices.mat"))) == [
        "0-3 0-4 0-5 1-3 1-4 1-5 2-3 2-4 2-5",
        "0-1 0-2 0-3 1-2 1-4 2-5 3-4 3-5 4-5",
    ]


STAR = "0 1 1\n1 0 0\n1 0 0\n"


@cases(
    ("content", "expected"),
    (f"# first\n{STAR}# second\n{STAR}\n\n", ["0-1 0-2"] * 2),
    (f"A =\n\n{STAR}\nB =\n\n{STAR}", ["0-1 0-2"] * 2),
    (f"3\n{STAR}\n3\n{STAR}", ["0-1 0-2"] * 2),
    ("011\n100\n100\n\n010\n100\n000\n", ["0-1 0-2", "0-1 2"]),
    ("[0 1 1]\n[1 0 0]\n[1 0 0]\n\n[0 1]\n[1 0]\n", ["0-1 0-2", "0-1"]),
    (",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n,,,\n,x,y\nx,0,1\ny,1,0\n", ["a-b a-c", "x-y"]),
    # One graph with gaps in it
    (STAR.replace("\n", "\n\n"), ["0-1 0-2"]),
    ("0 1\n1 0\n\n0 1\n1 0\n", ["0-1"]),
    ("1 2 5\n2 3 4\n3 1 2\n\n4 5 1\n5 6 1\n6 4 2\n", ["1-2 1-3 2-3 4-5 4-6 5-6"]),
)
def test_a_gap_parts_matrices_and_nothing_else(tmp_path, content, expected):
    (tmp_path / "g").write_text(content)
    assert list(map(spelled, read_graphs(tmp_path / "g"))) == expected


@cases(("rest", "cause"), (STAR[:12], "line 10: .*cut off"), ("1 2\n", "line 9: .*no matrix"))
def test_what_follows_matrices_must_be_one(tmp_path, rest, cause):
    (tmp_path / "g").write_text(f"{STAR}\n{STAR}\n{rest}")
    result = run("info", tmp_path / "g")
    assert result.stdout.count("3 vertices, 2 edges") == 2 and re.search(cause, result.stderr)


def test_a_set_cover_file_of_or_library_is_no_family_of_sets():
    with pytest.raises(InputError, match=r"line 1: .*OR-Library[^-]*$"):
        load_sets(INPUTS / "orlib-set-cover.txt", header=True)
