"""What can be written for a report: its graph, a picture, its instance and a certificate."""

from dataclasses import dataclass

from ..certificates.files import write_certificate
from ..drawing import picture_format
from ..engines import Limits
from ..errors import FalseStatementError, UndecidedError
from ..formats import graph_text, write_atomically
from ..formats.files import make_directory, require_writable, short_digest
from ..formats.writers import format_for
from .report import Report


@dataclass(frozen=True)
class ReportFiles:
    graph: str | None
    picture: str | None
    instance_directory: str | None
    certificate_directory: str | None
    limits: Limits

    def __post_init__(self) -> None:
        for path, check_extension in (self.graph, format_for), (self.picture, picture_format):
            if path:
                check_extension(path)
        require_writable(self.graph, self.picture)

    def write(self, report: Report, number: int) -> str | None:
        """Returns the path of the certificate, if there is one."""
        if self.instance_directory:
            path = make_directory(self.instance_directory) / f"instance-{number}.txt"
            write_atomically(path, report.instance.to_text())
        if report.graph is None or report.k is None:
            if self.graph:
                raise UndecidedError(f"{self.graph} is not written: the gadget built no graph")
            return None
        if self.graph:
            write_atomically(self.graph, graph_text(report.graph, format_for(self.graph)))
        if self.picture:
            from .picture import draw_reduction

            draw_reduction(self.picture, report)
        if not self.certificate_directory:
            return None
        content = graph_text(report.graph, "json") + str(report.k)
        path = (
            make_directory(self.certificate_directory)
            / f"f_k-{number}-{short_digest(content)}.cert"
        )
        certified = write_certificate(path, report.graph, report.k, True, self.limits).size
        if report.f_k not in (None, certified):
            raise FalseStatementError(
                f"{path} proves {certified}, but the engines say {report.f_k}"
            )
        return str(path)
