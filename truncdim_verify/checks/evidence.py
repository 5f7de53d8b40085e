"""The files behind a finding or a counterexample: its record, graph, picture and certificate."""

import json
from collections.abc import Callable, Collection
from pathlib import Path
from typing import Any

from ..definition import Form, Problem
from ..errors import FalseStatementError, InputError, UndecidedError
from ..io.drawing import can_plot
from ..io.formats.files import make_directory, short_digest, write_together
from ..proofs.files import write_certificate
from ..running.engines import Limits

DEFAULT_DIRECTORY = "truncdim-findings"


class Evidence:
    """Files are named by a digest of what they are about, so that no run replaces another's.

    One that cannot be written is noted in `failures`, and does not stop the others.
    """

    def __init__(self, directory: str | Path, name: str, about: object) -> None:
        self._stem = Path(directory, f"{name}-{short_digest(json.dumps(about, default=repr))}")
        self.saved: dict[str, str] = {}
        self.failures: dict[str, InputError | UndecidedError] = {}

    def path(self, suffix: str) -> str:
        return f"{self._stem}{suffix}"

    def texts(self, by_suffix: dict[str, str]) -> None:
        files = {self.path(suffix): text for suffix, text in by_suffix.items()}
        self._save(list(by_suffix), lambda: write_together(files))

    def picture(
        self,
        suffix: str,
        problem: Problem,
        sensors: Collection[int] | None,
        title: str,
        **more: Any,
    ) -> None:
        """It is left out if it cannot be drawn here."""
        if can_plot():
            from ..io.drawing.picture import draw_graph, is_drawable

            if is_drawable(problem.graph):
                path = self.path(suffix)
                self._save([suffix], lambda: draw_graph(path, problem, sensors, title, **more))

    def certificate(
        self, suffix: str, problem: Problem, limits: Limits, low: int | None, high: int | None
    ) -> None:
        """`low` and `high` are what the engines say of the value, if anything."""
        if problem.parameter.kind.form is Form.TEST:
            return

        def certify() -> None:
            size = write_certificate(self.path(suffix), problem, limits).size or 0
            if not (low or 0) <= size <= (size if high is None else high):
                cause = f"{self.path(suffix)} proves {size}, so an engine is wrong"
                raise FalseStatementError(cause)

        self._save([suffix], certify)

    def _save(self, suffixes: list[str], write: Callable[[], None]) -> None:
        try:
            make_directory(self._stem.parent)
            write()
        except FalseStatementError:
            raise
        except (InputError, UndecidedError) as error:
            self.failures[suffixes[0]] = error
        else:
            self.saved |= {suffix: self.path(suffix) for suffix in suffixes}
