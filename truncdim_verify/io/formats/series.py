"""Several matrices in one file, with a blank line or a comment between each and the next."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from ...errors import InputError
from .builder import LoadedGraph
from .source import Source
from .tables.table import TOP_ROWS

Reader = Callable[[Source], Iterator[LoadedGraph]]

_GAP = re.compile(r"\n(?:(?:[ \t,;]*+|[#%] .*+)\n)++|\Z")
_TITLE_PARAGRAPHS = 3


def read_series(source: Source, read: Reader) -> Iterator[LoadedGraph]:
    """A graph for each matrix if there are several, and else what `read` makes of the whole."""
    text, start, misses = source.text, 0, 0
    graphs: list[LoadedGraph] = []
    for gap in _GAP.finditer(text):
        if misses > _TITLE_PARAGRAPHS or (gap.end() == len(text) and not graphs):
            break
        if matrix := _matrix(source, start, gap.start(), read):
            graphs.append(matrix)
            start, misses = gap.end(), 0
        else:
            misses += 1
    # Pairs of rows such as `0 1` and `1 0` are as likely the edges of one graph.
    if len(graphs) < 2 or all(loaded.graph.order < 3 for loaded in graphs):
        yield from read(source)
        return
    yield from graphs
    for other in read(_part(source, start, len(text))):
        if other.format not in ("matrix", "pasted", "pairs"):
            raise InputError("this is no matrix, as those above it are", line=source.line_at(start))
        yield other


def _matrix(source: Source, start: int, end: int, read: Reader) -> LoadedGraph | None:
    text = source.text[start:end].rstrip("\n")
    # A square's rows are about as long as they are many, which spares a long list a second reading.
    if text.count("\n") <= len(text.rpartition("\n")[2]) + TOP_ROWS:
        with suppress(InputError):
            graphs = list(read(replace(source, text=text + "\n")))
            if len(graphs) == 1 and graphs[0].format == "matrix" and graphs[0].graph.order > 1:
                names_lines = any(remark.startswith("line") for remark in graphs[0].remarks)
                return next(read(_part(source, start, end))) if names_lines else graphs[0]
    return None


def _part(source: Source, start: int, end: int) -> Source:
    """Its lines keep their numbers."""
    return replace(source, text="\n" * (source.line_at(start) - 1) + source.text[start:end])
