"""A set of vertices given on the command line, and what is wrong with it."""

import csv

import click

from ..definition import Flaw, IndexedGraph, Problem
from ..definition.checker import vector
from ..errors import InputError
from ..formats.source import read_source
from . import options
from .output import name_list


def set_options(command: options.Command) -> options.Command:
    listed = click.option(
        "--set", "listed", metavar="A,B,C", help='Vertices; quote as in CSV: "a,b".'
    )
    filed = click.option("--set-file", metavar="FILE", help="A file with one vertex a line.")
    return listed(filed(command))


class GivenSet:
    """Names, each with the line that it came from."""

    def __init__(self, listed: str | None, set_file: str | None) -> None:
        if (listed is None) == (set_file is None):
            raise click.UsageError("give either --set or --set-file")
        self._source: str | None = None
        self._names: list[tuple[int | None, str]]
        if set_file is not None:
            source = read_source(set_file)
            self._source, self._names = source.name, list(source.lines())
        else:
            rows = csv.reader((listed or "").splitlines(), skipinitialspace=True)
            self._names = [(None, cell.strip()) for row in rows for cell in row if cell.strip()]

    def indices(self, graph: IndexedGraph) -> list[int]:
        known = set(graph.names)
        names = []
        for line, name in self._names:
            if name in known or name.strip('"') in known:
                names.append(name if name in known else name.strip('"'))
            elif line is None or not name.startswith("# "):
                raise InputError(
                    f"the graph has no vertex {name!r}", source=self._source, line=line
                )
        return graph.indices(names)


def describe_flaw(graph: IndexedGraph, problem: Problem, sensors: list[int], flaw: Flaw) -> str:
    names = graph.names
    if flaw.collision is None:
        return f"no sensor reaches {names[flaw.unreached or 0]}"
    u, v = flaw.collision
    shared = vector(graph.adjacency, set(sensors), u, problem.k)
    if not shared:
        return f"{names[u]} and {names[v]} look alike: no sensor reaches either"
    entries = name_list([f"{distance} from {names[s]}" for s, distance in shared.items()])
    rest = ", and beyond the other sensors" if len(shared) < len(sensors) else ""
    return f"{names[u]} and {names[v]} look alike: both are {entries}{rest}"
