"""`truncdim check-certificate`"""

import click

from ..definition import Range, range_to_json
from ..io.formats import ReadOptions
from ..proofs.files import read_certificate
from . import options
from .inputs import only_graph
from .output import Exit, print_json, progress_line, say
from .sets import GivenConditions, condition_options


@click.command("check-certificate")
@click.argument("cert")
@click.option("--graph", "file", metavar="FILE", help="Also check that it is about this graph.")
@click.option("-k", "ranges", type=options.Ranges(), help="Also check that it is about this range.")
@click.option("--dominating", is_flag=True, help="Expect f_k; -k or --claim alone expects dim_k.")
@click.option("--claim", type=click.IntRange(min=0), metavar="N", help="Expect this value.")
@condition_options
@options.reading
@options.as_json
def command(
    cert: str,
    file: str | None,
    ranges: list[Range] | None,
    dominating: bool,
    conditions: GivenConditions,
    claim: int | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Check a certificate, with no solver.

    \b
    Example:
      truncdim check-certificate feeder.cert --graph instances/ieee33.csv -k 2 --claim 9
    """
    k = options.only_range(ranges) if ranges else None
    graph = None if file is None else only_graph(file, reading).graph
    if graph:
        conditions.on(graph)
    with progress_line(f"checking {cert}"):
        found = read_certificate(cert, graph)
    found = found.expecting(
        k, dominating, claim, *conditions.names(found.required + found.forbidden)
    )
    if not as_json:
        say(str(found))
    elif found.k is None:
        print_json({"valid": False, "reason": found.reason})
    else:
        value = {"size": found.size, "k": range_to_json(found.k), "dominating": found.dominating}
        about = {"vertices": found.order, "edges": found.edge_count, "set": found.vertices}
        given = {"required": found.required, "forbidden": found.forbidden}
        print_json({"valid": True} | value | about | given)
    return Exit.OK if found.valid else Exit.REFUTED
