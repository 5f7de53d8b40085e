"""`truncdim export`"""

import click

from ..io.exporting import MODEL_FORMATS, write_model
from ..running.engines import Limits
from . import options
from .inputs import Batch, graphs, problem_keys, reporting_infeasible
from .output import Exit, print_json, progress_line, say
from .sets import Asked, problem_options


@click.command("export")
@problem_options
@click.option(
    "--to",
    type=click.Choice(MODEL_FORMATS, case_sensitive=False),
    required=True,
    help="wcnf is the form from before 2022, with a 'p' line; wcnf-2022 is the current one.",
)
@click.option(
    "-o", "--out", required=True, metavar="OUT", help="The model; the map is OUT.map.json."
)
@options.number("--size", least=0, help="For cnf: a set of at most N?")
@click.option("--proof", metavar="FILE", help="For a cnf with no solution, write a DRAT proof.")
@options.limited(None, ilp=False)
@graphs
@options.as_json
def command(
    batch: Batch,
    asked: Asked,
    to: str,
    out: str,
    size: int | None,
    proof: str | None,
    limits: Limits,
    as_json: bool,
) -> Exit:
    """Write the model for another solver.

    \b
    Examples:
      truncdim export instances/ieee33.csv -k 2 --to lp -o feeder.lp
      truncdim export instances/ieee33.csv -k 2 --to cnf --size 8 -o no.cnf --proof no.drat
    """
    loaded, problem = batch.only_problem(asked)
    about = problem_keys(loaded, problem)
    with reporting_infeasible(about, as_json), progress_line(f"exporting {loaded.label}"):
        written = write_model(out, problem, to, size, proof, limits)
    refuted = proof is not None and written.proof is None
    if as_json:
        print_json(about | vars(written))
    else:
        say(f"wrote {', '.join(filter(None, vars(written).values()))}")
        if refuted:
            say(f"there is no proof to write: a valid set of at most {size} exists")
    return Exit.REFUTED if refuted else Exit.OK
