"""A claim's files: its theorems, and a counterexample with its graphs, pictures and proofs."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ....definition import IndexedGraph, Parameter, Problem
from ....errors import InputError
from ....graphs.codes import from_code
from ....io.drawing import can_plot
from ....io.formats.files import short_digest, write_together
from ....proofs.checkers.stored_formats import format_of
from ....proofs.files import checker_source
from ....running.engines import Limits
from ...evidence import Evidence
from ..cases.listing import case_text
from .report import ClaimReport, Record

FORMAT, VERSION, VERSION_WITH_PARAMETER = "truncdim-counterexample", 1, 2


def save_counterexample(
    directory: Path,
    report: ClaimReport,
    own: list[Parameter],
    limits: Limits,
    notify: Callable[[str], None],
) -> list[str]:
    """The files written for the smallest."""
    statement, record = report.statement, report.counterexamples[0]
    evidence = Evidence(directory, "counterexample", [statement, record["where"]])
    is_classical = all(Parameter.from_json(value, own).is_classical for value in record["values"])
    version = VERSION if is_classical else VERSION_WITH_PARAMETER
    stored = {"format": FORMAT, "version": version, "statement": statement} | record
    evidence.texts({".json": json.dumps(stored) + "\n"})
    for number, value in enumerate(record["values"], 1):
        if value["graph"] is None:
            continue
        part, code = f"-{number}" if len(record["values"]) > 1 else "", value["graph"]
        graph = from_code(code)
        graph = IndexedGraph(value.get("names", graph.names), graph.adjacency)
        problem = Problem.of(graph, value["k"], Parameter.from_json(value, own))
        evidence.texts({f"{part}.{'s6' if code.startswith(':') else 'g6'}": code + "\n"})
        if value["set"] is None:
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


def save_theorems(directory: Path, certificate: str, theorems: list[Record]) -> dict[str, Any]:
    """The certificate, the program that checks it, and a picture of the constructions.

    If any of them would replace another file, all get a digest in their names. It returns the keys
    for a report.
    """
    texts = {
        "theorem{}.cert": certificate,
        "checker{}.py": checker_source(format_of(certificate.encode())),
    }
    picture = "constructions{}.svg"
    saved: list[str] = []
    is_taken = any(_holds_other(directory / name.format(""), x) for name, x in texts.items())
    is_taken |= (directory / picture.format("")).exists() > (directory / "theorem.cert").exists()
    mark = f"-{short_digest(''.join(texts.values()))}" if is_taken else ""
    files = {directory / name.format(mark): text for name, text in texts.items()}
    try:
        write_together(files)
        saved += map(str, files)
        if can_plot() and any(theorem.get("constructions") for theorem in theorems):
            from ....io.drawing.chart import draw_constructions

            draw_constructions(path := directory / picture.format(mark), theorems)
            saved.append(str(path))
    except InputError as error:
        return {"saved": saved, "save_failure": str(error)}
    return {"saved": saved, "save_failure": None}


def _holds_other(path: Path, text: str) -> bool:
    try:
        return path.exists() and not (path.is_file() and path.read_bytes() == text.encode())
    except OSError:
        return True
