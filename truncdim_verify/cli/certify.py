"""`truncdim certify`"""

import click

from ..definition import Range
from ..io.formats import ReadOptions
from ..io.formats.files import require_writable
from ..proofs.files import write_certificate
from ..proofs.standalone import checker_source
from ..running.engines import Limits
from . import options
from .inputs import only_graph, problem_keys, reporting_infeasible
from .output import Exit, print_json, progress_line, say
from .sets import GivenConditions, condition_options


@click.command("certify")
@click.argument("file")
@options.problem
@condition_options
@click.option("-o", "--out", required=True, metavar="CERT", help="The certificate to write.")
@click.option(
    "--checker", "checker_path", metavar="FILE.py", help="Also write the stand-alone checker."
)
@options.limited(None, ilp=False)
@options.reading
@options.as_json
def command(
    file: str,
    ranges: list[Range],
    dominating: bool,
    conditions: GivenConditions,
    out: str,
    checker_path: str | None,
    limits: Limits,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Write a certificate of optimality that needs no solver to check.

    \b
    Example:
      truncdim certify instances/ieee33.csv -k 2 -o feeder.cert --checker checker.py
    """
    k = options.only_range(ranges)
    loaded = only_graph(file, reading)
    require_writable(out, checker_path)
    about, given = problem_keys(loaded, k, dominating), vars(conditions.on(loaded.graph))
    with reporting_infeasible(about, as_json), progress_line(f"certifying {loaded.label}"):
        given = given | {"beside": {checker_path: checker_source()} if checker_path else {}}
        limits = limits.for_only_case()
        certificate = write_certificate(out, loaded.graph, k, dominating, limits, **given)
    if as_json:
        keys = {"size": certificate.size, "set": certificate.vertices, "file": out}
        print_json(about | keys)
    else:
        say(f"wrote {out}")
        say(str(certificate))
    return Exit.OK
