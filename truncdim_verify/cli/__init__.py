"""The command `truncdim`: argument parsing and printing only."""

import os
import sys
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pkgutil import resolve_name
from typing import Any

import click

from .. import __version__, clock
from ..errors import FalseStatementError, InputError, UndecidedError
from ..io.drawing import MissingGlyphsWarning
from ..io.formats.files import protecting_inputs
from ..running.workers.child import relax_garbage_collector
from .output import Exit, note, warn, warn_of

# A command's module is imported when it is used, so that each starts quickly.
_COMMANDS = (
    *("verify", "solve", "claim", "check", "info", "audit", "corpus", "reduce", "errata"),
    *("certify", "check-certificate", "generate", "export", "draw", "warm"),
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = resolve_name(f"{__name__}.{cmd_name.replace('-', '_')}:command")
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """Each summary is whole, on as many lines as it needs."""
        commands = ((name, self.get_command(ctx, name)) for name in _COMMANDS)
        with formatter.section("Commands"):
            formatter.write_dl([(name, c.get_short_help_str(1000)) for name, c in commands if c])

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _exit_codes(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _exit_codes(ctx), protecting_inputs(), _warnings_as_notes(), _noting_compiling():
            code = super().invoke(ctx)
            sys.stdout.flush()
        ctx.exit(int(code or 0))


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    with warnings.catch_warnings(action="always", category=MissingGlyphsWarning):
        warnings.showwarning = lambda message, *_, **__: note(f"{message}")
        yield


@contextmanager
def _noting_compiling() -> Iterator[None]:
    notes = {clock.COMPILING: "note: compiling, outside any time limit; later runs load the result"}

    def note_once(cause: str | None) -> None:
        if cause in notes:
            warn(notes.pop(cause))

    clock.listeners.append(note_once)
    try:
        yield
    finally:
        clock.listeners.remove(note_once)


@contextmanager
def _exit_codes(ctx: click.Context) -> Iterator[None]:
    """Exit code 1 means that a claim is refuted, so no accident may end with it."""
    try:
        yield
        return
    except BrokenPipeError:
        code, message = Exit.BROKEN_PIPE, ""
    except InputError as error:
        warn_of(error)
        code, message = Exit.BAD_INPUT, ""
    except OSError as error:
        code, message = Exit.BAD_INPUT, f"error: {error}"
    except FalseStatementError as error:
        code, message = Exit.REFUTED, f"refuted: {error}"
    except UndecidedError as error:
        code, message = Exit.UNDECIDED, f"undecided: {error}"
    except MemoryError:
        code, message = Exit.UNDECIDED, "undecided: out of memory"
    except KeyboardInterrupt:
        code, message = Exit.INTERRUPTED, "interrupted"
    except (click.ClickException, click.exceptions.Exit, click.Abort):
        raise
    except Exception:  # A bug of ours, which its traceback will help to find.
        code, message = Exit.UNDECIDED, ""
        with suppress(OSError):
            traceback.print_exc()
    if message:
        warn(message)
    ctx.exit(int(code))


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="truncdim-verify")
def truncdim() -> None:
    """Check answers, algorithms and reductions for the k-truncated metric dimension.

    A GRAPH is a file, or an expression such as 'grid(4, 5)'.

    Exit codes: 0 solved or confirmed, 1 refuted, 2 bad input, 3 undecided.

    \b
    Examples:
      truncdim solve 'petersen(5, 2)'
      truncdim verify instances/ieee33.csv -k 1..4
    """


def main() -> None:
    relax_garbage_collector()
    _open_closed_streams()
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        truncdim(prog_name="truncdim")
    except OSError:  # click could not print a usage error.
        sys.exit(Exit.BAD_INPUT)
    finally:
        _discard_unwritable_output()


def _open_closed_streams() -> None:
    """Or else the next file to be opened would take a stream's number, and get its output."""
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115


def _discard_unwritable_output() -> None:
    """Python would try it again on the way out, and exit with a code of its own."""
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
