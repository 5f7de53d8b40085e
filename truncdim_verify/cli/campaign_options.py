"""Options of the commands that run through many cases."""

from dataclasses import replace

import click

from ..io.formats.files import make_directory, require_writable
from ..running.campaigns import Setting
from . import options
from .output import note


def _setting(jobs: int | None, scheduler: str | None) -> Setting:
    return Setting(jobs, scheduler, notify=note)


setting = options.gathered(
    "setting",
    _setting,
    click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster."),
    options.jobs,
)


def journalled(setting: Setting, directory: str | None, *outputs: str | None) -> Setting:
    """With a journal in this directory, once it and the other outputs are seen to be writable."""
    journal = make_directory(directory) / "journal.jsonl" if directory else None
    require_writable(journal, *outputs)
    return replace(setting, journal=journal)


where = click.option(
    "--where", metavar="EXPR", multiple=True, help="Keep the cases where this holds."
)


loops = click.option(
    "--for",
    "loops",
    metavar="NAME=VALUES",
    multiple=True,
    help="Such as n=8..60, n=5.., k=1,2,inf or 'G=trees(2..9)'; may be repeated.",
)
defines = click.option(
    "--define", "defines", metavar="PATH.py", multiple=True, help="Add this file's functions."
)
