"""`truncdim check`"""

from typing import Any

import click

from ..definition import Explanation, Flaw, Problem, counted, find_flaw, infeasibility
from . import options
from .inputs import Batch, graphs, problem_keys
from .output import Exit, print_json, say
from .sets import Asked, GivenSet, problem_options, set_options


@click.command("check")
@problem_options
@set_options
@graphs
@options.as_json
def command(batch: Batch, asked: Asked, given: GivenSet | None, as_json: bool) -> Exit:
    """Say whether a set is valid, and if not, why.

    \b
    Example:
      truncdim check instances/ieee33.csv -k inf --set 1,18,25
    """
    if given is None:
        raise click.UsageError("give either --set or --set-file")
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
