"""`truncdim check`"""

from typing import Any

import click

from ..definition import Explanation, Flaw, Problem, find_flaw, infeasibility
from ..io.formats import ReadOptions
from . import options
from .inputs import Batch, problem_keys
from .output import Exit, counted, print_json, say
from .sets import Asked, GivenSet, problem_options, set_options


@click.command("check")
@click.argument("file", metavar="GRAPH")
@problem_options
@set_options
@options.reading
@options.as_json
def command(
    file: str,
    asked: Asked,
    listed: str | None,
    set_file: str | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Say whether a set is valid, and if not, why.

    \b
    Example:
      truncdim check instances/ieee33.csv -k inf --set 1,18,25
    """
    given = GivenSet(listed, set_file)
    batch = Batch(file, reading)
    for loaded in batch:
        with batch.skipping_unusable(loaded):
            graph = loaded.graph
            sensors = given.indices(graph)
            for problem in (asked.problem(graph, k) for k in asked.ranges):
                k = problem.range
                flaw = find_flaw(problem, sensors)
                batch.record(Exit.REFUTED if flaw else Exit.OK)
                if as_json:
                    keys = _flaw_keys(problem, sensors, flaw)
                    print_json(problem_keys(loaded, problem) | keys)
                    continue
                batch.introduce(loaded)
                if flaw:
                    say(f"k = {k}: not valid; {Explanation(problem, sensors, flaw)}")
                else:
                    kind = problem.parameter.adjective
                    say(f"k = {k}: valid; the set of {counted(len(sensors), 'sensor')} is {kind}")
    return batch.exit


def _flaw_keys(problem: Problem, sensors: list[int], flaw: Flaw | None) -> dict[str, Any]:
    keys: dict[str, Any] = {"valid": flaw is None, "size": len(sensors)}
    keys |= Explanation(problem, sensors, flaw).to_json() if flaw else {}
    if infeasible := flaw and infeasibility(problem):
        keys |= {"status": "infeasible", "reason": infeasible}
    return keys
