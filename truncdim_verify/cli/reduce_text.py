"""What `truncdim reduce` prints for people."""

from collections.abc import Iterable

from ..definition import Status
from ..reduction import ClaimStatus, Report
from ..reduction.instance import Triple
from ..reduction.tally import Tally
from .output import counted, name_list, print_table, say


def print_report(label: str, report: Report, before: dict[str, int | None] | None = None) -> None:
    instance = report.instance
    built = f", k = {report.k}, {report.graph.order:,} vertices" if report.graph else ""
    say(f"{label}: r = {instance.r}, m = {instance.m}{built}")
    say(f"  triples: {_triples(instance.triples)}")
    for side, numbers in (instance.numbering or {}).items():
        say(f"  side {side}: {', '.join(f'{name} = {n}' for name, n in numbers.items())}")
    if before:
        say(f"  padding: r {before['r']} → {instance.r}, M {before['M']} → {report.M}")
    if report.M is not None:
        size = 2 * instance.r - report.M
        say(f"  matching: {_triples(report.matching or ())}, so 2r − M = {size}")
    say()
    values = {"M": report.M, "f_k": report.f_k, "dim_k": report.dim_k}
    print_table(
        ["value", "is", "proved by"],
        [
            [name, _known(values[name]), ", ".join(engines) or "no engine"]
            for name, engines in report.finished.items()
        ],
    )
    for name, verification in report.verifications.items():
        for result in verification.results:
            if result.status is Status.BOUNDED:
                say(f"  {result.engine} did not finish {name}: {result.message}")
    for contradiction in report.contradictions:
        say(f"  the engines disagree: {contradiction}")
    say()
    if report.hypothesis is False:
        whose = (
            "The paper assumes r > 2 and r − M ≥ 2"
            if report.graph
            else "The gadget has a hypothesis"
        )
        say(f"  {whose}, which this instance does not meet, so nothing is claimed.")
    else:
        print_table(
            ["status", "claim", ""], [[c.status, c.statement, c.detail] for c in report.claims]
        )
    if report.shrunk and report.shrunk.instance == instance:
        say("  No triple can be removed from this counterexample.")
    elif report.shrunk:
        say()
        print_report("shrunk until no triple can be removed", report.shrunk)


def print_tally(tally: Tally) -> None:
    say(
        f"{counted(tally.instances, 'instance')}, {tally.within_hypothesis:,} within the hypothesis"
    )
    by_engine = ", ".join(f"{engine} on {count:,}" for engine, count in tally.finished.items())
    say(f"both values proved by {by_engine or 'no engine'}")
    say()
    print_table(
        ["claim", *ClaimStatus],
        [
            [name, *(counts[status] for status in ClaimStatus)]
            for name, counts in tally.claims.items()
        ],
    )
    say()
    rows = sorted(tally.offsets.items(), key=lambda row: [(v is None, v or 0) for v in row[0]])
    print_table(
        ["r − M", "f_k − (2r − M)", "dim_k − (2r − M)", "instances"],
        [[gap, _signed(f_k), _signed(dim_k), count] for (gap, f_k, dim_k), count in rows],
    )


def _triples(triples: Iterable[Triple]) -> str:
    return name_list([f"({x} {y} {z})" for x, y, z in triples])


def _known(value: int | None) -> str:
    return "?" if value is None else str(value)


def _signed(value: int | None) -> str:
    return f"{value:+}" if value else _known(value)
