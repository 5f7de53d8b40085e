"""`truncdim draw`"""

from pathlib import PurePath

import click

from ..definition import Problem, Solution, Status, counted, find_flaw, require_feasible
from ..definition.results import Infeasible, Unsettled
from ..errors import InfeasibleError, UndecidedError
from ..io.drawing import picture_format
from ..io.formats.files import require_writable
from ..running.engines import VERIFY_SECONDS, Limits, start_solving
from . import options
from .inputs import Batch, graphs, problem_keys, reporting_infeasible
from .output import Exit, print_json, progress_line, say
from .sets import Asked, GivenSet, problem_options, set_options


@click.command("draw")
@problem_options
@click.option("-o", "--out", required=True, metavar="FILE", help="An .svg, .png or .pdf to write.")
@set_options
@options.limited(VERIFY_SECONDS, ilp=False)
@graphs
@options.as_json
def command(
    batch: Batch, asked: Asked, out: str, given: GivenSet | None, limits: Limits, as_json: bool
) -> Exit:
    """Draw the graph with a smallest set, or with a set of yours.

    \b
    Example:
      truncdim draw instances/ieee33.csv -k 3 -o feeder.svg
    """
    picture_format(out)
    from ..io.drawing.picture import draw_graph, require_drawable

    loaded, problem = batch.only_problem(asked)
    require_writable(out)
    graph, value = loaded.graph, problem.value_name
    require_drawable(graph)
    about = problem_keys(loaded, problem)
    with reporting_infeasible(about, as_json), progress_line(f"drawing {loaded.label}"):
        require_feasible(problem)
        if given is None:
            best = _best_set(problem, limits)
            sensors = graph.indices(best.vertices)
            code = Exit.OK if best.status is Status.OPTIMAL else Exit.UNDECIDED
            known = f"{best.lower_bound} ≤ {value} ≤" if code else f"{value} ="
            caption = f"{known} {best.size}"
        else:
            sensors = given.indices(graph)
            code = Exit.REFUTED if find_flaw(problem, sensors) else Exit.OK
            caption = f"{counted(len(sensors), 'sensor')}, {'not ' * bool(code)}valid for {value}"
        draw_graph(out, problem, sensors, f"{PurePath(loaded.label).name}: {caption}")
    if as_json:
        names = [graph.names[v] for v in sensors]
        drawn = {"file": out, "set": names, "valid": code is not Exit.REFUTED}
        print_json(about | drawn)
    else:
        say(f"wrote {out}: {caption}")
    return code


def _best_set(problem: Problem, limits: Limits) -> Solution:
    """Under a test, only the search can tell whether there is a set to draw."""
    with limits.pool(1) as pool:
        best = start_solving(pool, problem, limits.for_only_case()).solution()
    if isinstance(best, Infeasible):
        raise InfeasibleError(best.message)
    if isinstance(best, Unsettled):
        raise UndecidedError(f"no valid set was found: {best.message}")
    return best
