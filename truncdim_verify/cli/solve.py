"""`truncdim solve`"""

import math

import click

from ..definition import Problem, Solution, Status, counted
from ..io.exporting.listing import MAX_SETS, Listing, SmallestSets
from ..io.formats import LoadedGraph
from ..running.engines import ENGINES, Limits, Schedule, start_solving
from . import options
from .inputs import Batch, graphs, problem_keys
from .output import Exit, name_list, print_json, print_stats, progress_line, say
from .sets import Asked, problem_options

SHOWN_SETS = 10
_EXIT = {Status.OPTIMAL: Exit.OK, Status.BOUNDED: Exit.UNDECIDED, Status.INFEASIBLE: Exit.REFUTED}


@click.command("solve")
@problem_options
@click.option(
    "--engine",
    type=click.Choice(["auto", *ENGINES]),
    default="auto",
    help="auto takes dp for a forest. Otherwise sat starts, and branch joins in where it may win.",
)
@click.option("--all", "lists_all", is_flag=True, help="List and count every smallest set.")
@options.number("--max-sets", help=f"With --all.  [default: {MAX_SETS}]")
@options.limited(None)
@options.stats
@options.jobs
@graphs
@options.as_json
def command(
    batch: Batch,
    asked: Asked,
    engine: str,
    lists_all: bool,
    max_sets: int | None,
    limits: Limits,
    stats: bool,
    jobs: int | None,
    as_json: bool,
) -> Exit:
    """Find a smallest set and prove it smallest.

    \b
    Example:
      truncdim solve instances/ieee33.csv -k 2 --dominating
    """
    if max_sets and not lists_all:
        raise click.UsageError("--max-sets goes with --all")
    listings: dict[Schedule, Listing] = {}

    def start(problem: Problem) -> Schedule:
        return start_solving(pool, problem, batch.share(limits, jobs), [engine])

    def report(loaded: LoadedGraph, run: Schedule) -> None:
        problem, value = run.problem, run.problem.value_name
        solution = run.solution(
            lambda low, high: show(f"{loaded.label}: {low:,} ≤ {value} ≤ {high:,}")
        )
        batch.record(_EXIT[solution.status])
        sets = None
        if lists_all:
            show(f"{loaded.label}: listing the sets for {value}")
            # After an interrupt this is asked again, for the sets found until then.
            if run not in listings:
                most = max_sets or MAX_SETS
                listings[run] = Listing(pool, problem, solution, limits, most)
            sets = listings[run].result()
            del listings[run]
            batch.record(Exit.OK if sets.complete else Exit.UNDECIDED)
        if as_json:
            keys = problem_keys(loaded, problem) | (sets or solution).to_json()
            print_json(keys | ({"stats": solution.stats} if stats else {}))
            return
        batch.introduce(loaded)
        say(summary(value, solution))
        if sets and sets.sets:
            _print_sets(sets)
        elif solution.size not in (None, math.inf):
            say(f"  set: {name_list(solution.vertices)}")
        print_stats([solution] * stats)

    with limits.pool(jobs) as pool, progress_line(f"reading {batch.file}") as show:
        batch.work_through(asked, start, report, pool, 4 * pool.size)
    return batch.exit


def _print_sets(sets: SmallestSets) -> None:
    count = counted(sets.count, "smallest set")
    say(f"  {count}" if sets.complete else f"  at least {count}; cut short: {sets.message}")
    for label, names in ("in every one", sets.in_every), ("in none", sets.in_none):
        say(f"  {label}: {'not known' if names is None else name_list(names)}")
    for sensors in sets.sets[:SHOWN_SETS]:
        say(f"  set: {name_list(sensors)}")
    if sets.count > SHOWN_SETS:
        say(f"  … ({sets.count - SHOWN_SETS:,} more; --json lists all)")


def summary(value: str, solution: Solution) -> str:
    if solution.status is Status.INFEASIBLE:
        return f"{value} is infeasible: {solution.message}"
    source = f"{solution.engine}, {solution.seconds:.2f} s"
    if solution.status is Status.OPTIMAL:
        return f"{value} = {solution.size}  (optimal; {source})"
    bounds = f"{solution.lower_bound} ≤ {value} ≤ {solution.size}"
    return f"{bounds}  (bounded; {source}; {solution.message})"
