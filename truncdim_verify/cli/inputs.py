"""The graphs that a command works through, and how each is introduced."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from typing import Any, TypeVar

import click

from ..definition import IndexedGraph, Range, range_to_json
from ..errors import InfeasibleError, InputError
from ..io.formats import LoadedGraph, ReadOptions, load_graph, load_graphs
from ..running.engines import Limits, Race, Verifying
from ..running.workers import Pool
from .output import Exit, counted, print_json, say, warn, warn_of, worst

Work = TypeVar("Work", Race, Verifying)


class Batch:
    """One bad graph in a file is reported, and does not stop the others."""

    def __init__(self, file: str, reading: ReadOptions) -> None:
        self.exit, self.rejected = Exit.OK, 0
        self._file, self._reading = file, reading
        self._introduced: LoadedGraph | None = None
        self._has_one_case = False

    def __iter__(self) -> Iterator[LoadedGraph]:
        return self._usable(load_graphs(self._file, self._reading))

    def _usable(self, items: Iterable[LoadedGraph | InputError]) -> Iterator[LoadedGraph]:
        for item in items:
            if isinstance(item, InputError):
                self._reject(item)
            else:
                warn_of_changes(item)
                yield item

    def record(self, code: Exit) -> None:
        self.exit = worst(self.exit, code)

    def share(self, limits: Limits, jobs: int | None) -> Limits:
        """The limits of a case in `work_through`. Many cases get a core each, and one gets all."""
        return limits.for_only_case(jobs) if self._has_one_case else limits

    def work_through(
        self,
        ranges: list[Range],
        start: Callable[[IndexedGraph, Range], Work],
        report: Callable[[LoadedGraph, Range, Work], None],
        pool: Pool,
        ahead: int,
    ) -> None:
        """Start work for each graph and k, some way `ahead` of the one to be reported next.

        A graph that the work refuses is left out. After an interrupt, whatever has begun is
        reported as it stands.
        """
        pending: deque[tuple[LoadedGraph, Range, Work]] = deque()

        def report_down_to(count: int) -> None:
            while len(pending) > count:
                report(*pending[0])
                pending.popleft()

        try:
            items = load_graphs(self._file, self._reading)
            first = list(islice(items, 2 if len(ranges) == 1 else 0))
            self._has_one_case = len(first) == 1
            for loaded in self._usable(chain(first, items)):
                with self.skipping_unusable(loaded):
                    for k in ranges:
                        pending.append((loaded, k, start(loaded.graph, k)))
                        report_down_to(ahead)
            report_down_to(0)
        except KeyboardInterrupt:
            pool.stop("interrupted")
            for loaded, k, work in pending:
                if work.has_started:
                    report(loaded, k, work)
            raise

    @contextmanager
    def skipping_unusable(self, loaded: LoadedGraph) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            error.source = error.source or loaded.label
            self._reject(error)

    def introduce(self, loaded: LoadedGraph) -> None:
        """Print the graph's heading, unless it is the last one printed."""
        if loaded is not self._introduced:
            if self._introduced:
                say()
            say(heading(loaded))
            self._introduced = loaded

    def _reject(self, error: InputError) -> None:
        warn_of(error)
        self.rejected += 1
        self.record(Exit.BAD_INPUT)


def only_graph(file: str, reading: ReadOptions) -> LoadedGraph:
    loaded = load_graph(file, reading)
    warn_of_changes(loaded)
    return loaded


@contextmanager
def reporting_infeasible(keys: dict[str, Any], as_json: bool) -> Iterator[None]:
    """For a command that then has nothing to write."""
    try:
        yield
    except InfeasibleError as error:
        if as_json:
            print_json(keys | {"status": "infeasible", "size": None, "reason": str(error)})
        else:
            say(f"infeasible: {error}")
        raise click.exceptions.Exit(Exit.REFUTED) from None


def warn_of_changes(loaded: LoadedGraph) -> None:
    dropped = [f"dropped {', '.join(loaded.dropped)}"] if loaded.dropped else []
    if dropped or loaded.remarks:
        warn(f"note: {loaded.label}: {'; '.join(dropped + loaded.remarks)}")


def heading(loaded: LoadedGraph) -> str:
    graph = loaded.graph
    sizes = f"{counted(graph.order, 'vertex', 'vertices')}, {counted(graph.edge_count, 'edge')}"
    return f"{loaded.label}: {sizes}"


def graph_keys(loaded: LoadedGraph) -> dict[str, Any]:
    graph = loaded.graph
    return {"graph": loaded.label, "vertices": graph.order, "edges": graph.edge_count}


def problem_keys(loaded: LoadedGraph, k: Range, dominating: bool) -> dict[str, Any]:
    return graph_keys(loaded) | {"k": range_to_json(k), "dominating": dominating}
