"""`truncdim export`"""

import click

from ..definition import Range
from ..io.exporting import MODEL_FORMATS, write_model
from ..io.formats import ReadOptions
from ..running.engines import Limits
from . import options
from .inputs import only_graph, problem_keys, reporting_infeasible
from .output import Exit, print_json, progress_line, say
from .sets import GivenConditions, condition_options


@click.command("export")
@click.argument("file")
@options.problem
@condition_options
@click.option(
    "--to",
    type=click.Choice(MODEL_FORMATS, case_sensitive=False),
    required=True,
    help="wcnf is the form from before 2022, with a 'p' line; wcnf-2022 is the current one.",
)
@click.option(
    "-o", "--out", required=True, metavar="OUT", help="The model; the map is OUT.map.json."
)
@click.option(
    "--size", type=click.IntRange(min=0), metavar="N", help="For cnf: a set of at most N?"
)
@click.option("--proof", metavar="FILE", help="For a cnf with no solution, write a DRAT proof.")
@options.limited(None, ilp=False)
@options.reading
@options.as_json
def command(
    file: str,
    ranges: list[Range],
    dominating: bool,
    conditions: GivenConditions,
    to: str,
    out: str,
    size: int | None,
    proof: str | None,
    limits: Limits,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Write the model for another solver.

    \b
    Examples:
      truncdim export instances/ieee33.csv -k 2 --to lp -o feeder.lp
      truncdim export instances/ieee33.csv -k 2 --to cnf --size 8 -o no.cnf --proof no.drat
    """
    k = options.only_range(ranges)
    loaded = only_graph(file, reading)
    about, given = problem_keys(loaded, k, dominating), conditions.on(loaded.graph)
    with reporting_infeasible(about, as_json), progress_line(f"exporting {loaded.label}"):
        written = write_model(out, loaded.graph, k, dominating, to, size, proof, limits, given)
    refuted = proof is not None and written.proof is None
    if as_json:
        print_json(about | vars(written))
    else:
        say(f"wrote {', '.join(filter(None, vars(written).values()))}")
        if refuted:
            say(f"there is no proof to write: a valid set of at most {size} exists")
    return Exit.REFUTED if refuted else Exit.OK
