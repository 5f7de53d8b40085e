"""What can be written for a report: its graph, a picture, its instance and a certificate."""

from dataclasses import dataclass
from typing import Any

from ...definition import Problem
from ...errors import UndecidedError
from ...io.drawing import picture_format
from ...io.formats import graph_text, write_atomically
from ...io.formats.files import make_directory, require_writable
from ...io.formats.writers import format_for
from ...running.engines import Bounds, Limits
from ..evidence import DEFAULT_DIRECTORY, Evidence
from .report import Report
from .sources import source_of


@dataclass(frozen=True)
class ReportFiles:
    graph: str | None
    picture: str | None
    instance_directory: str | None
    certificate_directory: str | None
    limits: Limits
    is_paper: bool = True
    home: str | None = None
    """Where a false lemma's picture goes if no file is named for it."""

    def __post_init__(self) -> None:
        for path, check_extension in (self.graph, format_for), (self.picture, picture_format):
            if path:
                check_extension(path)
        require_writable(self.graph, self.picture)

    def write(self, report: Report, number: int, is_shown: bool) -> dict[str, str]:
        """Returns the paths of the `picture` and the `certificate`, if there are any."""
        if self.instance_directory:
            name = f"instance-{number}{source_of(report.instance).suffix}"
            path = make_directory(self.instance_directory) / name
            write_atomically(path, report.instance.to_text())
        if report.graph is None or report.k is None:
            if self.graph:
                raise UndecidedError(f"{self.graph} is not written: the gadget built no graph")
            return {}
        if self.graph:
            write_atomically(self.graph, graph_text(report.graph, format_for(self.graph)))
        paths = {"picture": self._draw(report) if is_shown else None}
        if self.certificate_directory and all(v.results for v in report.verifications.values()):
            paths["certificate"] = self._certify(report, self.certificate_directory, number)
        return {key: path for key, path in paths.items() if path}

    def _draw(self, report: Report) -> str | None:
        """A false lemma gets a picture unasked, where one can be drawn."""
        if self.picture and self.is_paper:
            from .picture import draw_reduction

            draw_reduction(self.picture, report)
            return self.picture
        report = report.shrunk or report
        problem, sensors, title, part = _scene(report)
        rings: dict[str, Any] = {"optimal": part, "ring_label": "the lemma's part"}
        if self.picture:
            from ...io.drawing.picture import draw_graph

            draw_graph(self.picture, problem, sensors, title, **rings)
            return self.picture
        directory = self.home or self.instance_directory or DEFAULT_DIRECTORY
        evidence = Evidence(directory, "lemma", report.failed)
        if any(claim.part is not None for claim in report.failed):
            evidence.picture(".svg", problem, sensors, title, **rings)
        return evidence.saved.get(".svg")

    def _certify(self, report: Report, directory: str, number: int) -> str:
        name = "dim_k" if list(report.verifications) == ["dim_k"] else "f_k"
        problem, size = report.problems[name], getattr(report, name)
        evidence = Evidence(directory, f"{name}-{number}", [problem.graph, problem.to_json()])
        evidence.certificate(".cert", problem, self.limits, size, size)
        for error in evidence.failures.values():
            raise error
        return evidence.saved[".cert"]


def _scene(report: Report) -> tuple[Problem, list[int] | None, str, list[int]]:
    """The set that breaks a lemma, with that lemma's part; or else a smallest set."""
    plain = report.problems["dim_k"]
    for claim in report.failed:
        if claim.part is not None:
            sensors = None if claim.vertices is None else plain.graph.indices(claim.vertices)
            return plain, sensors, f"false: {claim.statement}", plain.graph.indices(claim.part)
    for name, verification in report.verifications.items():
        if not verification.results:
            continue
        problem, best = report.problems[name], Bounds(verification.results).smallest
        title = f"{problem.value_name} {'≤' if verification.size is None else '='} {best.size}"
        return problem, plain.graph.indices(best.vertices), title, []
    return plain, None, "the gadget's graph", []
