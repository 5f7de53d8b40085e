"""`truncdim reduce`"""

from collections.abc import Iterable

import click

from ..engines import ENGINES, VERIFY_SECONDS, Limits
from ..errors import FalseStatementError, UndecidedError
from ..formats.files import mark_input
from ..formats.source import naming_errors, source_name
from ..processes.user_code import UserFunction
from ..reduction import Instance, Report, all_instances, random_instances, read_instance
from ..reduction.checking import reports
from ..reduction.files import ReportFiles
from ..reduction.matching import FindingMatching
from ..reduction.tally import Tally
from . import options
from .output import Exit, print_json, progress_line, say, warn, worst
from .reduce_text import print_report, print_tally

RANDOM_TRIPLES = 8


@click.command("reduce")
@click.argument("file", required=False)
@click.option(
    "--renumber", is_flag=True, help="Number the elements afresh, even if they are numbers."
)
@click.option("--header/--no-header", default=None, help="Whether FILE has a header.")
@click.option("--pad", is_flag=True, help="Append an independent instance, so that r − M ≥ 2.")
@click.option("--gadget", metavar="PATH.py:NAME", help="Test this reduction, not the paper's.")
@click.option(
    "--all",
    "all_side",
    type=options.POSITIVE,
    metavar="SIDE",
    help="Sweep all instances with SIDE elements a side.",
)
@click.option(
    "--random", "count", type=options.POSITIVE, metavar="COUNT", help="Sweep random instances."
)
@click.option(
    "--side",
    type=options.POSITIVE,
    default=3,
    show_default=True,
    metavar="N",
    help="Elements a side, with --random.",
)
@click.option(
    "--triples",
    type=options.POSITIVE,
    metavar="N",
    help="At most N triples in a sweep.  [default: 8 with --random]",
)
@click.option("--planted", is_flag=True, help="Plant a perfect matching, with --random.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--save", metavar="DIR", help="Write each instance into this directory.")
@click.option(
    "-o", "--out", metavar="FILE", help="Write the graph; the extension picks the format."
)
@click.option("--draw", metavar="FILE", help="Draw the paper's tree: an .svg, .png or .pdf.")
@click.option("--certify", metavar="DIR", help="Write a certificate of f_k into this directory.")
@click.option(
    "--engine",
    "engines",
    type=click.Choice(list(ENGINES)),
    multiple=True,
    help="May be repeated.  [default: sat and dp]",
)
@options.limited(VERIFY_SECONDS)
@options.jobs
@options.as_json
def command(
    file: str | None,
    renumber: bool,
    header: bool | None,
    pad: bool,
    gadget: str | None,
    all_side: int | None,
    count: int | None,
    side: int,
    triples: int | None,
    planted: bool,
    seed: int,
    save: str | None,
    out: str | None,
    draw: str | None,
    certify: str | None,
    engines: tuple[str, ...],
    limits: Limits,
    jobs: int | None,
    as_json: bool,
) -> Exit:
    """Test the reduction from 3-dimensional matching, on FILE or in a sweep.

    \b
    Examples:
      truncdim reduce instances/matching/five-triples.txt
      truncdim reduce --all 2
      truncdim reduce --random 20 --gadget instances/gadgets.py:short_branches
    """
    if [file, all_side, count].count(None) != 2:
        raise click.UsageError("give one of FILE, --all and --random")
    is_sweep = file is None and count != 1
    if (out or draw) and is_sweep:
        raise click.UsageError("--out and --draw are for a single instance")
    if draw and gadget:
        raise click.UsageError("--draw is for the paper's tree; use --out and then truncdim draw")
    for path in filter(None, [file, *(UserFunction.of(gadget).files() if gadget else [])]):
        mark_input(path)
    files = ReportFiles(out, draw, save, certify, limits)

    instances: Iterable[Instance]
    if file is not None:
        instances = [read_instance(file, renumber=renumber, header=header)]
        if remarks := instances[0].remarks:
            warn(f"note: {source_name(file)}: {'; '.join(remarks)}")
    elif all_side:
        instances = all_instances(all_side, triples)
    else:
        most = triples or RANDOM_TRIPLES
        instances = random_instances(count or 0, side, most, planted=planted, seed=seed)
    if pad:
        instances = (instance.padded() for instance in instances)

    code, tally = Exit.OK, Tally()
    label = source_name(file) if file else "the instance"
    with progress_line("solving") as show, naming_errors(label):
        for report in reports(instances, gadget, engines, limits, jobs):
            tally.add(report)
            show(f"{tally.instances:,} instances done")
            own_code = _exit_code(report)
            first_refuted = own_code is Exit.REFUTED and code is not Exit.REFUTED
            code = worst(code, own_code)
            before = _before_padding(report.instance, limits) if pad else None
            certificate = None
            try:
                certificate = files.write(report, tally.instances)
            except UndecidedError as error:
                warn(f"undecided: {error}")
                is_refuted = isinstance(error, FalseStatementError)
                code = worst(code, Exit.REFUTED if is_refuted else Exit.UNDECIDED)
            if as_json:
                print_json(
                    report.to_json() | {"before_padding": before, "certificate": certificate}
                )
            elif first_refuted or not is_sweep:
                print_report(label if file else f"instance {tally.instances}", report, before)
                if certificate:
                    say(f"  certificate of f_k: {certificate}")
    if is_sweep and not as_json:
        if code is Exit.REFUTED:
            say()
        print_tally(tally)
    return code


def _exit_code(report: Report) -> Exit:
    if report.failed or report.contradictions:
        return Exit.REFUTED
    return Exit.OK if report.is_complete else Exit.UNDECIDED


def _before_padding(padded: Instance, limits: Limits) -> dict[str, int | None]:
    original = padded.unpadded()
    with limits.pool() as pool:
        positions = FindingMatching(pool, original, limits).result().positions
    return {"r": original.r, "M": None if positions is None else len(positions)}
