"""Options that several commands share."""

import functools
import math
import re
from collections.abc import Callable
from typing import Any

import click

from ..definition import Parameter, Range
from ..definition.parameter import KINDS
from ..io.formats import FORMATS, ReadOptions
from ..io.formats.limits import MAX_RANGES
from ..running.engines import Limits

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

POSITIVE = click.IntRange(min=1)
SECONDS = click.FloatRange(min=0, min_open=True)


class Ranges(click.ParamType):  # type: ignore[type-arg, unused-ignore]
    name = "K"

    def convert(self, value: Any, param: Any, ctx: Any) -> list[Range]:
        ranges: list[Range] = []
        for part in str(value).lower().replace(" ", "").split(","):
            if part == "inf":
                ranges.append(math.inf)
                continue
            match = re.fullmatch(r"([0-9]{1,18})(?:\.\.([0-9]{1,18}))?", part)
            if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
                self.fail(
                    f"{value!r} is not of the form 2, 1..4, 1,3 or inf, with k ≥ 1", param, ctx
                )
            ranges += range(int(match[1]), int(match[2] or match[1]) + 1)[: MAX_RANGES + 1]
            if len(ranges) > MAX_RANGES:
                self.fail(f"more than the limit of {MAX_RANGES:,} values", param, ctx)
        return list(dict.fromkeys(ranges))


def _combined(*decorators: Decorator) -> Decorator:
    return lambda command: functools.reduce(lambda c, d: d(c), reversed(decorators), command)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines and nothing else.")
jobs = click.option(
    "--jobs", type=POSITIVE, metavar="N", help="Cores to use.  [default: all cores]"
)
stats = click.option("--stats", is_flag=True, help="Show what each engine did.")


def parameter(command: Command) -> Command:
    """What a set must do, handed over as `parameter`. It is None if no option speaks of it."""

    @functools.wraps(command)
    def gathered(name: str | None, dominating: bool, times: int | None, **others: Any) -> Any:
        return command(parameter=Parameter.if_given(name, dominating, times), **others)

    return _combined(
        click.option(
            "--dominating", is_flag=True, help="All must be within k of a sensor: f_k, not dim_k."
        ),
        click.option(
            "--parameter",
            "name",
            type=click.Choice(list(KINDS)),
            help="What is to be told apart, and how.  [default: resolving]",
        ),
        click.option(
            "--times",
            type=POSITIVE,
            metavar="T",
            help="Stay valid after the loss of any T − 1 sensors.",
        ),
    )(gathered)


def reading(command: Command) -> Command:
    """The options on how to read a graph, handed over as `reading`."""

    @functools.wraps(command)
    def gathered(
        format_name: str | None,
        columns: str | None,
        null: str | None,
        header: bool | None,
        delimiter: str | None,
        sheet: str | None,
        **others: Any,
    ) -> Any:
        pair = None if columns is None else columns.split(",")
        return command(
            reading=ReadOptions(format_name, pair, null, header, delimiter, sheet), **others
        )

    return _combined(
        click.option(
            "--format",
            "format_name",
            type=click.Choice(list(FORMATS), case_sensitive=False),
            metavar="NAME",
            help=f"One of {', '.join(FORMATS)}.  [default: detected]",
        ),
        click.option(
            "--columns", metavar="A,B", help="The ends of an edge: names, or positions from 1."
        ),
        click.option("--null", metavar="VALUE", help="A cell that means 'no neighbour'."),
        click.option("--header/--no-header", default=None, help="Whether a table has a header."),
        click.option(
            "--delimiter", metavar="CHAR", help="Between cells: a character, tab or space."
        ),
        click.option("--sheet", metavar="NAME", help="A workbook's sheet: a name, or a position."),
    )(gathered)


def limited(default_seconds: float | None, ilp: bool = True) -> Decorator:
    """The options that limit an engine, handed over as `limits`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathered(
            time_limit: float | None,
            memory_limit: int | None,
            ilp_solver: str | None = None,
            **others: Any,
        ) -> Any:
            return command(limits=Limits(time_limit, memory_limit, ilp_solver), **others)

        solver = click.option(
            "--ilp-solver", metavar="NAME", help="An installed PuLP solver.  [default: HiGHS]"
        )
        return _combined(
            click.option(
                "--time-limit",
                type=SECONDS,
                default=default_seconds,
                metavar="SECONDS",
                help=f"For each engine.  [default: {default_seconds or 'none'}]",
            ),
            click.option(
                "--memory-limit",
                type=POSITIVE,
                metavar="MB",
                help="For each engine.  [default: most of what is free]",
            ),
            *[solver] * ilp,
        )(gathered)

    return decorate
