"""Sets of vertices given on the command line, and what is wrong with one."""

import csv
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass

import click

from ..definition import DIM, IndexedGraph, Parameter, Problem, Range
from ..errors import InputError
from ..io.formats.source import read_source
from . import options


class GivenSet:
    """Names, each with the line that it came from."""

    def __init__(self, listed: str | None, set_file: str | None, option: str = "--set") -> None:
        if (listed is None) == (set_file is None):
            raise click.UsageError(f"give either {option} or {option}-file")
        self._source: str | None = None
        self._names: list[tuple[int | None, str]]
        if set_file is not None:
            source = read_source(set_file)
            self._source, self._names = source.name, list(source.lines())
        else:
            rows = csv.reader((listed or "").splitlines(), skipinitialspace=True)
            self._names = [(None, cell.strip()) for row in rows for cell in row if cell.strip()]

    def indices(self, graph: IndexedGraph) -> list[int]:
        return graph.indices(self.among(set(graph.names)))

    def among(self, known: Collection[Hashable], is_strict: bool = True) -> list[str]:
        names = []
        for line, name in self._names:
            if name in known or name.strip('"') in known:
                names.append(name if name in known else name.strip('"'))
            elif line is not None and name.startswith("# "):
                continue
            elif not is_strict:
                names.append(name)
            else:
                cause = f"the graph has no vertex {name!r}"
                raise InputError(cause, source=self._source, line=line)
        return names


@dataclass(frozen=True)
class Asked:
    """All of a problem but its graph. With no `-k`, the one range is None."""

    ranges: Sequence[Range | None]
    parameter: Parameter | None
    required: GivenSet | None
    forbidden: GivenSet | None

    @property
    def only_range(self) -> Range | None:
        if len(self.ranges) != 1:
            raise click.BadParameter("this command takes a single value", param_hint="'-k'")
        return self.ranges[0]

    def problem(self, graph: IndexedGraph, k: Range | None) -> Problem:
        sets = self.required, self.forbidden
        conditions = (given.among(set(graph.names)) if given else () for given in sets)
        return Problem.of(graph, k, self.parameter or DIM, *conditions)

    def condition_names(self, known: Collection[Hashable]) -> list[list[str]]:
        """Where there is no graph to look them up in."""
        sets = self.required, self.forbidden
        must, cannot = (s.among(known, is_strict=False) if s else [] for s in sets)
        if both := set(must).intersection(cannot):
            raise InputError(f"{min(both)!r} is both required and forbidden")
        return [must, cannot]


def _given(listed: str | None, set_file: str | None, option: str = "--set") -> GivenSet | None:
    return None if listed is None and set_file is None else GivenSet(listed, set_file, option)


set_options = options.gathered(
    "given",
    _given,
    click.option("--set", "listed", metavar="A,B,C", help='Vertices; quote as in CSV: "a,b".'),
    click.option("--set-file", metavar="FILE", help="A file with one vertex a line."),
)


def _asked(
    ranges: list[Range] | None,
    parameter: Parameter | None,
    require: tuple[str, ...],
    require_file: str | None,
    forbid: tuple[str, ...],
    forbid_file: str | None,
) -> Asked:
    for k in ranges or ():
        (parameter or DIM).checked_range(k)
    required = _given("\n".join(require) if require else None, require_file, "--require")
    forbidden = _given("\n".join(forbid) if forbid else None, forbid_file, "--forbid")
    return Asked(ranges or [None], parameter, required, forbidden)


_RANGE = "The range: 2, 1..4, 1,3 or inf.  [default: inf, or 1 for a code]"
problem_options = options.gathered(
    "asked",
    _asked,
    click.option("-k", "ranges", type=options.Ranges(), help=_RANGE),
    options.parameter,
    click.option("--require", metavar="A,B", multiple=True, help="These must hold a sensor."),
    click.option("--require-file", metavar="FILE", help="The same, one vertex a line."),
    click.option("--forbid", metavar="A,B", multiple=True, help="These cannot hold a sensor."),
    click.option("--forbid-file", metavar="FILE", help="The same, one vertex a line."),
)
