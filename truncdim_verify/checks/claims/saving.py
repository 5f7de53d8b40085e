"""A counterexample as files: its record, and for each value the graph, a picture and a proof."""

import json
from collections.abc import Callable
from pathlib import Path

from ...definition import IndexedGraph, Parameter, Problem
from ...graphs.codes import from_code
from ...running.engines import Limits
from ..evidence import Evidence
from .cases import case_text
from .report import Record

FORMAT, VERSION, VERSION_WITH_PARAMETER = "truncdim-counterexample", 1, 2


def save_counterexample(
    directory: Path, statement: str, record: Record, limits: Limits, notify: Callable[[str], None]
) -> list[str]:
    """The files written."""
    evidence = Evidence(directory, "counterexample", [statement, record["where"]])
    is_classical = all(Parameter.from_json(value).is_classical for value in record["values"])
    version = VERSION if is_classical else VERSION_WITH_PARAMETER
    stored = {"format": FORMAT, "version": version, "statement": statement} | record
    evidence.texts({".json": json.dumps(stored) + "\n"})
    for number, value in enumerate(record["values"], 1):
        part, code = f"-{number}" if len(record["values"]) > 1 else "", value["graph"]
        graph = from_code(code)
        graph = IndexedGraph(value.get("names", graph.names), graph.adjacency)
        problem = Problem.of(graph, value["k"], Parameter.from_json(value))
        evidence.texts({f"{part}.{'s6' if code.startswith(':') else 'g6'}": code + "\n"})
        if value["status"] == "infeasible":
            continue
        known = (
            f"{problem.value_name} {'=' if value['status'] == 'optimal' else '≤'} {value['size']}"
        )
        title = f"{case_text(record['where'])}: {known}".removeprefix(": ")
        evidence.picture(f"{part}.svg", problem, list(map(int, value["set"])), title)
        said = range(value["lower_bound"], value["size"] + 1)
        evidence.certificate(f"{part}.cert", problem, limits, said)
    for suffix, error in evidence.failures.items():
        notify(f"{evidence.path(suffix)} is not saved: {error}")
    return list(evidence.saved.values())
