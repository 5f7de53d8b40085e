"""`truncdim draw`"""

from pathlib import PurePath

import click

from ..definition import Status, find_flaw, require_feasible
from ..io.drawing import picture_format
from ..io.formats import ReadOptions
from ..io.formats.files import require_writable
from ..running.engines import VERIFY_SECONDS, Limits, start_solving
from . import options
from .inputs import only_problem, problem_keys, reporting_infeasible
from .output import Exit, counted, print_json, progress_line, say
from .sets import Asked, GivenSet, problem_options, set_options


@click.command("draw")
@click.argument("file", metavar="GRAPH")
@problem_options
@click.option("-o", "--out", required=True, metavar="FILE", help="An .svg, .png or .pdf to write.")
@set_options
@options.limited(VERIFY_SECONDS, ilp=False)
@options.reading
@options.as_json
def command(
    file: str,
    asked: Asked,
    out: str,
    listed: str | None,
    set_file: str | None,
    limits: Limits,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Draw the graph with a smallest set, or with a set of yours.

    \b
    Example:
      truncdim draw instances/ieee33.csv -k 3 -o feeder.svg
    """
    picture_format(out)
    from ..io.drawing.picture import draw_graph, require_drawable

    loaded, problem = only_problem(file, reading, asked)
    given = None if listed is None and set_file is None else GivenSet(listed, set_file)
    require_writable(out)
    graph, value = loaded.graph, problem.value_name
    require_drawable(graph)
    with reporting_infeasible(problem_keys(loaded, problem), as_json):
        require_feasible(problem)
    with progress_line(f"drawing {loaded.label}"):
        if given is None:
            with limits.pool(1) as pool:
                best = start_solving(pool, problem, limits.for_only_case()).solution()
            sensors = graph.indices(best.vertices)
            code = Exit.OK if best.status is Status.OPTIMAL else Exit.UNDECIDED
            caption = (
                f"{best.lower_bound} ≤ {value} ≤ {best.size}" if code else f"{value} = {best.size}"
            )
        else:
            sensors = given.indices(graph)
            code = Exit.REFUTED if find_flaw(problem, sensors) else Exit.OK
            caption = f"{counted(len(sensors), 'sensor')}, {'not ' * bool(code)}valid for {value}"
        draw_graph(out, problem, sensors, f"{PurePath(loaded.label).name}: {caption}")
    if as_json:
        drawn = {
            "file": out,
            "set": [graph.names[v] for v in sensors],
            "valid": code is not Exit.REFUTED,
        }
        print_json(problem_keys(loaded, problem) | drawn)
    else:
        say(f"wrote {out}: {caption}")
    return code
