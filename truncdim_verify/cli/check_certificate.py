"""`truncdim check-certificate`"""

from dataclasses import replace

import click

from ..definition import range_to_json
from ..io.formats import ReadOptions
from ..proofs.files import read_certificate
from . import options
from .inputs import Batch
from .output import Exit, print_json, progress_line, say
from .sets import Asked, problem_options


@click.command("check-certificate")
@click.argument("cert")
@click.option("--graph", "file", metavar="FILE", help="Also check that it is about this graph.")
@options.number("--claim", least=0, help="Expect this value.")
@problem_options
@options.reading
@options.as_json
def command(
    cert: str,
    file: str | None,
    asked: Asked,
    claim: int | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Check a certificate, with no solver.

    With -k, a parameter or --claim, it must prove just that.

    \b
    Example:
      truncdim check-certificate feeder.cert --graph instances/ieee33.csv -k 2 --claim 9
    """
    k = asked.only_range
    graph = None if file is None else Batch(file, reading).only_graph().graph
    if graph:
        replace(asked, parameter=None).problem(graph, k)
    with progress_line(f"checking {cert}"):
        found = read_certificate(cert, graph)
    conditions = asked.condition_names(found.required + found.forbidden)
    found = found.expecting(k, asked.parameter, claim, *conditions)
    if not as_json:
        for line in str(found).splitlines() if found.theorems else [str(found)]:
            say(line)
    elif found.theorems:
        print_json({"valid": True, "theorems": found.theorems})
    elif found.k is None:
        print_json({"valid": False, "reason": found.reason})
    else:
        value = {"size": found.size, "k": range_to_json(found.k), "dominating": found.dominating}
        value |= {"parameter": found.parameter, "times": found.times}
        value |= {"meaning": found.meaning} if found.meaning else {}
        about = {"vertices": found.order, "edges": found.edge_count, "set": found.vertices}
        given = {"required": found.required, "forbidden": found.forbidden}
        print_json({"valid": True} | value | about | given)
    return Exit.OK if found.valid else Exit.REFUTED
