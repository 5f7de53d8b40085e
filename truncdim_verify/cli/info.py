"""`truncdim info`"""

import click

from . import options
from .inputs import Batch, graph_keys, graphs
from .output import Exit, name_list, print_json, say

FIRST_NAMES = 8


@click.command("info")
@graphs
@options.as_json
def command(batch: Batch, as_json: bool) -> Exit:
    """Show what was read from a file, and what was dropped.

    \b
    Example:
      truncdim info instances/ieee33.csv
    """
    for loaded in batch:
        graph = loaded.graph
        if as_json:
            shape = {"components": graph.component_count, "forest": graph.is_forest}
            notes = {"dropped": loaded.dropped, "remarks": loaded.remarks}
            print_json(graph_keys(loaded) | {"format": loaded.format} | shape | notes)
            continue
        batch.introduce(loaded)
        say(f"  format      {loaded.format}")
        say(f"  components  {graph.component_count:,}")
        say(f"  cycles      {'none' if graph.is_forest else 'some'}")
        more = ", …" if graph.order > FIRST_NAMES else ""
        say(f"  vertices    {name_list(graph.names[:FIRST_NAMES])}{more}")
        say(f"  dropped     {', '.join(loaded.dropped) or 'nothing'}")
    return batch.exit
