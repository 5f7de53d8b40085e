"""Files in and out. Nothing here knows of solving."""

from .builder import LoadedGraph
from .catalogue import FORMATS, load_graph, load_graphs
from .files import atomic_path, write_atomically
from .graphs.graph6 import parse_line as parse_graph6
from .source import ReadOptions
from .writers import WRITERS, graph_text
