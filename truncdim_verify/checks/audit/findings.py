"""Findings as text and as files."""

import json
import os
import shlex
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from ...definition import DIM, Parameter, counted
from ...errors import InputError
from ...io.drawing.text import tree_lines
from ...io.formats import graph_text
from ...io.formats.files import require_version
from ...io.formats.source import naming_errors, read_source
from ...running.engines import VERIFY_SECONDS, Limits
from ..evidence import Evidence
from .campaign import Finding
from .case import ONE_VERTEX, TWO_VERTICES, Case
from .score import Score
from .trial import CASE_SECONDS, NO_VALID_SET, Mistake, Rules

FORMAT, VERSION, VERSION_WITH_PARAMETER = "truncdim-finding", 1, 2
SIZE_VERDICTS = ("too-small", "too-large", "size-mismatch")


def declined_text(score: Score) -> str:
    """For a campaign in which the subject declined every case."""
    covered = score.coverage.values()
    orders = f"{min(c.fewest_vertices for c in covered)} to {max(c.most_vertices for c in covered)}"
    ranges = ", ".join(map(str, sorted(set().union(*(c.ranges for c in covered)))))
    return (
        f"declined every case, so nothing was tested. It was offered {', '.join(score.coverage)}, "
        f"of {orders} vertices, at k = {ranges}. Only trees are offered unless --graphs, --class "
        "or --from gives other graphs, and -k chooses the ranges, such as inf"
    )


def headline(mistake: Mistake) -> str:
    case = mistake.case
    unknown = "inf" if mistake.detail == NO_VALID_SET else "unknown"
    expected = unknown if mistake.expected is None else mistake.expected
    got = "no answer" if mistake.got is None else mistake.got
    return (
        f"{mistake.verdict} on {counted(case.order, 'vertex', 'vertices')}: "
        f"{case.parameter.value_name(case.k)} is {expected}, got {got}"
    )


def finding_lines(finding: Finding, first_vertex: int) -> list[str]:
    """Vertices are numbered as the subject knows them."""
    mistake = finding.shrunk
    notes = defaultdict(list, {vertex: [moves] for vertex, moves in enumerate(mistake.run or ())})
    for vertex in mistake.given_set or ():
        notes[vertex].append("● given")
    for vertex in mistake.smallest_set or ():
        notes[vertex].append("○ optimal")
    for vertex, other in zip(mistake.collision or (), (mistake.collision or ())[::-1], strict=True):
        notes[vertex].append(f"◆ looks like {other + first_vertex}")
    if mistake.unreached is not None:
        notes[mistake.unreached].append("◆ unreached")
    graph = mistake.case.graph(first_vertex)
    drawing = tree_lines(graph, {vertex: "  ".join(texts) for vertex, texts in notes.items()})
    original = finding.original.case
    origin = original.family if original.position is None else f"given graph {original.position}"
    sizes = counted(original.order, "vertex", "vertices"), counted(len(original.edges), "edge")
    history = f"was shrunk from a graph of {' and '.join(sizes)}, at k = {original.k}"
    if original.complexity == mistake.case.complexity:
        history = "is as it was found"
    lines = [
        headline(mistake),
        f"  {mistake.detail}",
        *(f"  | {line}" for line in (mistake.traceback or "").splitlines()),
        *(f"    {line}" for line in drawing),
        f"  cases like it: {finding.count:,}; this one {history} ({origin})",
    ]
    if common := _in_common(finding):
        advice = "--class or --where" if mistake.degenerate == "disconnected" else "--min-vertices"
        lines.append(f"  all have {common}, so this may be a convention; {advice} leaves them out")
    return lines


def _in_common(finding: Finding) -> str | None:
    oddities = finding.oddities if finding.shrunk.degenerate else ()
    if ONE_VERTEX in oddities:
        return ONE_VERTEX
    return " and ".join(x for x in oddities if x != TWO_VERTICES or len(oddities) == 1) or None


def replay_command(rules: Rules, path: str, parameter: Parameter) -> str:
    options = ["--oracle", rules.oracle.name] if rules.oracle else []
    if not parameter.kind.is_built_in:
        options += ["--parameter", parameter.name, "--times", str(parameter.times)]
        options += ["--dominating"] if parameter.dominating else []
    if rules.tolerance:
        options += ["--tolerance", str(rules.tolerance)]
    if rules.ratio != 1:
        options += ["--ratio", str(rules.ratio)]
    if rules.time_limit != CASE_SECONDS:
        options += ["--time-limit", f"{rules.time_limit:g}"]
    return shlex.join(["truncdim", "audit", *rules.subject.arguments(), *options, "--replay", path])


def save_finding(directory: str, rules: Rules, finding: Finding, certify: bool) -> dict[str, Any]:
    """Write the finding, its graph for other tools, and a picture. Returns the finding's record.

    What cannot be written is None there, and `save_failure` says why.
    """
    mistake = finding.shrunk
    record = mistake.to_json() | {"count": finding.count, "original": finding.original.to_json()}
    record["degenerate"] = _in_common(finding)
    evidence = Evidence(directory, mistake.verdict, [rules.subject.arguments(), record])
    case, given, optimal = mistake.case, mistake.given_set, mistake.smallest_set or ()
    sensors = None if given is None else sorted(set(given).intersection(range(case.order)))
    problem = case.problem(rules.subject.first_vertex)
    evidence.picture(".svg", problem, sensors, headline(mistake), optimal=optimal, root=0)
    if certify and mistake.verdict in SIZE_VERDICTS and case.has_answer:
        said = mistake.expected
        # Its vertices are numbered from 1, as in the graph file beside it.
        evidence.certificate(".cert", case.problem(1), Limits(VERIFY_SECONDS), said, said)
    if ".cert" in evidence.failures:
        record["certificate_failure"] = str(evidence.failures.pop(".cert"))
    record |= {"picture": evidence.saved.get(".svg"), "certificate": evidence.saved.get(".cert")}
    path = evidence.path(".json")
    saved = {"file": path, "replay": replay_command(rules, path, case.parameter)}
    version = VERSION if case.parameter.is_classical else VERSION_WITH_PARAMETER
    stored = json.dumps({"format": FORMAT, "version": version} | record | saved)
    evidence.texts({".json": stored + "\n", ".gr": graph_text(case.graph(), "pace")})
    record |= saved if ".json" in evidence.saved else dict.fromkeys(saved)
    for error in evidence.failures.values():
        record["save_failure"] = str(error)
    return record


def load_case(path: str | os.PathLike[str], known: Iterable[Parameter] | None) -> Case:
    """The shrunk case of a saved finding. With no `known`, a user's parameter becomes dim_k."""
    source = read_source(path)
    with naming_errors(source.name, 1):
        try:
            record = json.loads(source.text)
            is_finding, version = record["format"] == FORMAT, record["version"]
        except (ValueError, KeyError, TypeError, RecursionError):
            is_finding = False
        if not is_finding:
            raise InputError("this is not a whole finding")
        require_version(version, VERSION, VERSION_WITH_PARAMETER)
        if known is None and ":" in str(record.get("parameter")):
            record |= DIM.to_json()
        return Case.from_json(record, known or ())
