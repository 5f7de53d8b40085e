"""The regression corpus: graphs with both of their values. docs/stored-files.md has the format."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...definition import DIM, F, Parameter, Range, Verdict, check_range
from ...errors import InputError, UndecidedError
from ...io.formats import write_atomically
from ...io.formats.limits import parse_count
from ...io.formats.source import naming_errors, read_source
from ...running.engines import Limits, Schedule, start_verifying
from ...running.workers import look_ahead
from .case import Case, Edge, simple_edges

if TYPE_CHECKING:
    import networkx as nx

HEADERS = "truncdim-corpus 1", "truncdim-corpus 2"
# In version 2, a line may end with what it is about.
_PARAMETER = re.compile(r"(\s+dominating)?\s+([a-z-]+)\s+times\s+([0-9]{1,9})$")


@dataclass(frozen=True)
class CorpusCase:
    """A graph on 0..order-1, a range, and the values on which `ilp` and `sat` agree.

    For another `parameter` or `times`, both `dim_k` and `f_k` hold its value, which is for
    sets that are `dominating` if that is set.
    """

    name: str
    k: Range
    dim_k: int
    f_k: int
    order: int
    edges: tuple[Edge, ...]
    parameter: str = "resolving"
    times: int = 1
    dominating: bool = False

    @property
    def graph(self) -> nx.Graph[int]:
        return self.case(DIM).networkx_graph()

    @property
    def is_tree(self) -> bool:
        return self.case(DIM).is_tree

    @property
    def asked(self) -> tuple[Parameter, Parameter]:
        """What its two values are of."""
        own = Parameter(self.parameter, self.dominating, self.times)
        return (DIM, F) if own.is_classical else (own, own)

    def case(self, parameter: Parameter) -> Case:
        value = dict(zip(self.asked, (self.dim_k, self.f_k), strict=True)).get(parameter)
        return Case(self.order, self.edges, self.k, parameter, "corpus", value)


def shipped_corpus() -> Path:
    """A wheel has it beside this file; a checkout has it in instances/."""
    packaged = Path(__file__).with_name("corpus.txt")
    return packaged if packaged.exists() else packaged.parents[3] / "instances" / "corpus.txt"


def load_corpus(
    path: str | os.PathLike[str] | None = None, *, parameter: str | None = None
) -> list[CorpusCase]:
    """A file's cases, or those of one `parameter`. The shipped ones are by default of dim_k."""
    wanted = Parameter(parameter).name if parameter else None if path else "resolving"
    source = read_source(path or shipped_corpus())
    lines = [(number, line) for number, line in source.lines() if not line.startswith("#")]
    if not lines or lines[0][1] not in HEADERS:
        cause = f"expected the header {' or '.join(map(repr, HEADERS))}"
        raise InputError(cause, source=source.name, line=1)
    entries = []
    for number, line in lines[1:]:
        with naming_errors(source.name, number):
            entries.append(_parse(line, lines[0][1] == HEADERS[1]))
    return [entry for entry in entries if wanted in (None, entry.parameter)]


def _parse(line: str, has_parameter: bool) -> CorpusCase:
    asked = DIM
    if has_parameter and (found := _PARAMETER.search(line)):
        asked = Parameter(found[2], bool(found[1]), int(found[3]))
        line = line[: found.start()]
    if not re.fullmatch(r"\S+(\s+\S+){5}(\s+[0-9]{1,9}-[0-9]{1,9})*", line):
        raise InputError("expected a name, k, dim_k, f_k, two counts, and edges such as 0-1")
    name, k, *rest = line.split()
    dim_k, f_k, order, size = (parse_count(word, "a value or count") for word in rest[:4])
    edges = simple_edges(order, [list(map(int, pair.split("-"))) for pair in rest[4:]])
    if len(edges) != size:
        raise InputError(f"{size} edges are declared, but {len(edges)} are listed")
    values = check_range(k if k == "inf" else parse_count(k, "k")), dim_k, f_k
    return CorpusCase(name, *values, order, edges, asked.name, asked.times, asked.dominating)


def write_corpus(path: str | os.PathLike[str], entries: Iterable[CorpusCase]) -> None:
    lines = [HEADERS[0], "# name k dim_k f_k vertices edges, then the edges"]
    for entry in sorted(entries, key=lambda entry: entry.case(DIM).complexity):
        counts = entry.name, entry.k, entry.dim_k, entry.f_k, entry.order, len(entry.edges)
        lines.append(" ".join([*map(str, counts), *(f"{u}-{v}" for u, v in entry.edges)]))
        if not entry.asked[0].is_classical:
            lines[0] = HEADERS[1]
            lines[-1] += f"{' dominating' * entry.dominating} {entry.parameter} times {entry.times}"
    write_atomically(path, "\n".join(lines) + "\n")


def recomputed(entries: Iterable[CorpusCase], limits: Limits) -> Iterator[CorpusCase]:
    """Each entry with the values that both oracles find now."""
    with limits.pool() as pool:

        def start(entry: CorpusCase) -> tuple[CorpusCase, list[Schedule]]:
            problems = (entry.case(parameter).problem() for parameter in entry.asked)
            return entry, [start_verifying(pool, p, limits, ["ilp", "sat"]) for p in problems]

        for entry, started in look_ahead(map(start, entries), pool.size):
            values = []
            for verification in (work.verification() for work in started):
                if verification.verdict is not Verdict.AGREE or verification.size is None:
                    raise UndecidedError(f"{entry.name}: {verification.message}")
                values.append(verification.size)
            yield replace(entry, dim_k=values[0], f_k=values[1])
