import bz2
import gzip
import lzma

import pytest

from truncdim_verify import InputError


def edges(graph):
    return {"|".join(sorted(edge)) for edge in graph.edges}


@pytest.mark.parametrize(
    "content",
    [
        "1 2\n2 3\n3 1",
        "\ufeff1 2\n2 3\n3 1\n",
        "1 2\r\n\r\n2 3\r\n3 1\r\n",
        "1 2\r2 3\r3 1\r",
        "  1   2 \n2\t3\n3 1\t\n",
        "1\t2\n2\t\t3\n3\t1\n",
        "1 2\t0.5\n2 3\t1\n3 1\t2\n",
        "1 2 0,5\n2 3 1,5\n3 1 2,5\n",
        "1 2 {}\n2 3 {'weight': 2, 'x': 1}\n3 1 {}\n",
        "# a, b\n1 2 # one\n% two\n2 3\n// three\n3 1\n",
        "My small test network\n1 2\n2 3\n3 1\n",
        "source target\n1 2\n2 3\n3 1\n",
        "left right\n1 2\n2 3\n3 1\n",
        "u,v\n1,2\n2,3\n3,1\n",
        "1,2,\n,,\n2,3,\n3,1,\n",
        "1,\t2\n2,\t3\n3,\t1\n",
        "Feeder data\n\nFROM;To;R\n1;2;0,5\n2;3;1,5\n;;\n3;1;2\n",
        "Feeder data,,\nSource,TARGET,Weight\n1,2,5\n2,3,5\n3,1,5\n",
        "Feeder data, 2020\nsource,target\n1,2\n2,3\n3,1\n",
        "Feeder data\nleft,right,weight\n1,2,5\n2,3,5\n3,1,5\n",
        'sep=;\n"from";"to"\n "1" ; "2" \n"2";"3"\n3;1\n',
        'id,target,note,source\n7,1,"x\ny",2\n8,2,,3\n9,3,"a,b",1\n',
        "1|2\n2|3\n3|1\n",
        "1 -- 2\n2 -- 3\n3 -- 1\n",
        "[1, 2]\n[2, 3]\n[3, 1]\n",
        "1: 2 3\n2: 1 3\n3: 1 2\n",
        "1 2;\n2 3;\n3 1;\n",
        ",0,1\n0,1,2\n1,2,3\n2,3,1\n",
        "Table 1\nsource target\n1 2\n2 3\n3 1\n",
        "Nodes,3\nEdges,3\nsource,target\n1,2\n2,3\n3,1\n",
        "Karate club graph\n1 2\n2 3\n3 1\n",
    ],
)
def test_ways_to_write_a_triangle(read, content):
    graph = read(content)
    assert len(graph) == 3 and edges(graph) == {"1|2", "2|3", "1|3"}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
def test_encodings_and_compressions(read, encoding, compress):
    content = compress("from,to\nSão Paulo,Zürich\nZürich,Bus #1 €\n".encode(encoding))
    assert edges(read(content)) == {"São Paulo|Zürich", "Bus #1 €|Zürich"}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a#1 b\nb c\n", {"a#1|b", "b|c"}),
        ("#1 #2\nb #1\n", {"#1|#2", "#1|b"}),
        ("Bus # 1,Bus # 2\nBus # 2,Bus # 3\n", {"Bus # 1|Bus # 2", "Bus # 2|Bus # 3"}),
        ('a-b a_b\na_b "a b"\n', {"a-b|a_b", "a b|a_b"}),
        ('"x, y",z\nz,"say ""hi"""\n', {"x, y|z", 'say "hi"|z'}),
        ("New York\tBoston\nBoston\tEl Paso\n", {"Boston|New York", "Boston|El Paso"}),
        ("a,b\nc,d\n", {"a|b", "c|d"}),
        ("u v\nv w\n", {"u|v", "v|w"}),
        ("node1 node2\nnode2 node3\n", {"node1|node2", "node2|node3"}),
        ("a b\nu v\nb u\n", {"a|b", "u|v", "b|u"}),
        (",source,target\n0,ann,bob\n1,bob,cy\n", {"ann|bob", "bob|cy"}),
        ("hub 1\nhub 2\n2 3\n3 4\n", {"1|hub", "2|hub", "2|3", "3|4"}),
        ("a,b,c,d\n0,2,0,0\n2,0,3,0\n0,3,0,1\n0,0,1,0\n", {"a|b", "b|c", "c|d"}),
        ("01 1\n1 001\n", {"01|1", "001|1"}),
        ("0 1\n", {"0|1"}),
        ("0 1\n1 2\n", {"0|1", "1|2"}),
        ("1 2 5\n2 3 7\n3 4 1\n", {"1|2", "2|3", "3|4"}),
    ],
)
def test_names_are_kept_as_they_are(read, content, expected):
    assert edges(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "line", "hint", "options", "expected"),
    [
        ("who,whom\nann,bob\nbob,cy\n", 1, "--header", {"header": True}, {"ann|bob", "bob|cy"}),
        ("al,di\nann,bob\n", 1, "--no-header", {"header": False}, {"al|di", "ann|bob"}),
        ("source,target\nsource,x\n", 1, "--header", {"header": True}, {"source|x"}),
        ("3 2\n1 2\n2 3\n", 1, "--header", {"header": True}, {"1|2", "2|3"}),
        ("3\n0 1\n1 2\n", 1, "--header", {"header": True}, {"0|1", "1|2"}),
        ("line,p,q\n9,1,2\n8,2,3\n", 1, "--columns", {"columns": ["P", "q"]}, {"1|2", "2|3"}),
        ("9 1 2 5\n8 2 3 5\n", 1, "--columns", {"columns": [2, 3]}, {"1|2", "2|3"}),
        ("1 to 2\n2 to 3\n", 1, "--columns", {"columns": "1,3"}, {"1|2", "2|3"}),
        ("1 2\n2 3 4\n3 1\n", 2, "--columns", {"columns": [1, 2]}, {"1|2", "2|3", "1|3"}),
        ("top 1\n1 2\n2 3\n", 1, "--no-header", {"header": False}, {"1|top", "1|2", "2|3"}),
        ("3 2\na b\nb c\n", 1, "--header", {"header": True}, {"a|b", "b|c"}),
        ("from to\n1 7 8\n2 8 9\n", 2, "--columns", {"columns": [2, 3]}, {"7|8", "8|9"}),
        (",0,1\n0,0,8\n1,9,0\n", 1, "--columns", {"columns": [2, 3]}, {"0|8", "0|9"}),
        ("id,parent\n1,Null\n2,1\n", 2, "--null", {"null": "Null"}, {"1|2"}),
        ("1 -1\n2 1\n3 1\n", 1, "--null", {"null": -1}, {"1|2", "1|3"}),
        ("1 -1\n2 1\n", 1, "--null", {"null": ""}, {"1|2", "-1|1"}),
        ("id,parent\n1,0\n2,1\n", 2, "--null", {"null": "0"}, {"1|2"}),
        ("0 2 3\n2 0 0\n3 0 0\n", 1, "--format", {"format": "matrix"}, {"0|1", "0|2"}),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(
    read, content, line, hint, options, expected
):
    with pytest.raises(InputError, match=f"graph.txt, line {line}: .*{hint}"):
        read(content)
    assert edges(read(content, **options)) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("1 2\n2 3\n3", "line 3: .*cut off"),
        ("1 2\n2\n2 3\n", "line 2: .*two names"),
        ("from,to,r\n1,2,3\n2,3", "line 3: .*cut off"),
        ("from,to\n", "no edge"),
        ("Nodes: 4\nEdges: 3\n1 2\n2 3\n3 4\n", "line 1: .*title"),
        ("0 1 inf inf\n1 0 2 inf\ninf 2 0 1\ninf inf 1 0\n", "line 1: inf"),
        ("1: 2\n1: 3\n", "line 1: .*list"),
        ("from,to\na,b\nb,Paris, Texas\n", "line 3: .*quote"),
        ("a b\nNew York b\nb c\n", "line 2: .*quote"),
        ('a,b\n"b,c\nc,d\n', "line 2: .*quotes"),
        ('a,b\nb,"c\nc,d"\n', "line 2: .*quote"),
        ("id,parent\n1,\n2,1.0\n", "line 3: '1' and '1.0'"),
        ("id,parent\n1,\n2,1E+00\n", "line 3: .*one vertex or two"),
        ("a,El Paso\nEl\xa0Paso,a\n", "line 2: .*one vertex or two"),
        ("source,weight\na,1\nb,2\n", "line 1: .*--columns"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 1\n", "line 3: .*cut off"),
        ("0 1 0\n1 0 1\n", "line 2: .*cut off"),
        ("0 1 2 3\n1 0 1 0\n2 1 0 1\n3 0 1 0\n", "line 1: .*names or weights"),
    ],
)
def test_a_damaged_table_is_refused(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


def test_isolated_vertices_stay(read):
    assert set(read("a b\nc\nb d\n")) == set("abcd")
    assert set(read("a\nb\n", format="edgelist")) == set("ab")
    parents = read("name,id,parent_id\nx,1,\ny,2,1\nz,3,\n")
    assert (set(parents), edges(parents), parents.graph["format"]) == (
        set("123"),
        {"1|2"},
        "parents",
    )


@pytest.mark.parametrize(
    ("content", "names"),
    [
        ("0 1 0\n1 0 1\n0 1 0\n", "012"),
        ("A small matrix\n0;1;0\n1;0;1\n0;1;0\n", "012"),
        ("0.0e+00 1.0e+00 0.0e+00\n1.0e+00 0.0e+00 1.0e+00\n0.0e+00 1.0e+00 0.0e+00\n", "012"),
        ("0,1,0,\n1,0,1,\n0,1,0,\n", "012"),
        ("0 1 0\n0 0 1\n0 0 0\n", "012"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "abc"),
        ("```\n,A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n```\n", "abc"),
        (",a,b,c\na,,1,\nb,1,,1\nc,,1,\n", "abc"),
        ("name,c,a,b\na,0,0,4\nb,2,4,0\nc,0,0,2\n", "abc"),
        (",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n", "012"),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', "abc"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "abc"),
        ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", "abc"),
    ],
)
def test_ways_to_write_the_matrix_of_a_path(read, content, names):
    graph = read(content)
    assert graph.graph["format"] == "matrix" and list(graph) == list(names)
    assert edges(graph) == {f"{names[0]}|{names[1]}", f"{names[1]}|{names[2]}"}


def test_a_doubtful_choice_is_remarked_on(read):
    assert "line 2 is read as a comment" in read("a b\n#b c\nb d\n").graph["remarks"][0]
    assert "line 1 is read as data" in read("A,B\nx,y\ny,z\n").graph["remarks"][0]
    assert "has no row" in read("name,parent_id\ntop,\na,1\n").graph["remarks"][0]
    assert "line 1 is read as data" in read("ann bob\ncy di\n").graph["remarks"][0]
