"""The command `truncdim`: argument parsing and printing only."""

import os
import sys
import traceback
from pkgutil import resolve_name
from typing import Any

import click

from .. import __version__
from ..errors import FalseStatementError, InputError, UndecidedError
from ..processes.child import relax_garbage_collector
from .output import Exit, warn

# A command's module is imported when it is used, so that each starts quickly.
_COMMANDS = (
    "verify",
    "solve",
    "check",
    "info",
    "audit",
    "corpus",
    "reduce",
    "errata",
    "certify",
    "check-certificate",
    "export",
    "draw",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = resolve_name(f"{__name__}.{cmd_name.replace('-', '_')}:command")
        return command

    def invoke(self, ctx: click.Context) -> Any:
        """Exit code 1 means that a claim is refuted, so no accident may end with it."""
        try:
            code = super().invoke(ctx)
            sys.stdout.flush()
        except InputError as error:
            warn(f"error: {error}")
            code = Exit.BAD_INPUT
        except FalseStatementError as error:
            warn(f"refuted: {error}")
            code = Exit.REFUTED
        except UndecidedError as error:
            warn(f"undecided: {error}")
            code = Exit.UNDECIDED
        except MemoryError:
            warn("undecided: out of memory")
            code = Exit.UNDECIDED
        except KeyboardInterrupt:
            warn("interrupted")
            code = Exit.INTERRUPTED
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            code = Exit.BROKEN_PIPE
        except OSError as error:
            warn(f"error: {error}")
            code = Exit.BAD_INPUT
        except (click.ClickException, click.exceptions.Exit, click.Abort):
            raise
        except Exception:  # A bug of ours, which its traceback will help to find.
            traceback.print_exc()
            code = Exit.UNDECIDED
        ctx.exit(int(code or 0))


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="truncdim-verify")
def truncdim() -> None:
    """Check answers, algorithms and reductions for the k-truncated metric dimension.

    Exit codes: 0 solved or confirmed, 1 refuted, 2 bad input, 3 undecided.

    \b
    Example:
      truncdim verify instances/ieee33.csv -k 1..4
    """


def main() -> None:
    relax_garbage_collector()
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    truncdim(prog_name="truncdim")
