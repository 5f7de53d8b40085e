"""`truncdim certify`"""

import click

from ..io.formats.files import FilePath, require_writable
from ..proofs.files import checker_source, write_certificate
from ..running.engines import Limits
from . import options
from .inputs import Batch, graphs, problem_keys, reporting_infeasible
from .output import Exit, print_json, progress_line, say
from .sets import Asked, problem_options


@click.command("certify")
@problem_options
@click.option("-o", "--out", required=True, metavar="CERT", help="The certificate to write.")
@click.option(
    "--checker", "checker_path", metavar="FILE.py", help="Also write the stand-alone checker."
)
@options.limited(None, ilp=False)
@graphs
@options.as_json
def command(
    batch: Batch, asked: Asked, out: str, checker_path: str | None, limits: Limits, as_json: bool
) -> Exit:
    """Write a certificate of optimality that needs no solver to check.

    \b
    Example:
      truncdim certify instances/ieee33.csv -k 2 -o feeder.cert --checker checker.py
    """
    loaded, problem = batch.only_problem(asked)
    require_writable(out, checker_path)
    about = problem_keys(loaded, problem)
    with reporting_infeasible(about, as_json), progress_line(f"certifying {loaded.label}"):
        beside: dict[FilePath, str] = {checker_path: checker_source()} if checker_path else {}
        certificate = write_certificate(out, problem, limits.for_only_case(), beside)
    if as_json:
        keys = {"size": certificate.size, "set": certificate.vertices, "file": out}
        print_json(about | keys)
    else:
        say(f"wrote {out}")
        say(str(certificate))
    return Exit.OK
