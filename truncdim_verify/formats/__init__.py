"""Files in and out. Nothing here knows of solving."""

from .builder import LoadedGraph
from .catalogue import FORMATS, load_graph, load_graphs
from .files import atomic_path, write_atomically
from .options import ReadOptions
from .writers import WRITERS, graph_text

__all__ = [
    "FORMATS",
    "WRITERS",
    "LoadedGraph",
    "ReadOptions",
    "atomic_path",
    "graph_text",
    "load_graph",
    "load_graphs",
    "write_atomically",
]
