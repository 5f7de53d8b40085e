"""`truncdim generate`"""

import sys
from collections.abc import Iterable, Iterator

import click

from ..checks.claims.calls import generated
from ..errors import InputError
from ..graphs.building import Graph
from ..graphs.codes import to_code
from ..io.formats import WRITERS, graph_text, write_atomically
from ..io.formats.files import mark_input, require_writable
from ..io.formats.writers import format_for
from . import campaign_options
from .output import Exit, note

_HOLD_MANY = ("graph6", "sparse6", "pace", "dimacs", "gml", "json")
# Beyond this, graph6 would be larger than any file that is read.
_GRAPH6_VERTICES = 20_000


@click.command("generate")
@click.argument("expression")
@campaign_options.loops
@campaign_options.where
@campaign_options.defines
@click.option(
    "--to",
    "--format",
    "to",
    type=click.Choice(list(WRITERS), case_sensitive=False),
    help="[default: by the extension, or else graph6; sparse6 for a large graph]",
)
@click.option("-o", "--out", metavar="FILE", help="[default: standard output]")
def command(
    expression: str,
    loops: tuple[str, ...],
    where: tuple[str, ...],
    defines: tuple[str, ...],
    to: str | None,
    out: str | None,
) -> Exit:
    """Write a family's graph, or every graph of a class.

    \b
    Examples:
      truncdim generate 'hypercube(5)' | truncdim verify - -k inf
      truncdim generate 'trees(2..9)' --where 'max_degree(G) <= 3' -o trees.g6
    """
    for path in defines:
        mark_input(path)
    out = None if out == "-" else out
    require_writable(out)
    graphs = generated(expression, loops, where, defines, note)
    texts = _texts(graphs, to or (out and format_for(out)))
    if out:
        write_atomically(out, texts)
    else:
        sys.stdout.writelines(texts)
    return Exit.OK


def _texts(graphs: Iterable[Graph], to: str | None) -> Iterator[str]:
    if to and to not in _HOLD_MANY:
        graphs = [graph for graph, _ in zip(graphs, range(2), strict=False)]
        if len(graphs) > 1:
            raise InputError(f"{to} holds one graph; for more, use one of {', '.join(_HOLD_MANY)}")
    is_empty = True
    for graph in graphs:
        is_empty = False
        if to == "graph6" and graph.order > _GRAPH6_VERTICES:
            raise InputError(f"{graph.order:,} vertices are too many for graph6; use sparse6")
        yield graph_text(graph, to) if to else to_code(graph) + "\n"
    if is_empty:
        raise InputError("these options give no graph")
