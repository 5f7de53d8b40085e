"""`truncdim info`"""

import click

from ..io.formats import ReadOptions
from . import options
from .inputs import Batch, graph_keys
from .output import Exit, name_list, print_json, say

FIRST_NAMES = 8


@click.command("info")
@click.argument("file", metavar="GRAPH")
@options.reading
@options.as_json
def command(file: str, reading: ReadOptions, as_json: bool) -> Exit:
    """Show what was read from a file, and what was dropped.

    \b
    Example:
      truncdim info instances/ieee33.csv
    """
    batch = Batch(file, reading)
    for loaded in batch:
        graph = loaded.graph
        if as_json:
            print_json(
                graph_keys(loaded)
                | {
                    "format": loaded.format,
                    "components": graph.component_count,
                    "forest": graph.is_forest,
                    "dropped": loaded.dropped,
                    "remarks": loaded.remarks,
                }
            )
            continue
        batch.introduce(loaded)
        say(f"  format      {loaded.format}")
        say(f"  components  {graph.component_count:,}")
        say(f"  cycles      {'none' if graph.is_forest else 'some'}")
        more = ", …" if graph.order > FIRST_NAMES else ""
        say(f"  vertices    {name_list(graph.names[:FIRST_NAMES])}{more}")
        say(f"  dropped     {', '.join(loaded.dropped) or 'nothing'}")
    return batch.exit
