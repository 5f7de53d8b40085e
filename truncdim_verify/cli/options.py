"""Options that several commands share."""

import functools
import inspect
import math
import re
from collections.abc import Callable
from typing import Any

import click

from ..definition import Parameter, Range
from ..definition.built_in import KINDS
from ..io.formats import FORMATS, ReadOptions
from ..io.formats.files import mark_input
from ..io.formats.limits import MAX_RANGES
from ..running.engines import VERIFY_SECONDS, Limits
from ..running.workers.user_parameters import parameter_if_given

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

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


def gathered(name: str, build: Callable[..., Any], *options: Decorator) -> Decorator:
    """Several options, handed over as one value. `build` makes it from those that it names."""
    keys = inspect.signature(build).parameters

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gathering(**given: Any) -> Any:
            value = build(**{key: given.pop(key) for key in keys if key in given})
            return command(**given, **{name: value})

        decorated: Command = gathering
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


def number(*names: str, least: int = 1, metavar: str = "N", **more: Any) -> Decorator:
    return click.option(*names, type=click.IntRange(min=least), metavar=metavar, **more)


as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines and nothing else.")
jobs = number("--jobs", help="Cores to use.  [default: all cores]")
stats = click.option("--stats", is_flag=True, help="Show what each engine did.")


def _parameter(name: str | None, dominating: bool, times: int | None) -> Parameter | None:
    """A user's definition runs under the limit of the engines, or else of the audit's subject."""
    given = click.get_current_context().params
    seconds = given.get("seconds", given.get("time_limit") or VERIFY_SECONDS)
    if name and ":" in name:
        mark_input(name.rpartition(":")[0])
    return parameter_if_given(name, dominating, times, seconds, given.get("megabytes"))


# It is None if no option speaks of it.
parameter = gathered(
    "parameter",
    _parameter,
    click.option(
        "--dominating", is_flag=True, help="All must be within k of a sensor: f_k, not dim_k."
    ),
    click.option(
        "--parameter",
        "name",
        metavar="NAME",
        help=f"One of {', '.join(KINDS)}; or your own, as PATH.py:NAME.  [default: resolving]",
    ),
    number("--times", metavar="T", help="Stay valid after the loss of any T − 1 sensors."),
)


reading = gathered(
    "reading",
    ReadOptions,
    click.option(
        "--format",
        type=click.Choice(list(FORMATS), case_sensitive=False),
        metavar="NAME",
        help=f"One of {', '.join(FORMATS)}.  [default: detected]",
    ),
    click.option(
        "--columns", metavar="A,B", help="The ends of an edge: names, or positions from 1."
    ),
    click.option("--null", metavar="VALUE", help="A cell that means 'no neighbour'."),
    click.option("--header/--no-header", default=None, help="Whether a table has a header."),
    click.option("--delimiter", metavar="CHAR", help="Between cells: a character, tab or space."),
    click.option("--sheet", metavar="NAME", help="A workbook's sheet: a name, or a position."),
)


def time_limit(name: str, default: float | None, scope: str) -> Decorator:
    meaning = f"{scope}  [default: {default or 'none'}]"
    return click.option(
        "--time-limit", name, type=SECONDS, default=default, metavar="SECONDS", help=meaning
    )


def limited(default_seconds: float | None, ilp: bool = True) -> Decorator:
    """The options that limit an engine, handed over as `limits`."""
    memory = "For each engine.  [default: most of what is free]"
    solver = "An installed PuLP solver.  [default: HiGHS]"
    return gathered(
        "limits",
        Limits,
        time_limit("seconds", default_seconds, "For each engine."),
        number("--memory-limit", "megabytes", metavar="MB", help=memory),
        *[click.option("--ilp-solver", metavar="NAME", help=solver)] * ilp,
    )
