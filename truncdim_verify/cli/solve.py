"""`truncdim solve`"""

import click

from ..definition import IndexedGraph, Problem, Range, Solution, Status, value_name
from ..engines import ENGINES, Limits, Race, start_solving
from ..formats import LoadedGraph, ReadOptions
from . import options
from .inputs import Batch, problem_keys
from .output import Exit, name_list, print_json, progress_line, say


@click.command("solve")
@click.argument("file")
@options.problem
@click.option(
    "--engine",
    type=click.Choice(["auto", *ENGINES]),
    default="auto",
    help="auto takes dp for a forest. Otherwise sat starts, and branch joins in where it may win.",
)
@options.limited(None)
@options.jobs
@options.reading
@options.as_json
def command(
    file: str,
    ranges: list[Range],
    dominating: bool,
    engine: str,
    limits: Limits,
    jobs: int | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Find a smallest set and prove it smallest.

    \b
    Example:
      truncdim solve instances/ieee33.csv -k 2 --dominating
    """
    batch = Batch(file, reading)

    def start(graph: IndexedGraph, k: Range) -> Race:
        problem = Problem.of(graph.adjacency, k, dominating)
        return start_solving(pool, graph, problem, batch.share(limits, jobs), engine)

    def report(loaded: LoadedGraph, k: Range, run: Race) -> None:
        show(f"{loaded.label}: solving {value_name(k, dominating)}")
        solution = run.result()
        batch.record(Exit.OK if solution.status is Status.OPTIMAL else Exit.UNDECIDED)
        if as_json:
            print_json(problem_keys(loaded, k, dominating) | solution.to_json())
        else:
            batch.introduce(loaded)
            say(summary(value_name(k, dominating), solution))
            say(f"  set: {name_list(solution.vertices)}")

    with limits.pool(jobs) as pool, progress_line(f"reading {file}") as show:
        batch.work_through(ranges, start, report, pool, 4 * pool.size)
    return batch.exit


def summary(value: str, solution: Solution) -> str:
    source = f"{solution.engine}, {solution.seconds:.2f} s"
    if solution.status is Status.OPTIMAL:
        return f"{value} = {solution.size}  (optimal; {source})"
    bounds = f"{solution.lower_bound} ≤ {value} ≤ {solution.size}"
    return f"{bounds}  (bounded; {source}; {solution.message})"
