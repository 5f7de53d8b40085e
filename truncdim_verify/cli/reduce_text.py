"""What `truncdim reduce` prints for people."""

from typing import Any

from ..checks.reduction.sources import source_of
from ..checks.reduction.tally import Tally
from ..definition import Status, counted
from ..reduction import Claim, ClaimStatus, Report
from .output import name_list, print_table, say


def print_report(label: str, report: Report, extras: dict[str, Any], is_paper: bool) -> None:
    _print_instance(label, report, extras["before_padding"], is_paper)
    parts = source_of(report.instance).parts
    if report.shrunk and report.shrunk.instance == report.instance:
        say(f"  No {parts} can be removed from this counterexample.")
    elif report.shrunk:
        say()
        _print_instance(f"shrunk until no {parts} can be removed", report.shrunk, None, is_paper)
    for key in "picture", "certificate":
        if extras[key]:
            say(f"  {key}: {extras[key]}")


def _print_instance(
    label: str, report: Report, before: dict[str, int | None] | None, is_paper: bool
) -> None:
    instance, source = report.instance, source_of(report.instance)
    size, *lines = source.describe(instance, report.solved.witness)
    built = f", k = {report.k}, {report.graph.order:,} vertices" if report.graph else ""
    say(f"{label}: {size}{built}")
    if is_paper and report.M is not None:
        lines[-1] += f", so 2r − M = {2 * instance.r - report.M}"
    if before:
        lines.append(f"padding: r {before['r']} → {instance.r}, M {before['M']} → {report.M}")
    for line in lines:
        say(f"  {line}")
    say()
    values = {source.answer: report.answer, "f_k": report.f_k, "dim_k": report.dim_k}
    rows = (
        [_title(report, name), "inf" if by == ["checker"] else _known(values[name]), ", ".join(by)]
        for name, by in report.finished.items()
    )
    print_table(["value", "is", "proved by"], ([*row, by or "no engine"] for *row, by in rows))
    for name, verification in report.verifications.items():
        for result in verification.results:
            if result.status is Status.BOUNDED:
                say(f"  {result.engine} did not finish {_title(report, name)}: {result.message}")
    for contradiction in report.contradictions:
        say(f"  the engines disagree: {contradiction}")
    say()
    if report.hypothesis is False:
        paper = "The paper assumes r > 2 and r − M ≥ 2"
        whose = paper if is_paper else "The gadget has a hypothesis"
        say(f"  {whose}, which this instance does not meet, so nothing is claimed.")
        return
    print_table(["status", "claim", ""], _claim_rows(report.claims))
    for claim in [
        claim for claim in report.failed if claim.vertices is not None and claim.part is not None
    ][:1]:
        say(f"  that set: {name_list(claim.vertices or ())}")


def _title(report: Report, name: str) -> str:
    return report.value_names.get(name, name)


def _claim_rows(claims: tuple[Claim, ...]) -> list[list[str]]:
    """Lemmas of one name and status share a row."""
    alike: dict[tuple[str, str], list[Claim]] = {}
    for claim in claims:
        alike.setdefault((claim.name, claim.status), []).append(claim)
    return [
        [first.status, first.statement, first.detail + f"; and {len(rest)} like it" * bool(rest)]
        for first, *rest in alike.values()
    ]


def print_tally(tally: Tally, is_paper: bool) -> None:
    instances = counted(tally.instances, "instance")
    say(f"{instances}, {tally.within_hypothesis:,} within the hypothesis")
    if not is_paper:
        say(tally.answers_text())
    by_engine = ", ".join(f"{engine} on {count:,}" for engine, count in tally.finished.items())
    say(f"the values were proved by {by_engine or 'no engine'}")
    say()
    by_claim = ([name, *(counts[s] for s in ClaimStatus)] for name, counts in tally.claims.items())
    print_table(["claim", *ClaimStatus], by_claim)
    if not is_paper:
        return
    say()
    rows = sorted(tally.offsets.items(), key=lambda row: [(v is None, v or 0) for v in row[0]])
    print_table(
        ["r − M", "f_k − (2r − M)", "dim_k − (2r − M)", "instances"],
        [[gap, _signed(f_k), _signed(dim_k), count] for (gap, f_k, dim_k), count in rows],
    )


def _known(value: int | None) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "?" if value is None else str(value)


def _signed(value: int | None) -> str:
    return f"{value:+}" if value else _known(value)
