"""`truncdim verify`"""

from collections import Counter

import click
from click.core import ParameterSource

from ..definition import Problem, Verdict, Verification
from ..io.formats import LoadedGraph, ReadOptions
from ..running.engines import ENGINES, VERIFY_SECONDS, Bounds, Limits, Schedule, start_verifying
from . import options
from .inputs import Batch, problem_keys
from .output import (
    Exit,
    counted,
    name_list,
    print_json,
    print_stats,
    print_table,
    progress_line,
    say,
)
from .sets import Asked, problem_options

_EXIT = {
    Verdict.AGREE: Exit.OK,
    Verdict.DISAGREE: Exit.REFUTED,
    Verdict.UNDECIDED: Exit.UNDECIDED,
    Verdict.INFEASIBLE: Exit.REFUTED,
}


@click.command("verify")
@click.argument("file", metavar="GRAPH")
@problem_options
@click.option("--claim", type=click.IntRange(min=0), metavar="N", help="A published value to test.")
@click.option(
    "--engine",
    "engines",
    type=click.Choice(list(ENGINES)),
    multiple=True,
    help="Run only this engine; may be repeated.  [default: all that suit the graph]",
)
@options.limited(VERIFY_SECONDS)
@options.stats
@options.jobs
@options.reading
@options.as_json
def command(
    file: str,
    asked: Asked,
    claim: int | None,
    engines: tuple[str, ...],
    limits: Limits,
    stats: bool,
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

    def start(problem: Problem) -> Schedule:
        return start_verifying(pool, problem, batch.share(limits, jobs), engines or None, is_brief)

    def report(loaded: LoadedGraph, work: Schedule) -> None:
        problem = work.problem
        show(f"{loaded.label}: verifying {problem.value_name}")
        verification = work.verification(claim)
        batch.record(_EXIT[verification.verdict])
        outcomes[_outcome(verification)] += 1
        if as_json:
            keys = problem_keys(loaded, problem) | verification.to_json() | {"claim": claim}
            done = {name: x for r in verification.results for name, x in r.stats.items()}
            print_json(keys | ({"stats": done} if stats else {}))
        else:
            batch.introduce(loaded)
            _print(problem.value_name, verification)
            print_stats(verification.results * stats)

    with limits.pool(jobs) as pool, progress_line(f"reading {file}") as show:
        batch.work_through(asked, start, report, pool, pool.size // 2)
    if outcomes.total() > 1 and not as_json:
        say()
        counts = ", ".join(f"{count:,} {outcome}" for outcome, count in sorted(outcomes.items()))
        say(f"{counted(outcomes.total(), 'case')}: {counts}")
    return batch.exit


def _outcome(verification: Verification) -> str:
    """The verdict `disagree` is also that of a false claim, on which the engines may all agree."""
    is_refuted = verification.verdict is Verdict.DISAGREE
    if is_refuted and not Bounds(verification.results).fault:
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
