"""Options of the commands that run through many cases."""

import functools
from dataclasses import replace
from typing import Any

import click

from ..io.formats.files import make_directory, require_writable
from ..running.campaigns import Setting
from . import options
from .options import Command
from .output import warn


def setting(command: Command) -> Command:
    """Where a campaign runs, handed over as `setting`."""

    @functools.wraps(command)
    def gathered(jobs: int | None, scheduler: str | None, **others: Any) -> Any:
        where = Setting(jobs, scheduler, notify=lambda text: warn(f"note: {text}"))
        return command(setting=where, **others)

    scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")
    return scheduler(options.jobs(gathered))


def journalled(setting: Setting, directory: str | None, *outputs: str | None) -> Setting:
    """With a journal in this directory, once it and the other outputs are seen to be writable."""
    journal = make_directory(directory) / "journal.jsonl" if directory else None
    require_writable(journal, *outputs)
    return replace(setting, journal=journal)


where = click.option(
    "--where", metavar="EXPR", multiple=True, help="Keep the cases where this holds."
)


def cases(command: Command) -> Command:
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
    return loops(where(defines(command)))
