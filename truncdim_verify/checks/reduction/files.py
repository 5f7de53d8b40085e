"""What can be written for a report: its graph, a picture, its instance and a certificate."""

from dataclasses import dataclass

from ...definition import Problem, value_name
from ...errors import FalseStatementError, InputError, UndecidedError
from ...io.drawing import can_plot, picture_format
from ...io.formats import graph_text, write_atomically
from ...io.formats.files import make_directory, require_writable, short_digest
from ...io.formats.writers import format_for
from ...proofs.files import write_certificate
from ...running.engines import Limits
from .report import Report
from .sources import source_of

PICTURE_DIRECTORY = "truncdim-findings"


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
            write_atomically(
                make_directory(self.instance_directory) / name, report.instance.to_text()
            )
        if report.graph is None or report.k is None:
            if self.graph:
                raise UndecidedError(f"{self.graph} is not written: the gadget built no graph")
            return {}
        if self.graph:
            write_atomically(self.graph, graph_text(report.graph, format_for(self.graph)))
        paths = {"picture": self._draw(report) if is_shown else None}
        if self.certificate_directory:
            paths["certificate"] = self._certify(report, self.certificate_directory, number)
        return {key: path for key, path in paths.items() if path}

    def _draw(self, report: Report) -> str | None:
        """A false lemma gets a picture unasked, where one can be drawn."""
        if self.picture and self.is_paper:
            from .picture import draw_reduction

            draw_reduction(self.picture, report)
            return self.picture
        report = report.shrunk or report
        if self.picture:
            return _draw_target(self.picture, report)
        if not (can_plot() and any(claim.part is not None for claim in report.failed)):
            return None
        try:
            directory = make_directory(self.home or self.instance_directory or PICTURE_DIRECTORY)
            return _draw_target(
                f"{directory}/lemma-{short_digest(repr(report.failed))}.svg", report
            )
        except InputError:
            return None  # It is too large or has no place, and the report still has the set.

    def _certify(self, report: Report, directory: str, number: int) -> str:
        assert report.graph and report.k
        name = "dim_k" if list(report.verifications) == ["dim_k"] else "f_k"
        digest = short_digest(graph_text(report.graph, "json") + str(report.k))
        path = make_directory(directory) / f"{name}-{number}-{digest}.cert"
        proved = write_certificate(path, report.graph, report.k, name == "f_k", self.limits).size
        if getattr(report, name) not in (None, proved):
            said = getattr(report, name)
            raise FalseStatementError(f"{path} proves {proved}, but the engines say {said}")
        return str(path)


def _draw_target(path: str, report: Report) -> str:
    """With the set that breaks a lemma, or else with a smallest set."""
    from ...io.drawing.picture import draw_graph

    graph, k = report.graph, report.k
    assert graph and k
    broken = next((claim for claim in report.failed if claim.part is not None), None)
    sensors, part, dominating, title = None, [], False, "the gadget's graph"
    if broken:
        sensors, part = graph.indices(broken.vertices or ()), graph.indices(broken.part or ())
        title = f"false: {broken.statement}"
    elif report.verifications:
        name, verification = next(iter(report.verifications.items()))
        best, dominating = min(verification.results, key=lambda r: r.size), name == "f_k"
        sensors = graph.indices(best.vertices)
        title = (
            f"{value_name(k, dominating)} {'≤' if verification.size is None else '='} {best.size}"
        )
    problem = Problem.of(graph.adjacency, k, dominating)
    draw_graph(path, graph, problem, sensors, title, part, ring_label="the lemma's part")
    return path
