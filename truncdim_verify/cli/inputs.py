"""The graphs that a command works through, and how each is introduced."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from ..definition import IndexedGraph, Range, range_to_json
from ..errors import InputError
from ..formats import LoadedGraph, ReadOptions, load_graph, load_graphs
from .output import Exit, counted, say, warn, worst

Work = TypeVar("Work")


class Batch:
    """One bad graph in a file is reported, and does not stop the others."""

    def __init__(self, file: str, reading: ReadOptions) -> None:
        self.exit = Exit.OK
        self._file, self._reading = file, reading
        self._introduced: LoadedGraph | None = None

    def __iter__(self) -> Iterator[LoadedGraph]:
        for item in load_graphs(self._file, self._reading):
            if isinstance(item, InputError):
                self._reject(item)
            else:
                warn_of_changes(item)
                yield item

    def record(self, code: Exit) -> None:
        self.exit = worst(self.exit, code)

    def start_each(
        self, ranges: list[Range], start: Callable[[IndexedGraph, Range], Work]
    ) -> Iterator[tuple[LoadedGraph, Range, Work]]:
        """Start work for each graph and k. A graph that the work refuses is reported and left."""
        for loaded in self:
            with self.skipping_unusable(loaded):
                for k in ranges:
                    yield loaded, k, start(loaded.graph, k)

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
        warn(f"error: {error}")
        self.record(Exit.BAD_INPUT)


def only_graph(file: str, reading: ReadOptions) -> LoadedGraph:
    loaded = load_graph(file, reading)
    warn_of_changes(loaded)
    return loaded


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
