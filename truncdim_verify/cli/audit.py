"""`truncdim audit`"""

from collections.abc import Callable
from typing import Any

import click

from ..audit.campaign import Audit, replay, run_campaign
from ..audit.command import CommandSubject
from ..audit.findings import finding_lines, load_case, save_finding
from ..audit.junit import junit_text
from ..audit.plan import Plan
from ..audit.score import Score
from ..audit.shapes import shape_of
from ..audit.subjects import EngineSubject, FunctionSubject, Subject
from ..audit.trial import CASE_SECONDS, Rules
from ..definition import Range, value_name
from ..dp.paper import Slip
from ..engines import ENGINES
from ..formats import WRITERS, ReadOptions, write_atomically
from ..formats.files import make_directory, mark_input, require_writable
from ..processes import available_cores
from ..processes.user_code import UserFunction
from . import options
from .inputs import Batch
from .output import Exit, counted, print_json, print_table, progress_line, say, warn, worst

FINDINGS_DIRECTORY = "truncdim-findings"


@click.command("audit")
@click.option("--engine", type=click.Choice(list(ENGINES)), help="Subject: a built-in engine.")
@click.option(
    "--slip",
    "slips",
    type=click.Choice([*(slip.value for slip in Slip), "all"]),
    multiple=True,
    help="Subject: paper-dp with this slip as printed; may be repeated.",
)
@click.option("--function", metavar="PATH.py:NAME", help="Subject: a function of (graph, k).")
@click.option("--command", "template", metavar="'PROGRAM {file} {k}'", help="Subject: a program.")
@click.option(
    "--feed",
    type=click.Choice(list(WRITERS)),
    default="pace",
    help="The format that --command gets.  [default: pace]",
)
@click.option("-k", "ranges", type=options.Ranges(), help="The ranges.  [default: 1..6]")
@options.dominating
@click.option("--trees", type=options.POSITIVE, metavar="N", help="Every tree up to N vertices.")
@click.option("--random", type=options.POSITIVE, metavar="COUNT", help="Random trees, for each k.")
@click.option("--from", "file", metavar="FILE", help="The graphs of a file or a nauty stream.")
@click.option("--graphs", is_flag=True, help="Add forests and graphs with cycles.")
@click.option("--corpus/--no-corpus", default=None, help="Run the regression corpus first.")
@click.option("--max-vertices", type=options.POSITIVE, metavar="N", help="Skip larger cases.")
@click.option("--replay", "replayed", metavar="FINDING", help="Run just a saved finding's case.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--oracle", type=click.Choice(list(ENGINES)), help="The judge.  [default: sat]")
@click.option(
    "--tolerance",
    type=click.IntRange(min=0),
    default=0,
    metavar="N",
    help="Accept sizes within N of the optimum.",
)
@click.option(
    "--time-limit",
    type=options.SECONDS,
    default=CASE_SECONDS,
    metavar="SECONDS",
    help=f"For the subject on each case.  [default: {CASE_SECONDS}]",
)
@click.option("--first", is_flag=True, help="Stop at the first finding.")
@click.option("--out", metavar="DIR", help="Keep findings here, and a journal to resume from.")
@click.option("--certify", is_flag=True, help="Attach a certificate to each finding about a size.")
@click.option("--junit", metavar="FILE", help="Write a JUnit report.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on a Dask cluster.")
@options.jobs
@options.reading
@options.as_json
def command(
    engine: str | None,
    slips: tuple[str, ...],
    function: str | None,
    template: str | None,
    feed: str,
    ranges: list[Range] | None,
    dominating: bool,
    trees: int | None,
    random: int | None,
    file: str | None,
    graphs: bool,
    corpus: bool | None,
    max_vertices: int | None,
    replayed: str | None,
    seed: int,
    oracle: str | None,
    tolerance: int,
    time_limit: float,
    first: bool,
    out: str | None,
    certify: bool,
    junit: str | None,
    scheduler: str | None,
    jobs: int | None,
    reading: ReadOptions,
    as_json: bool,
) -> Exit:
    """Test an implementation against an oracle, and shrink what it gets wrong.

    With none of --trees, --random and --from, a default campaign runs on trees.

    \b
    Examples:
      truncdim audit --engine dp --trees 10 -k 1..3
      truncdim audit --command 'python instances/greedy_solver.py {file} {k}' --first
    """
    subject = _subject(engine, slips, function, template, feed)
    rules = Rules(subject, ENGINES[oracle] if oracle else None, time_limit, tolerance)
    for path in filter(None, [file, replayed, *subject.files()]):
        mark_input(path)
    journal = make_directory(out) / "journal.jsonl" if out and not replayed else None
    require_writable(junit, journal)
    batch = Batch(file or "", reading)
    if replayed:
        case = load_case(replayed)
        audit, dominating = replay(rules, case), case.dominating
    else:
        given = None if file is None else (shape_of(loaded.graph) for loaded in batch)
        ks = tuple(ranges) if ranges else None
        plan = Plan(ks, dominating, trees, random, given, graphs, corpus, max_vertices, seed)
        with progress_line("starting") as show:
            audit = run_campaign(
                rules,
                plan,
                first=first,
                jobs=jobs,
                scheduler=scheduler,
                journal_path=journal,
                on_progress=_progress_reporter(show, advise=not first),
                notify=lambda text: warn(f"note: {text}"),
            )

    records = [save_finding(out or FINDINGS_DIRECTORY, rules, f, certify) for f in audit.findings]
    if as_json:
        coverage = audit.score.to_json()["coverage"]
        print_json(
            {"cases": audit.score.cases, "seed": seed, "findings": records, "coverage": coverage}
        )
    else:
        _print(audit, records, rules, f"{value_name('k', dominating)}, seed {seed}")
    for failure in dict.fromkeys(r["save_failure"] for r in records if "save_failure" in r):
        warn(f"note: not everything is saved: {failure}; --out DIR chooses another place")
    if "timeout" in audit.score.counts and not scheduler and (jobs or 0) > available_cores():
        cores = counted(available_cores(), "core")
        warn(f"note: {jobs} jobs shared {cores}, which may be the cause of the timeouts")
    if junit:
        write_atomically(junit, junit_text(audit, rules.subject))
    if audit.score.blames_subject:
        return worst(batch.exit, Exit.REFUTED)
    return worst(batch.exit, Exit.UNDECIDED if audit.findings else Exit.OK)


def _subject(
    engine: str | None,
    slips: tuple[str, ...],
    function: str | None,
    template: str | None,
    feed: str,
) -> Subject:
    if slips and engine not in (None, "paper-dp"):
        raise click.UsageError("--slip goes with --engine paper-dp")
    engine = "paper-dp" if slips else engine
    if [engine, function, template].count(None) != 2:
        raise click.UsageError("give one of --engine, --function and --command")
    if engine:
        return EngineSubject(
            ENGINES[engine], frozenset(Slip if "all" in slips else map(Slip, slips))
        )
    if function is not None:
        return FunctionSubject(UserFunction.of(function))
    return CommandSubject(template or "", feed)


def _progress_reporter(show: Callable[[str], None], advise: bool) -> Callable[[Score], None]:
    """Says once how to shorten the wait, since a slow subject can make a campaign take hours."""

    def report(score: Score) -> None:
        nonlocal advise
        show(_counts(score))
        if advise and "timeout" in score.counts:
            advise = False
            size = counted(score.smallest["timeout"][0].case.order, "vertex", "vertices")
            warn(
                f"note: the subject timed out on {size}, and every timeout is waited for; "
                "--first, --max-vertices or a lower --time-limit shortens the campaign"
            )

    return report


def _counts(score: Score) -> str:
    by_group = ", ".join(f"{count:,} {group}" for group, count in score.counts.items())
    return f"{counted(score.cases, 'case')}, {by_group or 'no finding'}"


def _print(audit: Audit, records: list[dict[str, Any]], rules: Rules, setting: str) -> None:
    for finding, record in zip(audit.findings, records, strict=True):
        for line in finding_lines(finding, rules.subject.first_vertex):
            say(line)
        if not record["file"]:
            say(f"  edges, from 0: {record['edges']}")
        for key in "picture", "certificate", "certificate_failure", "replay":
            if record.get(key):
                say(f"  {key.replace('_', ' ')}: {record[key]}")
        say()
    say(f"{_counts(audit.score)} ({setting})")
    print_table(
        ["covered", "cases", "vertices", "k"],
        [
            [
                name,
                c.cases,
                f"{c.fewest_vertices}..{c.most_vertices}",
                ",".join(map(str, sorted(c.ranges))),
            ]
            for name, c in audit.score.coverage.items()
        ],
    )
