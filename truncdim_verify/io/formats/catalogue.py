"""The formats that are read, and the way from a path to its graphs."""

import os
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice
from pkgutil import resolve_name

from ...errors import InputError
from .builder import LoadedGraph
from .foreign import UnreadFormatError
from .source import ReadOptions, Source, naming_errors, read_source, source_name

_TABLES, _PASTED = "tables.reader:read", "pasted.reader:read"
# A reader is imported when it is used, since every worker loads this file and few read one.
FORMATS = {
    **dict.fromkeys(("edgelist", "csv", "tsv", "parents", "matrix", "markdown", "xlsx"), _TABLES),
    **dict.fromkeys(("graph6", "sparse6"), "graphs.graph6:read"),
    **dict.fromkeys(("dimacs", "pace"), "graphs.dimacs:read"),
    "mtx": "graphs.matrix_market:read",
    "gml": "graphs.gml:read",
    "graphml": "graphs.graphml:read",
    "json": "pasted.reader:read_json",
    "newick": "graphs.newick:read",
    "adjlist": "graphs.adjacency:read",
    **{name: f"graphs.{name}:read" for name in ("metis", "tgf", "pajek", "dot", "igraph")},
    **dict.fromkeys(("pasted", "pairs"), _PASTED),
    "smiles": "graphs.molecules:read_smiles",
    **dict.fromkeys(("mol", "sdf"), "graphs.molecules:read_molfiles"),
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
    from .graphs.molecules import may_be_smiles
    from .pasted.reader import recognises_value
    from .recognition import TABLE, recognise
    from .series import read_series

    if not source.text or source.text.isspace():
        raise InputError("the file is empty")
    lowered = replace(options, format=options.format and options.format.lower())
    source = replace(source, options=lowered)
    name = recognise(source, lowered)
    reader = _TABLES if name == TABLE and not options.format else FORMATS.get(name)
    if reader is None:
        raise InputError(f"there is no format {options.format!r}; {_FORMATS_READ}")
    if name == "matrix" and not options.describes_table and recognises_value(source):
        reader = _PASTED
    is_for_lists = name == "adjlist" and options.columns is None and options.null is None
    if options.describes_table and reader != _TABLES and not is_for_lists:
        raise InputError(f"--columns, --null, --header and --delimiter are for tables, not {name}")
    read = resolve_name(f"{__package__}.{reader}")
    for item in read_series(source, read) if reader in (_TABLES, _PASTED) else read(source):
        if name == TABLE and may_be_smiles(source):
            item.remarks.append("the rows are read as edges; for molecules, use --format smiles")
        yield item
