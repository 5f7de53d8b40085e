"""The formats, and which one a file is in."""

import os
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from ..errors import InputError
from . import dimacs, edge_table, gml, graph6, graphml, matrix_market, newick, node_link
from .builder import LoadedGraph
from .options import ReadOptions
from .source import NotTextError, Source, naming_errors, read_source, source_name

Reader = Callable[[Source, ReadOptions], Iterator[LoadedGraph | InputError]]

FORMATS: dict[str, Reader] = {
    **dict.fromkeys(("edgelist", "csv", "tsv", "parents", "matrix"), edge_table.read),
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "dimacs": dimacs.read,
    "pace": dimacs.read,
    "mtx": matrix_market.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "json": node_link.read,
    "newick": newick.read,
}
_SUFFIXES = {
    suffix: name
    for name, suffixes in {
        "graph6": ".g6 .graph6",
        "sparse6": ".s6 .sparse6",
        "dimacs": ".col .clq .dimacs",
        "pace": ".gr",
        "mtx": ".mtx .mm",
        "gml": ".gml",
        "graphml": ".graphml",
        "json": ".json .jsonl",
        "newick": ".nwk .newick .nhx .tre",
    }.items()
    for suffix in suffixes.split()
}
_SIGNATURES = {
    "mtx": r"\s*%+MatrixMarket",
    "graphml": r"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)",
    "json": r"""\s*(?:\{\s*["}]|\[\s*[\[{])""",
    "dimacs": r"(?:\s*+[c#%][^\n]*+)*+\s*p[ \t]+[a-z]+[ \t]+\S+[ \t]+\S+[ \t]*$",
    "gml": r"(?:\s*+(?:#|creator\b|version\b)[^\n]*+)*+\s*graph\s*\[",
    "newick": r"(?:\s*+(?:#[^\n]*+|\[[^\]]*+\]))*+\s*\((?![^\n()]*\)[ \t,;]+\()",
}
# These would pass for tables, and be misread.
_FOREIGN_SUFFIXES = {".adjlist", ".d6", ".dot", ".gexf", ".gv", ".metis", ".nex", ".nexus", ".paj"}
_FOREIGN_CONTENT = re.compile(
    r"^[ \t]*(?:\*vertices\b|#nexus\b|<gexf|(?:strict\s+)?(?:di)?graph\b[^\n]*\s*\{|dl\s+n\s*=)",
    re.IGNORECASE | re.MULTILINE,
)
_SNIFFED_CHARACTERS = 2**20
_FORMATS_READ = f"the formats read are {', '.join(FORMATS)}"


def load_graphs(
    path: str | os.PathLike[str], options: ReadOptions | None = None
) -> Iterator[LoadedGraph | InputError]:
    """Each graph of a file. Where the rest of the file can still be read, an error is yielded."""
    options = options or ReadOptions()
    name = source_name(path)
    with naming_errors(name):
        try:
            source = read_source(path)
            items = _with_errors(_reader(source, options)(source, options))
            opening = list(islice(items, 2))
            if not opening:
                raise InputError("there is no graph in it")
            if len(opening) == 1 and isinstance(opening[0], InputError):
                raise opening[0]
        except (NotTextError, edge_table.NotATableError) as error:
            raise InputError(f"{error.cause}; {_FORMATS_READ}", line=error.line) from None
        for position, item in enumerate(chain(opening, items), 1):
            if isinstance(item, InputError):
                item.source = name
            else:
                item.label = f"{name}#{position}" if len(opening) > 1 else name
            yield item


def load_graph(path: str | os.PathLike[str], options: ReadOptions | None = None) -> LoadedGraph:
    """The only graph of a file."""
    first, *more = islice(load_graphs(path, options), 2)
    for item in first, *more:
        if isinstance(item, InputError):
            raise item
    if more or isinstance(first, InputError):
        raise InputError("holds several graphs, and one is needed here", source=source_name(path))
    return first


def _with_errors(items: Iterator[LoadedGraph | InputError]) -> Iterator[LoadedGraph | InputError]:
    """A reader's fatal error comes after the graphs before it, so that those are not lost."""
    try:
        yield from items
    except InputError as error:
        yield error


def _reader(source: Source, options: ReadOptions) -> Reader:
    if not source.text or source.text.isspace():
        raise InputError("the file is empty")
    name = options.format or _detect(source, options)
    if name.lower() not in FORMATS:
        raise InputError(f"there is no format {name!r}; {_FORMATS_READ}")
    reader = FORMATS[name.lower()]
    if options.describes_table and reader is not edge_table.read:
        raise InputError(f"--columns, --null, --header and --delimiter are for tables, not {name}")
    return reader


def _detect(source: Source, options: ReadOptions) -> str:
    start = source.text[:_SNIFFED_CHARACTERS]
    if source.suffix in _FOREIGN_SUFFIXES or _FOREIGN_CONTENT.search(start[:2000]):
        raise InputError(f"this format is not read; {_FORMATS_READ}")
    if source.suffix in _SUFFIXES:
        return _SUFFIXES[source.suffix]
    if options.describes_table:
        return "edgelist"
    for name, signature in _SIGNATURES.items():
        if re.match(signature, start, re.IGNORECASE | re.MULTILINE):
            return name
    lines = (line for _, line in source.lines() if not line.startswith("#"))
    opening = list(islice(lines, 20))
    one_word_each = all(not re.search(r"[\s,]", line) for line in opening)
    return "graph6" if opening and one_word_each and graph6.recognises(opening[0]) else "edgelist"
