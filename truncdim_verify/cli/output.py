"""Exit codes, tables, JSON Lines and progress. Text from a file is always shown as plain text."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import Any

from ..definition import Solution
from ..errors import InputError
from ..io.drawing.text import printable

SHOWN_NAMES = 40


class Exit(IntEnum):
    OK = 0
    REFUTED = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def worst(*codes: Exit) -> Exit:
    return max(codes, key=[Exit.OK, Exit.UNDECIDED, Exit.REFUTED, Exit.BAD_INPUT].index)


def say(line: str = "") -> None:
    print(printable(line), flush=True)


def warn(line: str) -> None:
    """A note that cannot be shown is no reason to lose the work."""
    with suppress(OSError):
        print(printable(line), file=sys.stderr, flush=True)


def note(text: str) -> None:
    warn(f"note: {text}")


def warn_of(error: InputError) -> None:
    for line in f"error: {error}", *(f"    {line}" for line in error.excerpt):
        warn(line)


def print_json(record: dict[str, Any]) -> None:
    print(json.dumps(record), flush=True)


def name_list(names: Sequence[object]) -> str:
    """Quoted so that it can be pasted into --set."""

    def quoted(name: str) -> str:
        return '"{}"'.format(name.replace('"', '""')) if "," in name or '"' in name else name

    shown = ", ".join(map(quoted, map(str, names[:SHOWN_NAMES]))) or "(empty)"
    hidden = len(names) - SHOWN_NAMES
    return f"{shown}, … ({hidden:,} more; --json lists all)" if hidden > 0 else shown


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Columns of numbers are set to the right. Nothing is wrapped or cut."""
    cells = [list(headings), *([printable(cell) for cell in row] for row in rows)]
    columns = []
    for column in zip(*cells, strict=True):
        numeric = all(cell.lstrip("+-").replace(".", "").isdigit() for cell in column[1:] if cell)
        width = max(map(len, column))
        columns.append([cell.rjust(width) if numeric else cell.ljust(width) for cell in column])
    for row in zip(*columns, strict=True):
        say(f"  {'  '.join(row)}".rstrip())


@contextmanager
def progress_line(text: str) -> Iterator[Callable[[str], None]]:
    """A spinner and a clock on a terminal's standard error, with a way to change their text."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    with Progress(
        SpinnerColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
        console=Console(stderr=True, soft_wrap=True, highlight=False, markup=False, emoji=False),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),
    ) as display:
        task = display.add_task(printable(text))
        yield lambda new_text: display.update(task, description=printable(new_text))


def print_stats(results: Iterable[Solution]) -> None:
    for engine, stats in (entry for result in results for entry in result.stats.items()):
        done = (f"{name} {x:{',' if type(x) is int else '.2f'}}" for name, x in stats.items())
        say(f"  {engine}: {', '.join(done) or 'nothing was reported'}")
