"""The graphs that a command works through, and how each is introduced."""

import os
import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import click

from ..definition import Problem, counted
from ..errors import InfeasibleError, InputError
from ..io.formats import LoadedGraph, ReadOptions, load_graph, load_graphs
from ..running.engines import Limits, Schedule
from ..running.workers import Pool
from . import options
from .output import Exit, note, print_json, say, warn_of, worst
from .sets import Asked


def graphs_in(file: str, reading: ReadOptions) -> Iterator[LoadedGraph | InputError]:
    """Those of a file, or of an expression such as `petersen(5, 2)` if no file has that name."""
    if not is_expression(file):
        yield from load_graphs(file, reading)
        return
    from ..checks.claims.calls import generated

    graphs = generated(file, (), (), ())
    first = list(islice(graphs, 2))
    if not first:
        raise InputError("this class has no graph", source=file)
    for position, graph in enumerate(chain(first, graphs), 1):
        named = replace(graph, names=list(map(str, graph.names)))
        label = f"{file}#{position}" if len(first) > 1 else file
        yield LoadedGraph(label=label, format="expression", graph=named, dropped=[], remarks=[])


def is_expression(file: str) -> bool:
    return bool(re.fullmatch(r"\s*\w+\(.*\)\s*", file, re.DOTALL)) and not os.path.lexists(file)


class Batch:
    """One bad graph in a file is reported, and does not stop the others."""

    def __init__(self, file: str, reading: ReadOptions) -> None:
        self.exit, self.rejected = Exit.OK, 0
        self.file, self._reading = file, reading
        self._introduced: LoadedGraph | None = None
        self._has_one_case = False

    def __iter__(self) -> Iterator[LoadedGraph]:
        return self._usable(graphs_in(self.file, self._reading))

    def _usable(self, items: Iterable[LoadedGraph | InputError]) -> Iterator[LoadedGraph]:
        for item in items:
            if isinstance(item, InputError):
                self._reject(item)
            else:
                dropped = [f"dropped {', '.join(item.dropped)}"] if item.dropped else []
                if dropped or item.remarks:
                    note(f"{item.label}: {'; '.join(dropped + item.remarks)}")
                yield item

    def only_graph(self) -> LoadedGraph:
        if not is_expression(self.file):
            return next(self._usable([load_graph(self.file, self._reading)]))
        loaded, *others = islice(self, 2)
        if others:
            raise InputError("this command takes one graph, and not a class", source=self.file)
        return loaded

    def only_problem(self, asked: Asked) -> tuple[LoadedGraph, Problem]:
        k, loaded = asked.only_range, self.only_graph()
        return loaded, asked.problem(loaded.graph, k)

    def record(self, code: Exit) -> None:
        self.exit = worst(self.exit, code)

    def share(self, limits: Limits, jobs: int | None) -> Limits:
        """The limits of a case in `work_through`. Many cases get a core each, and one gets all."""
        return limits.for_only_case(jobs) if self._has_one_case else limits

    def work_through(
        self,
        asked: Asked,
        start: Callable[[Problem], Schedule],
        report: Callable[[LoadedGraph, Schedule], None],
        pool: Pool,
        ahead: int,
    ) -> None:
        """Start work for each graph and k, some way `ahead` of the one to be reported next.

        A graph that the work refuses is left out. After an interrupt, whatever has begun is
        reported as it stands.
        """
        pending: deque[tuple[LoadedGraph, Schedule]] = deque()

        def report_down_to(count: int) -> None:
            while len(pending) > count:
                report(*pending[0])
                pending.popleft()

        try:
            items = graphs_in(self.file, self._reading)
            first = list(islice(items, 2 if len(asked.ranges) == 1 else 0))
            self._has_one_case = len(first) == 1
            for loaded in self._usable(chain(first, items)):
                with self.skipping_unusable(loaded):
                    for k in asked.ranges:
                        pending.append((loaded, start(asked.problem(loaded.graph, k))))
                        report_down_to(ahead)
            report_down_to(0)
        except KeyboardInterrupt:
            pool.stop("interrupted")
            for loaded, work in pending:
                if work.has_started:
                    report(loaded, work)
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
            order = counted(loaded.graph.order, "vertex", "vertices")
            say(f"{loaded.label}: {order}, {counted(loaded.graph.edge_count, 'edge')}")
            self._introduced = loaded

    def _reject(self, error: InputError) -> None:
        warn_of(error)
        self.rejected += 1
        self.record(Exit.BAD_INPUT)


graphs = options.gathered("batch", Batch, click.argument("file", metavar="GRAPH"), options.reading)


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


def graph_keys(loaded: LoadedGraph) -> dict[str, Any]:
    graph = loaded.graph
    return {"graph": loaded.label, "vertices": graph.order, "edges": graph.edge_count}


def problem_keys(loaded: LoadedGraph, problem: Problem) -> dict[str, Any]:
    return graph_keys(loaded) | problem.to_json()
