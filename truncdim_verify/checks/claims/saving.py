"""A claim's files: its theorems, and a counterexample with its graphs, pictures and proofs."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from ...definition import IndexedGraph, Parameter, Problem
from ...errors import InputError
from ...graphs.codes import from_code
from ...io.drawing import can_plot
from ...io.formats.files import write_together
from ...proofs.standalone import checker_source
from ...running.engines import Limits
from ..evidence import Evidence
from .cases import case_text
from .report import ClaimReport

if TYPE_CHECKING:
    from .theorems import Theorem

FORMAT, VERSION, VERSION_WITH_PARAMETER = "truncdim-counterexample", 1, 2


def save_counterexample(
    directory: Path, report: ClaimReport, limits: Limits, notify: Callable[[str], None]
) -> list[str]:
    """The files written for the smallest."""
    statement, record = report.statement, report.counterexamples[0]
    evidence = Evidence(directory, "counterexample", [statement, record["where"]])
    is_classical = all(Parameter.from_json(value).is_classical for value in record["values"])
    version = VERSION if is_classical else VERSION_WITH_PARAMETER
    stored = {"format": FORMAT, "version": version, "statement": statement} | record
    evidence.texts({".json": json.dumps(stored) + "\n"})
    for number, value in enumerate(record["values"], 1):
        if value["graph"] is None:
            continue
        part, code = f"-{number}" if len(record["values"]) > 1 else "", value["graph"]
        graph = from_code(code)
        graph = IndexedGraph(value.get("names", graph.names), graph.adjacency)
        problem = Problem.of(graph, value["k"], Parameter.from_json(value))
        evidence.texts({f"{part}.{'s6' if code.startswith(':') else 'g6'}": code + "\n"})
        if value["status"] == "infeasible":
            continue
        sign = "=" if value["status"] == "optimal" else "≤"
        title = f"{case_text(record['where'])}: {problem.value_name} {sign} {value['size']}"
        sensors = list(map(int, value["set"]))
        evidence.picture(f"{part}.svg", problem, sensors, title.removeprefix(": "))
        if value["engine"] != "theorem":
            evidence.certificate(
                f"{part}.cert", problem, limits, value["lower_bound"], value["size"]
            )
    for suffix, error in evidence.failures.items():
        notify(f"{evidence.path(suffix)} is not saved: {error}")
    return list(evidence.saved.values())


def save_theorems(
    directory: Path, report: ClaimReport, theorems: "list[Theorem]", notify: Callable[[str], None]
) -> list[str]:
    """The certificate, the program that checks it, and a picture of the constructions."""
    from ...proofs.theorems import certificate_text

    lines = dict.fromkeys(theorem.proof.line for theorem in theorems)
    texts = {
        directory / "theorem.cert": certificate_text(lines),
        directory / "checker.py": checker_source(),
    }
    saved: list[str] = []
    picture = directory / "constructions.svg"
    try:
        write_together(texts)
        saved += map(str, texts)
        if can_plot() and any(theorem.get("constructions") for theorem in report.theorems):
            from ...io.drawing.constructions import draw_constructions

            draw_constructions(picture, report.theorems)
            saved.append(str(picture))
    except InputError as error:
        notify(f"not everything is saved: {error}")
    return saved
