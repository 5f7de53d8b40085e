"""`truncdim audit`"""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..checks.audit.campaign import Audit, replay, run_campaign
from ..checks.audit.command import CommandSubject
from ..checks.audit.corpus import load_corpus
from ..checks.audit.findings import declined_text, finding_lines, load_case, save_finding
from ..checks.audit.junit import audit_junit
from ..checks.audit.plan import Plan
from ..checks.audit.score import Score
from ..checks.audit.shapes import shape_of
from ..checks.audit.subjects import EngineSubject, FunctionSubject, RulesSubject, Subject
from ..checks.audit.summary import closing_lines, summary
from ..checks.audit.trial import CASE_SECONDS, ORACLE_FAILURE, PROOF_SECONDS, Mistake, Rules
from ..checks.claims.cases.listing import required_class
from ..checks.claims.reporting.saving import save_theorems
from ..checks.evidence import DEFAULT_DIRECTORY
from ..definition import DIM, Parameter, counted
from ..errors import InputError
from ..io.formats import WRITERS, LoadedGraph, ReadOptions, write_atomically
from ..io.formats.files import mark_input
from ..io.formats.source import source_name
from ..proofs.bounds import certificate_text
from ..running.campaigns import Setting
from ..running.engines import ENGINES
from ..running.workers import available_cores
from ..running.workers.user_code import UserFunction
from ..solvers.trees.paper import Slip
from . import campaign_options, options
from .campaign_options import journalled
from .inputs import Batch
from .output import Exit, note, print_json, print_table, progress_line, say, warn, worst


def _rules(
    engine: str | None,
    slips: tuple[str, ...],
    function: str | None,
    template: str | None,
    recurrence: str | None,
    prove: bool,
    feed: str,
    oracle: str | None,
    tolerance: int,
    ratio: str,
    time_limit: float | None,
) -> Rules:
    if slips and engine not in (None, "paper-dp"):
        raise click.UsageError("--slip goes with --engine paper-dp")
    engine = "paper-dp" if slips else engine
    if [engine, function, template, recurrence].count(None) != 3:
        raise click.UsageError("give one of --engine, --function, --command and --rules")
    subject: Subject
    if engine:
        printed = frozenset(Slip if "all" in slips else map(Slip, slips))
        subject = EngineSubject(ENGINES[engine], printed)
    elif function is not None:
        subject = FunctionSubject(UserFunction.of(function))
    elif recurrence is not None:
        subject = RulesSubject(UserFunction.of(recurrence))
    else:
        subject = CommandSubject(template or "", feed)
    return Rules.of(subject, oracle, time_limit, tolerance, ratio, prove)


_rules_options = options.gathered(
    "rules",
    _rules,
    click.option("--engine", type=click.Choice(list(ENGINES)), help="Subject: a built-in engine."),
    click.option(
        "--slip",
        "slips",
        type=click.Choice([*(slip.value for slip in Slip), "all"]),
        multiple=True,
        help="Subject: paper-dp with this slip as printed; may be repeated.",
    ),
    click.option("--function", metavar="PATH.py:NAME", help="Subject: f(graph, k), or f(graph)."),
    click.option(
        "--command", "template", metavar="'PROGRAM {file} {k}'", help="Subject: a program."
    ),
    click.option(
        "--rules", "recurrence", metavar="PATH.py:NAME", help="Subject: a recurrence to prove."
    ),
    click.option("--prove", is_flag=True, help="Prove dp or paper-dp right on all trees."),
    click.option(
        "--feed",
        type=click.Choice(list(WRITERS)),
        default="pace",
        help="The format that --command gets.  [default: pace]",
    ),
    click.option("--oracle", type=click.Choice(list(ENGINES)), help="The judge.  [default: sat]"),
    options.number("--tolerance", least=0, default=0, help="Accept sizes within N of the optimum."),
    click.option("--ratio", metavar="R", default="1", help="Accept sizes within this factor."),
    click.option(
        "--time-limit",
        type=options.SECONDS,
        metavar="SECONDS",
        help=f"For each case; each stage of a proof.  [default: {CASE_SECONDS}; {PROOF_SECONDS}]",
    ),
)


@click.command("audit")
@_rules_options
@click.option("-k", "ranges", type=options.Ranges(), help="The ranges.  [default: 1..6]")
@options.parameter
@options.number("--trees", help="Every tree up to N vertices, from every root.")
@click.option("--one-root", is_flag=True, help="With --trees: each tree just once.")
@click.option("--cover", type=click.Choice(["sample", "full"]), help="Of the automaton's joins.")
@options.number("--random", metavar="COUNT", help="Random trees, for each k.")
@click.option("--from", "file", metavar="FILE", help="The graphs of a file or a nauty stream.")
@click.option("--class", "class_text", metavar="'NAME(A..B)'", help="Such as 'unicyclic(3..9)'.")
@campaign_options.where
@click.option("--graphs", is_flag=True, help="Add forests and graphs with cycles.")
@click.option(
    "--corpus",
    "corpus_file",
    is_flag=False,
    flag_value="",
    metavar="[FILE]",
    help="Run your own corpus, or the shipped one first.",
)
@click.option("--no-corpus", is_flag=True, help="Leave out the shipped corpus.")
@options.number("--min-vertices", least=0, default=0, help="Skip smaller cases.")
@options.number("--max-vertices", help="Skip larger cases.")
@click.option("--replay", "replayed", metavar="FINDING", help="Run just a saved finding's case.")
@click.option("--seed", type=int, default=0, show_default=True)
@click.option("--first", is_flag=True, help="Stop at the first finding that is not degenerate.")
@click.option("--out", metavar="DIR", help="Keep findings here, and a journal to resume from.")
@click.option("--certify", is_flag=True, help="Attach a certificate to each finding about a size.")
@click.option("--junit", metavar="FILE", help="Write a JUnit report.")
@campaign_options.setting
@options.reading
@options.as_json
def command(
    rules: Rules,
    parameter: Parameter | None,
    file: str | None,
    class_text: str | None,
    corpus_file: str | None,
    no_corpus: bool,
    cover: str | None,
    where: tuple[str, ...],
    replayed: str | None,
    first: bool,
    out: str | None,
    certify: bool,
    junit: str | None,
    setting: Setting,
    reading: ReadOptions,
    as_json: bool,
    **planned: Any,
) -> Exit:
    """Test an implementation against an oracle, and shrink what it gets wrong.

    With none of --trees, --random, --class, --from and --corpus FILE, a default campaign runs.

    \b
    Examples:
      truncdim audit --engine dp --trees 10 -k 1..3
      truncdim audit --rules instances/tree_rules.py:Locating --dominating -k 1
      truncdim audit --command 'python instances/greedy_solver.py {file} {k}' --first
    """
    asked, parameter, seed = parameter, parameter or DIM, planned["seed"]
    for path in filter(None, [file, replayed, corpus_file, *rules.subject.files()]):
        mark_input(path)
    setting = journalled(setting, None if replayed else out, junit)
    batch = Batch(file or "", reading)
    if replayed:
        case = load_case(replayed, [parameter])
        about = case.parameter
        if asked and asked != about and not (asked.is_classical and about.is_classical):
            raise InputError(f"it is a finding about {about.value_name(case.k)}", source=replayed)
        audit, parameter = replay(rules, case), case.parameter
    else:
        classes = required_class(class_text, "--class")
        given = None if file is None else ((_position(g, file), shape_of(g.graph)) for g in batch)
        planned["corpus"] = _runs_shipped_corpus(corpus_file == "", no_corpus)
        planned["entries"] = load_corpus(corpus_file) if corpus_file else None
        planned["covers_all"] = cover == "full"
        plan = Plan(parameter=parameter, given=given, classes=classes, **planned)
        with progress_line("starting") as show:
            report = _progress_reporter(show, advise=not first)
            audit = run_campaign(
                rules, plan, setting, where=where, first=first, on_progress=report, show=show
            )
        if first:
            # What came before an ordinary finding is still counted in the summary.
            blaming = [f for f in audit.findings if f.shrunk.verdict != ORACLE_FAILURE]
            audit = replace(audit, findings=[f for f in audit.findings if f not in blaming[1:]])

    records = [save_finding(out or DEFAULT_DIRECTORY, rules, f, certify) for f in audit.findings]
    lines = [proof.line for proof in audit.proofs if proof.line]
    saved = save_theorems(Path(out), certificate_text(lines), []) if lines and out else {}
    if as_json:
        print_json(
            summary(audit, rules)
            | {"seed": seed, "findings": records, "saved": saved.get("saved", [])}
        )
    else:
        _print(audit, records, rules, f"{parameter.value_name('k')}, seed {seed}")
        for line in closing_lines(
            audit, rules, parameter, bool(where or planned["min_vertices"] > 1)
        ):
            say(line)
        if saved.get("saved"):
            say(f"  saved: {', '.join(saved['saved'])}")
    records += [saved] * bool(saved.get("save_failure"))
    for failure in dict.fromkeys(r["save_failure"] for r in records if "save_failure" in r):
        note(f"not everything is saved: {failure}; --out DIR chooses another place")
    jobs = 0 if setting.scheduler else setting.jobs or 0
    if _timeouts(audit.score) and jobs > available_cores():
        cores = counted(available_cores(), "core")
        note(f"{jobs} jobs shared {cores}, which may be the cause of the timeouts")
    if junit:
        write_atomically(junit, audit_junit(audit, rules.subject))
    if audit.score.blames_subject:
        return worst(batch.exit, Exit.REFUTED)
    if saved.get("save_failure") or any(proof.reason for proof in audit.proofs):
        return worst(batch.exit, Exit.UNDECIDED)
    if audit.score.declined == audit.score.cases and not audit.proofs:
        warn(f"undecided: the subject {declined_text(audit.score)}")
        return worst(batch.exit, Exit.UNDECIDED)
    return worst(batch.exit, Exit.UNDECIDED if audit.findings else Exit.OK)


def _runs_shipped_corpus(is_wanted: bool, is_refused: bool) -> bool | None:
    """The later flag wins. click holds the options in the order in which they were given."""
    if is_wanted and is_refused:
        given = list(click.get_current_context().params)
        return given.index("corpus_file") > given.index("no_corpus")
    return is_wanted if is_wanted or is_refused else None


def _position(loaded: LoadedGraph, file: str) -> int:
    """Graphs that could not be read keep their places."""
    return int(loaded.label.removeprefix(source_name(file)).removeprefix("#") or 1)


def _timeouts(score: Score) -> list[Mistake]:
    return [kept[0] for kept in score.smallest.values() if kept[0].verdict == "timeout"]


def _progress_reporter(show: Callable[[str], None], advise: bool) -> Callable[[Score], None]:
    """Says once how to shorten the wait, since a slow subject can make a campaign take hours."""

    def report(score: Score) -> None:
        nonlocal advise
        show(_counts(score))
        if advise and _timeouts(score):
            advise = False
            size = counted(_timeouts(score)[0].case.order, "vertex", "vertices")
            note(
                f"the subject timed out on {size}, and every timeout is waited for; "
                "--first, --max-vertices or a lower --time-limit shortens the campaign"
            )

    return report


def _counts(score: Score) -> str:
    by_group = ", ".join(f"{count:,} {group}" for group, count in score.counts.items())
    declined = f" of which {score.declined:,} declined" if score.declined else ""
    return f"{counted(score.cases, 'case')}{declined}, {by_group or 'no finding'}"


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
    if audit.score.left_out:
        say(f"  {audit.score.left_out:,} more have no valid set, or fail --class or --where")
    rows = [["covered", "cases", "declined", "vertices", "k"]]
    for name, c in audit.score.coverage.items():
        orders, ranges = f"{c.fewest_vertices}..{c.most_vertices}", map(str, sorted(c.ranges))
        rows.append([name, str(c.cases), str(c.declined), orders, ",".join(ranges)])
    headings, *rows = (row if audit.score.declined else row[:2] + row[3:] for row in rows)
    print_table(headings, rows)
