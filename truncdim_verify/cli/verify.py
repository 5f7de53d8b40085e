"""`truncdim verify`"""

from collections import Counter

import click
from click.core import ParameterSource

from ..definition import IndexedGraph, Range, Verdict, Verification, value_name
from ..io.formats import LoadedGraph, ReadOptions
from ..running.engines import ENGINES, VERIFY_SECONDS, Limits, Verifying, judge
from . import options
from .inputs import Batch, problem_keys
from .output import Exit, counted, name_list, print_json, print_table, progress_line, say
from .sets import GivenConditions, condition_options

_EXIT = {
    Verdict.AGREE: Exit.OK,
    Verdict.DISAGREE: Exit.REFUTED,
    Verdict.UNDECIDED: Exit.UNDECIDED,
    Verdict.INFEASIBLE: Exit.REFUTED,
}


@click.command("verify")
@click.argument("file")
@options.problem
@condition_options
@click.option("--claim", type=click.IntRange(min=0), metavar="N", help="A published value to test.")
@click.option(
    "--engine",
    "engines",
    type=click.Choice(list(ENGINES)),
    multiple=True,
    help="Run only this engine; may be repeated.  [default: all that suit the graph]",
)
@options.limited(VERIFY_SECONDS)
@options.jobs
@options.reading
@options.as_json
def command(
    file: str,
    ranges: list[Range],
    dominating: bool,
    conditions: GivenConditions,
    claim: int | None,
    engines: tuple[str, ...],
    limits: Limits,
    jobs: int | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Run independent engines, and say whether they agree.

    \b
    Example:
      truncdim verify instances/ieee33.csv -k 2 --claim 9
    """
    batch, outcomes = Batch(file, reading), Counter[str]()
    limit_source = click.get_current_context().get_parameter_source("time_limit")
    is_brief = not engines and limit_source is ParameterSource.DEFAULT

    def start(graph: IndexedGraph, k: Range) -> Verifying:
        share, given = batch.share(limits, jobs), conditions.on(graph)
        return Verifying(pool, graph, k, dominating, share, engines or None, is_brief, given)

    def report(loaded: LoadedGraph, k: Range, work: Verifying) -> None:
        show(f"{loaded.label}: verifying {value_name(k, dominating)}")
        verification = work.result(claim)
        batch.record(_EXIT[verification.verdict])
        outcomes[_outcome(verification)] += 1
        if as_json:
            keys = problem_keys(loaded, k, dominating)
            print_json(keys | verification.to_json() | {"claim": claim})
        else:
            batch.introduce(loaded)
            _print(value_name(k, dominating), verification)

    with limits.pool(jobs) as pool, progress_line(f"reading {file}") as show:
        batch.work_through(ranges, start, report, pool, pool.size // 2)
    if outcomes.total() > 1 and not as_json:
        say()
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in sorted(outcomes.items()))
        say(f"{counted(outcomes.total(), 'case')}: {counts}")
    return batch.exit


def _outcome(verification: Verification) -> str:
    """The verdict `disagree` is also that of a false claim, on which the engines may all agree."""
    is_refuted = verification.verdict is Verdict.DISAGREE
    if is_refuted and judge(verification.results).verdict is not Verdict.DISAGREE:
        return "refuted"
    return verification.verdict


def _print(value: str, verification: Verification) -> None:
    size = "" if verification.size is None else f" = {verification.size}"
    say()
    say(f"{value}{size}  {_outcome(verification)}: {verification.message}")
    results = verification.results
    if not results:
        return
    print_table(
        ["engine", "family", "status", "size", "bound", "seconds", ""],
        [
            [
                r.engine,
                ENGINES[r.engine].family,
                r.status,
                r.size,
                r.lower_bound,
                f"{r.seconds:.2f}",
                r.message or "",
            ]
            for r in results
        ],
    )
    say(f"  set: {name_list(min(results, key=lambda result: result.size).vertices)}")
