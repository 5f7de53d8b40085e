"""`truncdim warm`"""

import click

from ..warming import warm
from .output import Exit, progress_line, say


@click.command("warm")
def command() -> Exit:
    """Compile the kernels now, for a CI image or a cluster.

    They are kept beside the package, or else in the user's cache; NUMBA_CACHE_DIR chooses a folder.

    \b
    Example:
      truncdim warm
    """
    with progress_line("compiling"):
        warm()
    say("the kernels are compiled")
    return Exit.OK
