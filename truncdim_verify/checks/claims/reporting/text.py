"""A claim's report in words. Only a range with no end can be called proved."""

from collections.abc import Iterator
from itertools import groupby

from ....definition import counted, edges_of, shortened
from ....graphs.codes import from_code
from ....io.drawing.text import tree_lines
from ..cases.listing import case_text, open_class
from ..language.interpreter import shown
from .report import ClaimReport, Record

SHOWN_CASES, SHOWN_VALUES = 5, 12
SHOWN_SENSORS = 30


def number_texts(record: Record) -> list[str]:
    """One for each column."""
    keys = "value", "at_least", "at_most"
    if not isinstance(record["value"], list):
        return [number_text(record)]
    columns = zip(*(record[key] for key in keys), strict=True)
    return [number_text(dict(zip(keys, column, strict=True))) for column in columns]


def number_text(record: Record) -> str:
    if record["value"] is not None:
        return str(record["value"])
    return "?" if record["at_least"] is None else f"{record['at_least']}..{record['at_most']}"


def headline(report: ClaimReport) -> str:
    cases = counted(report.cases, "case")
    unknown = f"; {report.undecided_count:,} undecided" if report.undecided_count else ""
    if report.open_range:
        return _open_headline(report)
    if report.interrupted:
        failing = "" if report.is_table else f"; it fails in {report.failed or 'none'} of them"
        return f"interrupted after {cases}{failing}{unknown}"
    if report.unread:
        unread = f"{counted(report.unread, 'graph')} could not be read"
        return f"fails in {report.failed:,} of {cases}{unknown}; {unread}"
    if report.is_table:
        return f"{cases}{unknown}"
    if report.failed:
        return f"fails in {report.failed:,} of {cases}{unknown}"
    if report.undecided_count:
        return f"undecided in {report.undecided_count:,} of {cases}, and fails in none of the rest"
    if report.cases == 1:
        return "holds in the 1 case checked"
    return f"holds in all {cases} checked, which is no proof for any other"


def _open_headline(report: ClaimReport) -> str:
    name, start = report.open_range or ("", "")
    is_class, is_formula = open_class(report.open_loop), report.is_formula
    if report.verdict == "proved" and is_class:
        return "the best bounds over its class" if is_formula else "proved for its whole class"
    if report.verdict == "proved":
        return f"{'a formula' if is_formula else 'proved'} for every {name} of its range"
    if report.verdict == "fails" and report.exceptions:
        return f"fails for just {counted(report.failed, 'graph')}"
    if report.verdict == "fails" and is_class and not (report.pattern or report.theorems):
        return "fails; its exceptions are not listed, and may be finitely or infinitely many"
    if report.verdict == "fails":
        return f"fails for {report.pattern}" if report.pattern else "fails"
    verdict = "interrupted" if report.interrupted else "undecided"
    if is_formula or not (report.cases if is_class else report.covered):
        return verdict
    first = f"in the first {counted(report.cases, 'case')}"
    tried = first if is_class else f"for {name} = {start}..{report.covered[name][1]}"
    return f"{verdict}; it holds {tried}, which is no proof"


def _bound_lines(theorem: Record) -> Iterator[str]:
    if codes := theorem["exceptions"]:
        yield f"but for just these: {' '.join(codes)}"
    if sharp := theorem["sharp"]:
        yield "it is never attained" if sharp == "never" else f"it is attained {sharp}"
    if codes := theorem.get("tight"):
        yield f"attained by: {' '.join(codes)}"
    if piece := theorem.get("piece"):
        edges = " ".join(f"{u}–{v}" for u, v in piece["edges"])
        first, following = (shortened(piece[key]) for key in ("first", "next"))
        adds = counted(piece["adds"], "vertex", "vertices")
        yield f"a piece that repeats, and adds {adds}: {edges}"
        yield f"each copy has its {first} on the {following} of the one before"
        if hubs := piece["cliques"]:
            yield f"in place of {shortened(hubs)}, put a clique on the neighbours of each"


def report_lines(report: ClaimReport, scope: str) -> Iterator[str]:
    """`scope` is how the cases were chosen."""
    yield headline(report)
    if scope:
        left_out = f", which leaves out {report.left_out:,}" if report.left_out else ""
        is_partial = report.interrupted or report.reason
        yield f"  covered: {'part of ' * bool(is_partial)}{scope}{left_out}"
    if report.reason and report.open_range:
        yield f"  no proof for all: {report.reason}"
    if report.open_range and not open_class(report.open_loop):
        yield from _first_values(report.open_range[0], report.values)
    for kind, records, count in (
        ("counterexample", report.counterexamples, report.failed),
        ("undecided case", report.undecided, report.undecided_count),
    ):
        if records:
            which = "smallest " * (count > 1 or bool(report.open_range))
            which += "known " * bool(report.reason)
            yield f"  {which}{kind}: {case_text(records[0]['where'])}".rstrip(": ")
            yield from (f"    {line}" for line in _drawn(report, records[0]))
            yield from (f"    {line}" for line in _case_lines(records[0]))
        if records[1:]:
            yield f"    next: {_listed(records[1:], count - 1)}"
    for theorem in report.theorems:
        where = f", where {case_text(theorem['where'])}" if theorem.get("where") else ""
        yield f"  theorem{where}: {theorem['formula']}"
        yield from (f"    {line}" for line in (_bound_lines(theorem) if "sharp" in theorem else ()))
        for construction in theorem.get("constructions", ()) if report.is_formula else ():
            yield from (f"    {line}" for line in construction["text"])
    if report.pattern and not report.open_range:
        yield f"  of these cases, it fails for {report.pattern}"
    if report.tight and not report.open_range:
        yield f"  tight in {report.tight_count:,}: {_listed(report.tight, report.tight_count)}"
    # Under an equation that holds, another formula would read as a correction.
    is_equation = report.verdict == "holds" and not report.is_table and "==" in report.statement
    if report.fit and not is_equation:
        yield f"  a fit, not a proof: {report.fit}"
    if report.saved:
        yield f"  saved: {', '.join(report.saved)}"


def _drawn(report: ClaimReport, record: Record) -> list[str]:
    """A class's graph, with the sensors of the first value."""
    if not (found := open_class(report.open_loop)):
        return []
    code = record["where"][found[0]]
    sensors = next((x["set"] for x in record["values"] if x["graph"] == code and x["set"]), ())
    return tree_lines(from_code(code), dict.fromkeys(map(int, sensors), "●"))


def _first_values(name: str, records: list[Record]) -> Iterator[str]:
    """A line for each choice of the other names."""
    for others, group in groupby(records, lambda row: row["where"] | {name: None}):
        rows, others = list(group), {other: x for other, x in others.items() if other != name}
        where = f", where {case_text(others)}" if others else ""
        separator = "; " if isinstance(rows[0]["value"], list) else ", "
        values = separator.join(", ".join(number_texts(row)) for row in rows)
        first, last = (row["where"][name] for row in (rows[0], rows[-1]))
        yield f"  values{where}: {values} for {name} = {first}..{last}"


def _listed(records: list[Record], count: int) -> str:
    cases = [case_text(record["where"]) or "this case" for record in records[:SHOWN_CASES]]
    return "; ".join(cases + ["…"] * (count > len(cases)))


def _case_lines(record: Record) -> Iterator[str]:
    if names := record.get("names"):
        graph = from_code(record["where"]["G"])
        edges = [f"{names[u]}–{names[v]}" for u, v in edges_of(graph.adjacency)]
        yield f"G has the edges {shortened(edges, SHOWN_SENSORS)}"
    if witness := record.get("named_witness") or record.get("witness"):
        bound = ", ".join(f"{name} = {shown(value)}" for name, value in witness.items())
        yield "at " + bound.replace("'", "")
    if reason := record.get("reason"):
        yield reason
    for value in record["values"][:SHOWN_VALUES]:
        if value["status"] == "infeasible":
            yield f"{value['expression']} = inf  ({value['reason']})"
            continue
        low, size, name = value["lower_bound"], value["size"], value["expression"]
        size = "inf" if size is None else size
        known = f"{name} = {size}" if low == size else f"{low} ≤ {name} ≤ {size}"
        if value["set"] is None:
            yield f"{known}  ({value['engine']})"
            continue
        sensors = shortened(value.get("named_set", value["set"]) or ["empty"], SHOWN_SENSORS)
        if "names" in record and "names" not in value:
            sensors += " (by position)"
        how = "; ".join(filter(None, [value["engine"], value["message"]]))
        yield f"{known}  ({how}; set: {sensors})"
    listed = {value["expression"].partition(" at ")[0] for value in record["values"]}
    for side in record["sides"]:
        if side["expression"] not in listed and len(record["sides"]) > 1:
            text = number_text(side)
            is_literal = text == side["expression"]
            yield f"the claim has {text}" if is_literal else f"{side['expression']} is {text}"
    if record.get("confirmed_by"):
        yield f"confirmed by {' and '.join(record['confirmed_by'])}, independently"
    elif record.get("confirmed") is False:
        yield "not confirmed: this rests on one engine"
