"""`truncdim certify`"""

import click

from ..certificates.files import write_certificate
from ..certificates.standalone import checker_source
from ..definition import Range
from ..engines import Limits
from ..formats import ReadOptions, write_atomically
from ..formats.files import require_writable
from . import options
from .inputs import only_graph, problem_keys
from .output import Exit, print_json, progress_line, say


@click.command("certify")
@click.argument("file")
@options.problem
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
    with progress_line(f"certifying {loaded.label}"):
        certificate = write_certificate(out, loaded.graph, k, dominating, limits.for_only_case())
    if checker_path:
        write_atomically(checker_path, checker_source())
    if as_json:
        keys = {"size": certificate.size, "set": certificate.vertices, "file": out}
        print_json(problem_keys(loaded, k, dominating) | keys)
    else:
        say(f"wrote {out}")
        say(str(certificate))
    return Exit.OK
