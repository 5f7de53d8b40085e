"""Sets of vertices given on the command line, and what is wrong with one."""

import csv
import functools
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import click

from ..definition import DIM, IndexedGraph, Parameter, Problem, Range
from ..errors import InputError
from ..io.formats.source import read_source
from . import options


def set_options(command: options.Command) -> options.Command:
    listed = click.option(
        "--set", "listed", metavar="A,B,C", help='Vertices; quote as in CSV: "a,b".'
    )
    filed = click.option("--set-file", metavar="FILE", help="A file with one vertex a line.")
    return listed(filed(command))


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
                raise InputError(
                    f"the graph has no vertex {name!r}", source=self._source, line=line
                )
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


def problem_options(command: options.Command) -> options.Command:
    """`-k`, the parameter and the conditions, handed over as `asked`."""

    @functools.wraps(command)
    def gathered(ranges: list[Range] | None, parameter: Parameter | None, **others: Any) -> Any:
        def given(name: str) -> GivenSet | None:
            listed, file = others.pop(name), others.pop(f"{name}_file")
            if not listed and file is None:
                return None
            return GivenSet("\n".join(listed) if listed else None, file, f"--{name}")

        for k in ranges or ():
            (parameter or DIM).checked_range(k)
        asked = Asked(ranges or [None], parameter, given("require"), given("forbid"))
        return command(asked=asked, **others)

    decorated: options.Command = gathered
    for name, verb in ("forbid", "cannot"), ("require", "must"):
        filed = click.option(f"--{name}-file", metavar="FILE", help="The same, one vertex a line.")
        meaning = f"Vertices that {verb} hold a sensor."
        listed = click.option(f"--{name}", metavar="A,B", multiple=True, help=meaning)
        decorated = listed(filed(decorated))
    meaning = "The range: 2, 1..4, 1,3 or inf.  [default: inf, or 1 for a code]"
    ranges = click.option("-k", "ranges", type=options.Ranges(), help=meaning)
    return ranges(options.parameter(decorated))
