"""Ways to write a graph, by other libraries where one exists. None uses the package's own code."""

import io
import json
import tarfile
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from pprint import pformat

import networkx as nx
import numpy as np
import pandas as pd
import scipy.io
import yaml
from tabulate import tabulate

WORDS = "ash bay cove dale elm fen glen hill isle jetty knoll lea moor ness"
NAMINGS = {
    "from 0": lambda v: v,
    "from 1": lambda v: v + 1,
    "letters": lambda v: "abcdefghijklmnopqrstuvwxyz"[v],
    "numbered": lambda v: f"n{v}",
    "words": lambda v: WORDS.split()[v],
    "tuples": lambda v: divmod(v, 3),
}
ANY = tuple(NAMINGS)
PLAIN = ANY[:-1]


@dataclass(frozen=True)
class Writer:
    suffix: str
    write: Callable[[nx.Graph], str | bytes]
    namings: tuple[str, ...] = ("from 0",)
    has_isolated: bool = True
    """Can it hold a vertex with no edge?"""


def lines(rows, separator=" "):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def through_file(write, *arguments, **options):
    file = io.BytesIO()
    write(*arguments, file, **options)
    return file.getvalue()


def matrix(graph):
    return nx.to_numpy_array(graph, dtype=int, weight=None)


def weights(graph):
    return nx.to_numpy_array(weighted(graph), dtype=int)


def weighted(graph):
    copy = graph.copy()
    for position, edge in enumerate(graph.edges):
        copy.edges[edge]["weight"] = 2 + position * 5 % 7
    return copy


def frame(graph):
    return nx.to_pandas_adjacency(graph, dtype=int)


def as_text(graph):
    return nx.relabel_nodes(graph, str)


def pairs(graph):
    return [list(edge) for edge in graph.edges]


def colon_lists(graph, separator):
    return "".join(f"{v}: {separator.join(map(str, graph[v]))}\n" for v in graph)


def metis(graph):
    return lines([(len(graph), graph.size()), *(sorted(graph[v]) for v in graph)])


def weighted_metis(graph):
    rows = ([7, *(field for u in graph[v] for field in (u, u + v))] for v in graph)
    return "% weights on both\n" + lines([(len(graph), graph.size(), "011"), *rows])


def braces(value):
    return str(value).replace("[", "{").replace("]", "}")


def mathematica_edges(graph):
    return "{" + ", ".join(f"{json.dumps(u)} <-> {json.dumps(v)}" for u, v in graph.edges) + "}"


def r_print(graph):
    top = ["    ", *(f"[,{v}]" for v in graph)]
    return lines([top, *([f"[{v},]", *row] for v, row in zip(graph, matrix(graph), strict=True))])


def r_csv(graph):
    top = ['""', *(f'"V{v}"' for v in graph)]
    rows = ([f'"{v}"', *row] for v, row in zip(graph, matrix(graph), strict=True))
    return lines([top, *rows], ",")


def table(graph, style):
    return tabulate(pairs(graph), ["source", "target"], tablefmt=style) + "\n"


def archive(graph, kind):
    file, content = io.BytesIO(), lines(graph.edges).encode()
    if kind == "zip":
        with zipfile.ZipFile(file, "w") as folder:
            folder.writestr("graph.txt", content)
    else:
        with tarfile.open(fileobj=file, mode="w:gz") as folder:
            member = tarfile.TarInfo("graph.txt")
            member.size = len(content)
            folder.addfile(member, io.BytesIO(content))
    return file.getvalue()


def edges_only(suffix, write, namings=PLAIN):
    return Writer(suffix, write, namings, has_isolated=False)


FROM_1 = ("from 1",)
READ = {
    "edge list": edges_only(".edges", lambda g: through_file(nx.write_edgelist, g), ANY),
    "bare edge list": edges_only(".txt", lambda g: lines(g.edges), ANY),
    "weighted edge list": edges_only(
        ".txt", lambda g: through_file(nx.write_weighted_edgelist, weighted(g)), ANY
    ),
    "whole weights": edges_only(".txt", lambda g: lines(weighted(g).edges(data="weight"))),
    "end marker": edges_only(".txt", lambda g: lines([*g.edges, (-1, -1)])),
    "counts above": Writer(".txt", lambda g: lines([(len(g), g.size()), *g.edges]), FROM_1),
    "SNAP": Writer(
        ".txt", lambda g: f"# Nodes: {len(g)} Edges: {g.size()}\n" + lines(g.edges, "\t"), FROM_1
    ),
    "KONECT": Writer(
        ".konect",
        lambda g: f"% sym unweighted\n% {g.size()} {len(g)} {len(g)}\n" + lines(g.edges),
        FROM_1,
    ),
    "pandas edges": edges_only(".csv", lambda g: nx.to_pandas_edgelist(g).to_csv(), ANY),
    "pandas tabs": edges_only(
        ".tsv", lambda g: nx.to_pandas_edgelist(weighted(g)).to_csv(sep="\t", index=False), ANY
    ),
    "pandas unnamed": edges_only(".csv", lambda g: pd.DataFrame(pairs(g)).to_csv()),
    "pandas unnamed, no index": edges_only(
        ".csv", lambda g: pd.DataFrame(pairs(g)).to_csv(index=False)
    ),
    "pandas printed": edges_only(".txt", lambda g: pd.DataFrame(pairs(g)).to_string() + "\n"),
    "pandas records": edges_only(
        ".json", lambda g: nx.to_pandas_edgelist(g).to_json(orient="records")
    ),
    "pandas columns": edges_only(".json", lambda g: nx.to_pandas_edgelist(g).to_json()),
    "pandas Markdown": edges_only(".md", lambda g: nx.to_pandas_edgelist(g).to_markdown()),
    "pandas matrix": Writer(".csv", lambda g: frame(g).to_csv(), PLAIN),
    "pandas matrix printed": Writer(".txt", lambda g: frame(g).to_string(), PLAIN),
    "pandas matrix, no index": Writer(".csv", lambda g: frame(g).to_csv(index=False), PLAIN),
    "Markdown matrix": Writer(".md", lambda g: frame(g).to_markdown(), PLAIN),
    "xlsx": edges_only(
        ".xlsx", lambda g: through_file(nx.to_pandas_edgelist(g).to_excel, engine="openpyxl")
    ),
    "xlsx matrix": Writer(
        ".xlsx", lambda g: through_file(frame(g).to_excel, engine="openpyxl"), PLAIN
    ),
    **{
        f"{style} table": edges_only(".md", lambda g, style=style: table(g, style))
        for style in ("github", "pipe", "simple", "grid", "psql", "rst", "orgtbl", "fancy_grid")
    },
    "numpy saved": Writer(".txt", lambda g: through_file(lambda f: np.savetxt(f, matrix(g)))),
    "weighted matrix": Writer(".txt", lambda g: lines(weights(g))),
    "upper matrix": Writer(".txt", lambda g: lines(np.triu(weights(g)))),
    "matrix under its order": Writer(".txt", lambda g: lines([[len(g)], *matrix(g)])),
    "R matrix": Writer(".csv", r_csv, FROM_1),
    "R printed": Writer(".txt", r_print, FROM_1),
    "numpy printed": Writer(".txt", lambda g: str(nx.to_numpy_array(g))),
    "numpy repr": Writer(".txt", lambda g: repr(weights(g).astype(np.int8))),
    "numpy edges": edges_only(".txt", lambda g: str(np.array(pairs(g)))),
    "edge index": edges_only(".txt", lambda g: repr(np.array(pairs(g)).T), PLAIN[:2]),
    "Sage matrix": Writer(".txt", lambda g: lines([row] for row in matrix(g))),
    "Sage edges": edges_only(".txt", lambda g: str([(u, v, None) for u, v in g.edges]), ANY),
    "MATLAB": Writer(".m", lambda g: f"A = [{lines(matrix(g)).replace(chr(10), '; ')}];"),
    "Mathematica matrix": Writer(".m", lambda g: braces(matrix(g).tolist())),
    "Mathematica edges": edges_only(".m", mathematica_edges),
    "Mathematica graph": Writer(
        ".m", lambda g: f"Graph[{braces(list(g))}, {mathematica_edges(g)}]"
    ),
    "Python edges": edges_only(".py", lambda g: f"edges = {pformat(list(g.edges))}\n", ANY),
    "Python edge view": edges_only(".txt", lambda g: repr(weighted(g).edges(data=True)), ANY),
    "Python lists": Writer(".txt", lambda g: pformat(nx.to_dict_of_lists(g)), ANY),
    "Python sets": Writer(".txt", lambda g: str({v: set(g[v]) for v in g}), ANY),
    "Python dictionaries": Writer(".txt", lambda g: str(nx.to_dict_of_dicts(weighted(g))), ANY),
    "lists by position": Writer(".json", lambda g: str([list(g[v]) for v in g])),
    "JSON pairs": edges_only(".json", lambda g: json.dumps(pairs(g), indent=1), ANY),
    "JSON lists": Writer(".json", lambda g: json.dumps(nx.to_dict_of_lists(g)), PLAIN),
    "JSON parts": Writer(".json", lambda g: json.dumps({"nodes": list(g), "edges": pairs(g)}), ANY),
    "node-link": Writer(".json", lambda g: json.dumps(nx.node_link_data(g, edges="links")), ANY),
    "typed": edges_only(".txt", lambda g: lines(g.edges, "-")),
    "typed in a line": edges_only(".txt", lambda g: ", ".join(f"{u}-{v}" for u, v in g.edges)),
    "colon lists": Writer(".lst", lambda g: colon_lists(g, " "), PLAIN),
    "colon lists, commas": Writer(".txt", lambda g: colon_lists(g, ", "), PLAIN),
    "colon lists, tabs": Writer(".txt", lambda g: colon_lists(g, "\t"), PLAIN),
    "showg": Writer(
        ".txt", lambda g: f"\nGraph 1, order {len(g)}.\n" + colon_lists(g, " ").replace("\n", ";\n")
    ),
    "networkx lists": Writer(".adjlist", lambda g: through_file(nx.write_adjlist, g), PLAIN),
    "bare lists": Writer(".adjlist", lambda g: "\n".join(nx.generate_adjlist(g)) + "\n", PLAIN),
    "bare mutual lists": Writer(".csv", lambda g: lines(([v, *g[v]] for v in g), ","), PLAIN),
    "METIS": Writer(".graph", metis, FROM_1),
    "weighted METIS": Writer(".graph", weighted_metis, FROM_1),
    "TGF": Writer(".tgf", lambda g: lines([*([v] for v in g), "#", *g.edges]), PLAIN),
    "TGF with labels": Writer(
        ".tgf",
        lambda g: lines([*enumerate(g), "#", *nx.convert_node_labels_to_integers(g).edges]),
        PLAIN[2:],
    ),
    "DOT": Writer(".dot", lambda g: nx.nx_pydot.to_pydot(as_text(weighted(g))).to_string(), ANY),
    "Pajek": Writer(".net", lambda g: through_file(nx.write_pajek, as_text(g)), ANY),
    "GML": Writer(".gml", lambda g: through_file(nx.write_gml, as_text(g)), ANY),
    "GraphML": Writer(".graphml", lambda g: through_file(nx.write_graphml, g), ANY),
    "graph6": Writer(".g6", lambda g: nx.to_graph6_bytes(g, header=False)),
    "sparse6": Writer(".s6", lambda g: nx.to_sparse6_bytes(g, header=False)),
    "Matrix Market": Writer(
        ".mtx",
        lambda g: through_file(lambda f: scipy.io.mmwrite(f, nx.to_scipy_sparse_array(g))),
        FROM_1,
    ),
    "DIMACS": Writer(
        ".col",
        lambda g: lines([("p edge", len(g), g.size()), *(("e", *e) for e in g.edges)]),
        FROM_1,
    ),
    "PACE": Writer(".gr", lambda g: lines([("p tw", len(g), g.size()), *g.edges]), FROM_1),
}


def leda(graph):
    nodes, edges = ["|{}|"] * len(graph), [f"{u} {v} 0 |{{}}|" for u, v in graph.edges]
    return lines(
        [row] for row in ["LEDA.GRAPH", "void", "void", -2, len(nodes), *nodes, len(edges), *edges]
    )


def lgl(graph):
    later = {u: [v for w, v in graph.edges if w == u] for u in graph}
    return "".join(f"# {u}\n" + lines((v, 1.5) for v in vs) for u, vs in later.items() if vs)


def gdf(graph):
    nodes, edges = lines([v] for v in graph), lines(graph.edges, ",")
    return f"nodedef>name VARCHAR\n{nodes}edgedef>node1 VARCHAR,node2 VARCHAR\n{edges}"


def epanet(graph):
    pipes = lines((f"p{at}", *edge) for at, edge in enumerate(graph.edges))
    return (
        f"[TITLE]\nA town\n\n[JUNCTIONS]\n{lines((v, 0) for v in graph)}\n[PIPES]\n{pipes}[END]\n"
    )


def matpower(graph):
    branches = lines(((*edge, "0.1;") for edge in graph.edges), "\t")
    return f"function mpc = town\n%% branch data\nmpc.branch = [\n{branches}];\n"


NAMED = {
    "LEDA": Writer(".gw", leda, FROM_1),
    "LGL": Writer(".lgl", lgl, PLAIN),
    "GDF": Writer(".gdf", gdf, PLAIN),
    "GEXF": Writer(".gexf", lambda g: through_file(nx.write_gexf, g), PLAIN),
    "NEXUS": Writer(".nex", lambda g: f"#NEXUS\nbegin network;\nedges\n{lines(g.edges)};\nend;\n"),
    "YAML": Writer(".yaml", lambda g: yaml.safe_dump(nx.to_dict_of_lists(g)), PLAIN),
    "YAML pairs": Writer(".yml", lambda g: yaml.safe_dump(pairs(g)), PLAIN),
    "YAML node-link": Writer(".yml", lambda g: yaml.safe_dump(nx.node_link_data(g, edges="links"))),
    "Mermaid": Writer(".mmd", lambda g: "graph LR\n" + lines(g.edges, " --- "), PLAIN),
    "EPANET": Writer(".inp", epanet, PLAIN),
    "MATPOWER": Writer(".m", matpower, FROM_1),
    "multiline": Writer(".txt", lambda g: through_file(nx.write_multiline_adjlist, g), PLAIN),
    "scipy": Writer(".txt", lambda g: str(nx.to_scipy_sparse_array(g))),
    "zip": Writer(".zip", lambda g: archive(g, "zip")),
    "tar": Writer(".tar.gz", lambda g: archive(g, "tar")),
}
