"""Reading a million edges, against the released version."""

import tempfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

from .inputs import graphs
from .measure import Comparison, script
from .rows import Cell, Row, cell

EDGES = 10**6
LAYOUTS = {
    "an edge list of numbers": ("", "{} {}\n"),
    "CSV with names and weights": ("source,target,weight\n", "Bus {},Bus {},1.5\n"),
}


def reading() -> Iterator[Row]:
    @cache
    def measure(header: str, row: str) -> Cell:
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "edges.txt")
            edges = graphs("tree", EDGES + 1)[0].edges
            path.write_text(header + "".join(row.format(*edge) for edge in edges))
            timed = f"load_graph({str(path)!r})"
            ours = partial(script, "from truncdim_verify.io.formats import load_graph", timed)
            released = partial(
                script, "from truncdim_verify.formats import load_graph", timed, True
            )
            return cell(Comparison.of(ours, released), 1.2)

    for name, layout in LAYOUTS.items():
        yield (
            f"reading a million edges / version 0.1, {name}",
            "≤ 1.2",
            lambda _, x=layout: measure(*x),
        )
