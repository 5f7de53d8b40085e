"""`truncdim corpus`"""

from dataclasses import replace
from pathlib import Path

import click

from ..checks.audit.corpus import CorpusCase, load_corpus, recomputed, shipped_corpus, write_corpus
from ..checks.audit.findings import load_case
from ..definition import Form, counted
from ..io.formats.files import mark_input, require_writable
from ..running.engines import VERIFY_SECONDS, Limits
from . import options
from .output import Exit, print_json, progress_line, say


@click.command("corpus")
@click.argument("file", required=False)
@click.option("--add", "findings", metavar="FINDING", multiple=True, help="Add a saved finding.")
@click.option("-o", "--out", metavar="FILE", help="Write the corpus with the values found now.")
@options.limited(VERIFY_SECONDS)
@options.as_json
def command(
    file: str | None, findings: tuple[str, ...], out: str | None, limits: Limits, as_json: bool
) -> Exit:
    """Recompute the regression corpus, or the one in FILE, with both oracles.

    With --add, FILE is written, and is started if it does not exist.

    \b
    Example:
      truncdim corpus
    """
    if findings and not (out := out or file):
        raise click.UsageError("--add needs a FILE or --out")
    is_new = bool(findings and file and not Path(file).exists())
    recorded = [] if is_new else load_corpus(file or shipped_corpus())
    held = {replace(entry, dim_k=0, f_k=0) for entry in recorded}
    added = [entry for entry in dict.fromkeys(map(_unsolved, findings)) if entry not in held]
    # A corpus is kept up to date by writing it over itself.
    mark_input(file or shipped_corpus(), protected=False)
    require_writable(out)
    found = []
    with progress_line("starting") as show:
        for entry in recomputed(recorded + added, limits):
            found.append(entry)
            show(f"{len(found):,} of {len(recorded + added):,} cases")
    wrong = [(old, new) for old, new in zip(recorded, found, strict=False) if old != new]
    if out:
        write_corpus(out, found)
    if as_json:
        print_json({"cases": len(found), "wrong": [old.name for old, _ in wrong]})
    else:
        for old, new in wrong:
            say(f"{old.name}: recorded {old.dim_k} and {old.f_k}, found {new.dim_k} and {new.f_k}")
        say(f"ilp and sat agree on {counted(len(found), 'case')}; {len(wrong)} were recorded wrong")
    return Exit.REFUTED if wrong else Exit.OK


def _unsolved(finding: str) -> CorpusCase:
    """A case whose own value a corpus cannot hold is kept with those of dim_k and f_k."""
    case, name = load_case(finding, None), "-".join(Path(finding).stem.split())
    has_value = case.parameter.kind.form is not Form.TEST and case.has_answer
    about = case.parameter.to_json() if has_value and not case.parameter.is_classical else {}
    return CorpusCase(name, case.k, 0, 0, case.order, case.edges, **about)
