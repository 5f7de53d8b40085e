"""A counterexample as files: its record, and for each value the graph, a picture and a proof."""

import json
from collections.abc import Callable
from pathlib import Path

from ...definition import IndexedGraph, Problem, Range, check_range, value_name
from ...errors import FalseStatementError, InputError, UndecidedError
from ...graphs.codes import from_code
from ...io.drawing import can_plot
from ...io.formats import write_atomically
from ...io.formats.files import short_digest
from ...proofs.files import write_certificate
from ...running.engines import Limits
from .cases import case_text
from .report import Record

FORMAT, VERSION = "truncdim-counterexample", 1


def save_counterexample(
    directory: Path, statement: str, record: Record, limits: Limits, notify: Callable[[str], None]
) -> list[str]:
    """The files written. One that cannot be is noted, and does not stop the others."""
    stem = f"counterexample-{short_digest(json.dumps([statement, record['where']]))}"
    saved = []

    def save(suffix: str, write: Callable[..., object], *arguments: object) -> None:
        path = directory / f"{stem}{suffix}"
        try:
            write(path, *arguments)
            saved.append(str(path))
        except FalseStatementError:
            raise
        except (InputError, UndecidedError) as error:
            notify(f"{path} is not saved: {error}")

    stored = {"format": FORMAT, "version": VERSION, "statement": statement} | record
    save(".json", write_atomically, json.dumps(stored) + "\n")
    for number, value in enumerate(record["values"], 1):
        part = f"-{number}" if len(record["values"]) > 1 else ""
        kind = "s6" if value["graph"].startswith(":") else "g6"
        save(f"{part}.{kind}", write_atomically, value["graph"] + "\n")
        if can_plot():
            save(f"{part}.svg", _draw, value, case_text(record["where"]))
        save(f"{part}.cert", _certify, value, limits)
    return saved


def _graph(value: Record) -> IndexedGraph:
    graph = from_code(value["graph"])
    return IndexedGraph(value.get("names", graph.names), graph.adjacency)


def _problem(value: Record) -> tuple[Range, bool]:
    return check_range(value["k"]), value["dominating"]


def _draw(path: Path, value: Record, case: str) -> None:
    from ...io.drawing.picture import draw_graph

    graph = _graph(value)
    sign = "=" if value["status"] == "optimal" else "≤"
    title = f"{case}: {value_name(*_problem(value))} {sign} {value['size']}".removeprefix(": ")
    problem = Problem.of(graph.adjacency, *_problem(value))
    draw_graph(path, graph, problem, list(map(int, value["set"])), title)


def _certify(path: Path, value: Record, limits: Limits) -> None:
    proved = write_certificate(path, _graph(value), *_problem(value), limits).size
    if proved not in range(value["lower_bound"], value["size"] + 1):
        raise FalseStatementError(f"{path} proves {proved}, so {value['engine']} is wrong")
