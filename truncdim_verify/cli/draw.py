"""`truncdim draw`"""

from pathlib import PurePath

import click

from ..definition import Range, Status, find_flaw, require_feasible, value_name
from ..io.drawing import picture_format
from ..io.formats import ReadOptions
from ..io.formats.files import require_writable
from ..running.engines import VERIFY_SECONDS, Limits, start_solving
from . import options
from .inputs import only_graph, problem_keys, reporting_infeasible
from .output import Exit, counted, print_json, progress_line, say
from .sets import GivenConditions, GivenSet, condition_options, set_options


@click.command("draw")
@click.argument("file")
@options.problem
@condition_options
@click.option("-o", "--out", required=True, metavar="FILE", help="An .svg, .png or .pdf to write.")
@set_options
@options.limited(VERIFY_SECONDS, ilp=False)
@options.reading
@options.as_json
def command(
    file: str,
    ranges: list[Range],
    dominating: bool,
    conditions: GivenConditions,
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

    k = options.only_range(ranges)
    loaded = only_graph(file, reading)
    given = None if listed is None and set_file is None else GivenSet(listed, set_file)
    require_writable(out)
    graph, value = loaded.graph, value_name(k, dominating)
    require_drawable(graph)
    problem = conditions.on(graph).problem(graph, k, dominating)
    with reporting_infeasible(problem_keys(loaded, k, dominating), as_json):
        require_feasible(graph, problem)
    with progress_line(f"drawing {loaded.label}"):
        if given is None:
            with limits.pool(1) as pool:
                best = start_solving(pool, graph, problem, limits.for_only_case()).result()
            sensors = graph.indices(best.vertices)
            code = Exit.OK if best.status is Status.OPTIMAL else Exit.UNDECIDED
            caption = (
                f"{best.lower_bound} ≤ {value} ≤ {best.size}" if code else f"{value} = {best.size}"
            )
        else:
            sensors = given.indices(graph)
            code = Exit.REFUTED if find_flaw(problem, sensors) else Exit.OK
            caption = f"{counted(len(sensors), 'sensor')}, {'not ' * bool(code)}valid for {value}"
        draw_graph(out, graph, problem, sensors, f"{PurePath(loaded.label).name}: {caption}")
    if as_json:
        drawn = {
            "file": out,
            "set": [graph.names[v] for v in sensors],
            "valid": code is not Exit.REFUTED,
        }
        print_json(problem_keys(loaded, k, dominating) | drawn)
    else:
        say(f"wrote {out}: {caption}")
    return code
