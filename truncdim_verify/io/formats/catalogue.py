"""The formats that are read, and the way from a path to its graphs."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice

from ...errors import InputError
from .builder import LoadedGraph
from .foreign import UnreadFormatError
from .graphs import (
    adjacency,
    dimacs,
    dot,
    gml,
    graph6,
    graphml,
    igraph,
    matrix_market,
    metis,
    newick,
    pajek,
    tgf,
)
from .options import ReadOptions
from .pasted import reader as pasted
from .recognition import TABLE, recognise
from .source import Source, naming_errors, read_source, source_name
from .tables import reader as tables

Reader = Callable[[Source], Iterator[LoadedGraph | InputError]]

FORMATS: dict[str, Reader] = {
    **dict.fromkeys(
        ("edgelist", "csv", "tsv", "parents", "matrix", "markdown", "xlsx"), tables.read
    ),
    "graph6": graph6.read,
    "sparse6": graph6.read,
    "dimacs": dimacs.read,
    "pace": dimacs.read,
    "mtx": matrix_market.read,
    "gml": gml.read,
    "graphml": graphml.read,
    "json": pasted.read_json,
    "newick": newick.read,
    "adjlist": adjacency.read,
    "metis": metis.read,
    "tgf": tgf.read,
    "pajek": pajek.read,
    "dot": dot.read,
    "igraph": igraph.read,
    "pasted": pasted.read,
    "pairs": pasted.read,
}
_FORMATS_READ = f"the formats read are {', '.join(FORMATS)}"


def load_graphs(
    path: str | os.PathLike[str], options: ReadOptions | None = None
) -> Iterator[LoadedGraph | InputError]:
    """Each graph of a file. Where the rest of the file can still be read, an error is yielded."""
    options = options or ReadOptions()
    name = source_name(path)
    with naming_errors(name):
        try:
            source = read_source(path, options.sheet)
            items = _with_errors(_read(source, options))
            opening = list(islice(items, 2))
            if not opening:
                raise InputError("there is no graph in it")
            if len(opening) == 1 and isinstance(opening[0], InputError):
                raise opening[0]
        except UnreadFormatError as error:
            raise InputError(f"{error.cause}; {_FORMATS_READ}", line=error.line) from None
        for position, item in enumerate(chain(opening, items), 1):
            if isinstance(item, InputError):
                item.source = name
            else:
                item.label = f"{name}#{position}" if len(opening) > 1 else name
                item.remarks += source.remarks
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


def _read(source: Source, options: ReadOptions) -> Iterator[LoadedGraph | InputError]:
    if not source.text or source.text.isspace():
        raise InputError("the file is empty")
    name = recognise(source, options).lower()
    if name == TABLE and not options.format:
        return tables.read(replace(source, options=options))
    if name not in FORMATS:
        raise InputError(f"there is no format {options.format!r}; {_FORMATS_READ}")
    reader = FORMATS[name]
    if name == "matrix" and not options.describes_table and pasted.recognises_value(source):
        reader = pasted.read
    is_for_lists = name == "adjlist" and options.columns is None and options.null is None
    if options.describes_table and reader is not tables.read and not is_for_lists:
        raise InputError(f"--columns, --null, --header and --delimiter are for tables, not {name}")
    return reader(replace(source, options=replace(options, format=options.format and name)))
