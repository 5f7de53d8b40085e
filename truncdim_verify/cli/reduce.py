"""`truncdim reduce`"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from typing import Any

import click

from ..checks.reduction.files import ReportFiles
from ..checks.reduction.report import is_complete
from ..checks.reduction.sources import MATCHING, SOURCES
from ..checks.reduction.sources.matching import RANDOM_SIDE, RANDOM_TRIPLES
from ..checks.reduction.sources.source import Solving
from ..checks.reduction.sweeping import (
    Record,
    check_many,
    check_one,
    checker_for,
    is_refuted,
    source_instances,
)
from ..checks.reduction.tally import Tally
from ..errors import FalseStatementError, InputError, UndecidedError
from ..io.formats import ReadOptions
from ..io.formats.files import mark_input
from ..io.formats.source import naming_errors, source_name
from ..reduction import Instance, Report, random_instances, read_instance
from ..running.campaigns import Setting
from ..running.engines import ENGINES, VERIFY_SECONDS, Limits
from . import campaign_options, options
from .campaign_options import journalled
from .inputs import Batch, is_expression
from .output import Exit, note, print_json, progress_line, say, warn, warn_of, worst
from .reduce_text import print_report, print_tally


@click.command("reduce")
@click.argument("file", required=False)
@click.option(
    "--source",
    "problem_name",
    type=click.Choice(list(SOURCES)),
    default=MATCHING.name,
    show_default=True,
    help="The problem that the reduction starts from.",
)
@click.option("--gadget", metavar="PATH.py:NAME", help="Test this reduction, not the paper's.")
@options.number(
    "--all",
    "every",
    help="Sweep all instances with N elements a side, variables or elements, or up to N vertices.",
)
@options.number("--random", "count", metavar="COUNT", help="Sweep random instances.")
@options.number("--side", help="The same N, with --random.")
@options.number(
    "--max-size", "--triples", "most", help="At most N triples, clauses or sets in a sweep."
)
@campaign_options.where
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--planted", is_flag=True, help="3dm: plant a perfect matching, with --random.")
@click.option("--renumber", is_flag=True, help="3dm: number the elements afresh.")
@click.option("--pad", is_flag=True, help="3dm: append an instance, so that r − M ≥ 2.")
@click.option("--save", metavar="DIR", help="Write each instance into this directory.")
@click.option(
    "-o", "--out", metavar="FILE", help="Write the graph; the extension picks the format."
)
@click.option(
    "--draw", metavar="FILE", help="Draw the graph, or a false lemma: an .svg, .png or .pdf."
)
@click.option("--certify", metavar="DIR", help="Write a certificate of the value here.")
@click.option("--journal", metavar="DIR", help="Keep a journal here, from which a sweep resumes.")
@click.option(
    "--engine",
    "engines",
    type=click.Choice(list(ENGINES)),
    multiple=True,
    help="May be repeated.  [default: sat and one other]",
)
@options.limited(VERIFY_SECONDS)
@campaign_options.setting
@options.reading
@options.as_json
def command(
    file: str | None,
    problem_name: str,
    gadget: str | None,
    every: int | None,
    count: int | None,
    side: int | None,
    most: int | None,
    where: tuple[str, ...],
    seed: int,
    planted: bool,
    renumber: bool,
    pad: bool,
    save: str | None,
    out: str | None,
    draw: str | None,
    certify: str | None,
    journal: str | None,
    engines: tuple[str, ...],
    limits: Limits,
    setting: Setting,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Test a hardness reduction, the paper's or your own, on FILE or in a sweep.

    \b
    Examples:
      truncdim reduce instances/matching/five-triples.txt
      truncdim reduce --all 2
      truncdim reduce --source sat --random 20 --gadget instances/sat_gadgets.py:three_sat
    """
    source, header, sheet = SOURCES[problem_name], reading.header, reading.sheet
    if [file, every, count].count(None) != 2:
        raise click.UsageError("give one of FILE, --all and --random")
    if source is not MATCHING and (planted or renumber or pad or not gadget):
        raise click.UsageError(
            f"--source {source.name} needs --gadget, and has no --planted, --renumber or --pad"
        )
    usable = ReadOptions(header=header, sheet=sheet if file and source.name != "sat" else None)
    if source.parts != "vertex or edge" and reading != usable:
        raise click.UsageError("this source takes only --header, and for a workbook --sheet")
    checker = checker_for(gadget, engines, limits, where, note)
    for path in filter(None, [file, *(checker.gadget.files() if checker.gadget else [])]):
        mark_input(path)
    files = ReportFiles(out, draw, save, certify, limits, is_paper=not gadget, home=journal)
    label = source_name(file) if file else "the instance"

    instances: Iterable[Any]
    if file is not None and source is MATCHING:
        instances = [read_instance(file, renumber=renumber, header=header, sheet=sheet)]
    elif file is not None and is_expression(file) and hasattr(source.kind, "of"):
        instances = (source.kind.of(g.graph.to_networkx()) for g in Batch(file, reading))  # type: ignore[attr-defined, unused-ignore]
    elif file is not None:
        instances = source.read(file, reading)
    elif source is MATCHING and not every:
        sizes = count or 0, side or RANDOM_SIDE, most or RANDOM_TRIPLES
        instances = random_instances(*sizes, planted=planted, seed=seed)
    else:
        instances = source_instances(
            source.name, all=every, random=count, side=side, max_size=most, seed=seed
        )

    with progress_line("solving") as show, naming_errors(label):
        unread: list[InputError] = []
        instances = _usable(instances, label, pad, unread)
        opening = list(islice(instances, 2))
        is_sweep = bool(every or where) or len(opening) != 1
        if is_sweep and (out or (draw and not gadget)):
            raise click.UsageError("--out and --draw are for a single instance")
        results: Iterable[tuple[Record, Report | None]]
        if is_sweep:
            setting = replace(journalled(setting, journal), journal_option="--journal")
            written = {"save": save, "certify": certify}
            results = check_many(checker, chain(opening, instances), setting, written)
        else:
            only = check_one(checker, opening[0], setting.jobs)
            results = [(only.to_json(), only)]

        code, tally = Exit.OK, Tally(source)
        for record, report in results:
            tally.add(record)
            show(f"{tally.instances:,} instances done")
            is_shown = not is_sweep or (is_refuted(record) and code is not Exit.REFUTED)
            code = worst(code, _exit_code(record))
            extras: Record = {"before_padding": _before_padding(record, limits) if pad else None}
            extras |= {"certificate": None, "picture": None}
            try:
                extras |= files.write(report, tally.instances, is_shown) if report else {}
            except UndecidedError as error:
                warn(f"undecided: {error}")
                is_false = isinstance(error, FalseStatementError)
                code = worst(code, Exit.REFUTED if is_false else Exit.UNDECIDED)
            if as_json:
                print_json(record | extras)
            elif is_shown and report:
                name = label if file and not is_sweep else f"instance {tally.instances}"
                print_report(name, report, extras, is_paper=not gadget)
    if is_sweep and not as_json:
        if code is Exit.REFUTED:
            say()
        print_tally(tally, is_paper=not gadget)
    if gadget and is_sweep and not tally.within_hypothesis:
        warn("warning: no instance was within the gadget's hypothesis, so nothing was checked")
        # Scripts rely on 0 for 3-dimensional matching.
        code = code if source is MATCHING else worst(code, Exit.UNDECIDED)
    elif gadget and is_sweep and tally.is_one_sided:
        warn(f"warning: this sweep met only one answer, so it shows little: {tally.answers_text()}")
    if draw and is_sweep and code is not Exit.REFUTED:
        note(f"{draw} is not written, since a sweep draws only a counterexample")
    return Exit.BAD_INPUT if unread else code


def _usable(
    instances: Iterable[Any], label: str, pad: bool, unread: list[InputError]
) -> Iterator[Any]:
    for instance in instances:
        if isinstance(instance, InputError):
            warn_of(instance)
            unread.append(instance)
            continue
        if remarks := getattr(instance, "remarks", ()):
            note(f"{label}: {'; '.join(remarks)}")
        yield instance.padded() if pad else instance


def _exit_code(record: Record) -> Exit:
    if is_refuted(record):
        return Exit.REFUTED
    return Exit.OK if is_complete(record) else Exit.UNDECIDED


def _before_padding(record: Record, limits: Limits) -> dict[str, int | None]:
    original = Instance(record["triples"]).unpadded()
    with limits.pool() as pool:
        return {"r": original.r, "M": Solving(pool, MATCHING, original, limits).result().value}
