"""`truncdim claim`"""

from collections.abc import Callable
from dataclasses import replace

import click

from ..checks.claims.calls import check_and_save
from ..checks.claims.cases.asking import Claim, Interrupted
from ..checks.claims.cases.listing import is_endless, open_class
from ..checks.claims.language.kinds import is_condition
from ..checks.claims.language.statement import Statement
from ..checks.claims.reporting.report import ClaimReport, Record, require_truth_value
from ..checks.claims.reporting.suite import Listed, read_suite
from ..checks.claims.reporting.tables import ValueTable
from ..checks.claims.reporting.text import headline, report_lines
from ..definition import counted
from ..errors import InputError
from ..io.drawing import picture_format
from ..io.formats import ReadOptions, write_atomically
from ..io.formats.files import mark_input, short_digest
from ..running.campaigns import Executor, Setting
from ..running.campaigns.junit import Entry, junit_text
from ..running.engines import ENGINES, VERIFY_SECONDS, Limits
from . import campaign_options, options
from .campaign_options import journalled
from .inputs import Batch
from .output import Exit, print_json, print_table, progress_line, say, warn_of, worst

_EXIT = {"holds": Exit.OK, "proved": Exit.OK, "fails": Exit.REFUTED, "undecided": Exit.UNDECIDED}
OnRow = Callable[[Record], None]
_NO_TABLE = "--csv, --latex and --plot are for a number, and this is a claim"


@click.command("claim")
@click.argument("statement", required=False)
@campaign_options.loops
@campaign_options.where
@campaign_options.defines
@click.option("--from", "graphs", metavar="FILE", help="Let G be each graph of this file.")
@click.option("--file", "suite", metavar="FILE.toml", help="Check a file of claims.")
@click.option("--engine", type=click.Choice(["auto", *ENGINES]), default="auto")
@options.limited(VERIFY_SECONDS)
@click.option("--out", metavar="DIR", help="Keep a counterexample, and a journal to resume from.")
@click.option("--csv", "csv_path", metavar="FILE", help="Write the table as CSV.")
@click.option("--latex", metavar="FILE", help="Write the table as LaTeX.")
@click.option(
    "--plot",
    metavar="FILE",
    help="Plot the table, or a proof's constructions: an .svg, .png or .pdf.",
)
@options.number(
    "--extremal", help="List each graph of up to N vertices that attains a proved bound."
)
@click.option("--junit", metavar="FILE", help="Write a JUnit report.")
@campaign_options.setting
@options.reading
@options.as_json
def command(
    statement: str | None,
    loops: tuple[str, ...],
    where: tuple[str, ...],
    defines: tuple[str, ...],
    graphs: str | None,
    suite: str | None,
    engine: str,
    limits: Limits,
    out: str | None,
    csv_path: str | None,
    latex: str | None,
    plot: str | None,
    extremal: int | None,
    junit: str | None,
    setting: Setting,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Check a formula or a bound on many graphs, prove it for all n, or tabulate a number.

    \b
    Examples:
      truncdim claim 'f(cycle(n), 1) == ceil(2 * n / 5)' --for n=4..30
      truncdim claim 'f(prism(n), 1)' --for n=5..
      truncdim claim 'gamma_id(T) <= (order(T) + leaves(T)) / 2' --for 'T=trees(3..)'
      truncdim claim 'f(G, 1) <= order(G) / 2' --for 'G=connected(2..7)' --where 'is_twin_free(G)'
      truncdim claim 'dim(grid(3, n), k)' --for n=2..8 --for k=1..3
      truncdim claim --file instances/claims.toml
    """
    if (statement is None) == (suite is None):
        raise click.UsageError("give either a statement or --file")
    if suite and (loops or where or graphs or csv_path or latex or plot):
        raise click.UsageError("with --file, each claim has its own cases, and there is no table")
    is_open = any(map(is_endless, loops))
    if is_open and (csv_path or latex):
        raise InputError("a range with no end gives a formula, and no table for --csv or --latex")
    if plot and any(map(open_class, loops)):
        raise InputError("a class with no largest order has no table and no construction to plot")
    has_table = bool(csv_path or latex or plot) and not is_open
    listed = read_suite(suite) if suite else []
    for path in filter(None, [graphs, *defines, *(entry.graphs for entry in listed)]):
        mark_input(path)
    if plot:
        picture_format(plot)
    own_setting = journalled(setting, None if suite else out, csv_path, latex, plot, junit)
    asked = Claim(statement or "", loops, where, None, defines, limits, engine, extremal=extremal)
    if has_table and is_condition(replace(asked, given=() if graphs else None).read().tree):
        raise InputError(_NO_TABLE)

    with setting.executor() as executor, progress_line("starting") as show:
        checker = _Checker(executor, reading, as_json, show)
        if suite:
            for entry in listed:
                # Each claim has a journal of its own, so that none refuses another's.
                place = out and f"{out}/claim-{short_digest(repr(replace(entry, line=None)))}"
                checker.check_listed(entry, asked, journalled(setting, place), suite)
            if not as_json:
                surprises = sum(entry.outcome is not None for entry in checker.entries)
                say(f"{counted(len(listed), 'claim')}, {surprises or 'none'} not as expected")
        else:
            table = ValueTable(keeps_all=bool(csv_path))
            asked = replace(asked, counts_rows=not (as_json or csv_path))
            report = checker.check_one(asked, graphs, own_setting, table)
            if not is_open:
                _write_table(table, csv_path, latex, plot)
            elif plot and report.theorems:
                from ..io.drawing.chart import draw_constructions

                draw_constructions(plot, report.theorems)
    if junit:
        write_atomically(junit, junit_text("truncdim claim", checker.entries))
    return checker.exit


class _Checker:
    def __init__(
        self, executor: Executor, reading: ReadOptions, as_json: bool, show: Callable[[str], None]
    ) -> None:
        self._executor, self._reading, self._as_json, self._show = executor, reading, as_json, show
        self.entries: list[Entry] = []
        self.exit, self.is_interrupted = Exit.OK, False

    def check_one(
        self, asked: Claim, graphs: str | None, setting: Setting, table: ValueTable
    ) -> ClaimReport:
        def on_row(row: Record) -> None:
            table.add(row)
            if self._as_json:
                print_json(row)

        report, lines = self._check(asked, graphs, setting, on_row)
        parsed = Statement(report.statement)
        table.expression, table.columns = parsed.text, list(map(parsed.source, parsed.columns))
        if not self._as_json:
            say(report.statement)
            if report.is_table:
                headings, *rows = table.cells()
                print_table(headings, rows)
            for line in lines:
                say(line)
        elif not report.is_table:
            print_json(report.to_json())
        self._record(report.statement, _EXIT[report.verdict], headline(report), lines)
        return report

    def check_listed(self, entry: Listed, shared: Claim, setting: Setting, suite: str) -> None:
        """A claim that cannot be checked is reported, and does not stop the others."""
        try:
            limits = replace(shared.limits, seconds=entry.time_limit or shared.limits.seconds)
            asked = replace(shared, statement=entry.statement, loops=entry.loops, where=entry.where)
            report, lines = self._check(replace(asked, limits=limits), entry.graphs, setting)
            require_truth_value(report)
        except InputError as error:
            if not error.source:
                error.source, error.line = suite, entry.line
            warn_of(error)
            self._record(entry.name, Exit.BAD_INPUT, str(error), [])
            return
        surprise = entry.surprise(report)
        if self._as_json:
            keys = {"name": entry.name, "source": entry.source, "expect": entry.expect}
            print_json(keys | {"as_expected": surprise is None} | report.to_json())
        else:
            mark = "INTERRUPTED" if report.interrupted else "UNEXPECTED" if surprise else "ok"
            say(f"{mark}  {entry.name}: {surprise or lines[0]}")
            for line in [report.statement, *lines] if surprise else []:
                say(f"    {line}")
        code = Exit.UNDECIDED if report.verdict == "undecided" else Exit.REFUTED
        self._record(entry.name, code if surprise else Exit.OK, surprise or "", lines)

    def _check(
        self, asked: Claim, graphs: str | None, setting: Setting, on_row: OnRow = lambda _: None
    ) -> tuple[ClaimReport, list[str]]:
        batch = Batch(graphs or "", self._reading)
        if graphs:
            asked = replace(asked, given=(loaded.graph for loaded in batch))
        try:
            report = check_and_save(asked, self._executor, setting, on_row, self._show)
        except Interrupted as interrupt:
            report, self.is_interrupted = interrupt.report, True
        self.exit = worst(self.exit, batch.exit, Exit.UNDECIDED if report.save_failure else Exit.OK)
        if batch.rejected:
            verdict = "fails" if report.failed else "undecided"
            report = replace(report, verdict=verdict, unread=batch.rejected)
        scope = ", ".join([*([f"G from {graphs}"] if graphs else []), *asked.loops])
        scope += "".join(f" where {condition}" for condition in asked.where)
        return report, list(report_lines(report, scope.strip()))

    def _record(self, name: str, code: Exit, message: str, lines: list[str]) -> None:
        if self.is_interrupted:
            raise KeyboardInterrupt
        self.exit = worst(self.exit, code)
        if code is Exit.OK:
            self.entries.append(Entry(name))
            return
        details = code.name.lower(), message, "\n".join(lines)
        self.entries.append(Entry(name, "failure" if code is Exit.REFUTED else "error", *details))


def _write_table(
    table: ValueTable, csv_path: str | None, latex: str | None, plot: str | None
) -> None:
    if (csv_path or latex or plot) and not table.rows:
        raise InputError(_NO_TABLE)
    if csv_path:
        write_atomically(csv_path, table.csv_text())
    if latex:
        write_atomically(latex, table.latex_text())
    if plot:
        from ..io.drawing.chart import draw_chart

        draw_chart(plot, table.expression, *table.series())
