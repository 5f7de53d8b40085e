"""`truncdim verify`"""

from collections import Counter

import click
from click.core import ParameterSource

from ..definition import Problem, Solution, Verdict, Verification, counted
from ..io.formats import LoadedGraph
from ..running.engines import ENGINES, VERIFY_SECONDS, Bounds, Limits, Schedule, start_verifying
from . import options
from .inputs import Batch, graphs, problem_keys
from .output import Exit, name_list, print_json, print_stats, print_table, progress_line, say
from .sets import Asked, problem_options

_EXIT = {
    Verdict.AGREE: Exit.OK,
    Verdict.DISAGREE: Exit.REFUTED,
    Verdict.UNDECIDED: Exit.UNDECIDED,
    Verdict.INFEASIBLE: Exit.REFUTED,
}


@click.command("verify")
@problem_options
@options.number("--claim", least=0, help="A published value to test.")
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
@graphs
@options.as_json
def command(
    batch: Batch,
    asked: Asked,
    claim: int | None,
    engines: tuple[str, ...],
    limits: Limits,
    stats: bool,
    jobs: int | None,
    as_json: bool,
) -> Exit:
    """Run independent engines, and say whether they agree.

    \b
    Example:
      truncdim verify instances/ieee33.csv -k 2 --claim 9
    """
    outcomes = Counter[str]()
    limit_source = click.get_current_context().get_parameter_source("seconds")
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

    with limits.pool(jobs) as pool, progress_line(f"reading {batch.file}") as show:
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
    print_table(["engine", "family", "status", "size", "bound", "seconds", ""], map(_row, results))
    say(f"  set: {name_list(Bounds(results).smallest.vertices)}")


def _row(result: Solution) -> list[object]:
    figures = result.size, result.lower_bound, f"{result.seconds:.2f}"
    family = ENGINES[result.engine].family
    return [result.engine, family, result.status, *figures, result.message or ""]
