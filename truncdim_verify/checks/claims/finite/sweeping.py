"""Judge many small graphs at once: kernels sort them into groups that a claim cannot tell apart.

One graph of each group is judged as any case is, and so is each graph that a report may show.
"""

from __future__ import annotations

import ast
import math
from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ....errors import FalseStatementError, InputError, UndecidedError
from ....running.campaigns.work import in_time
from ..cases.judging import judge_case, judge_cases
from ..cases.listing import Case, is_graph, restored
from ..cases.question import Question
from ..cases.score import KEPT_CASES, Score
from ..language.arithmetic import NotKnownError, Value, bounds
from ..language.interpreter import Interpreter, value_question
from ..language.kinds import value_asked
from ..language.statement import Statement, has_loop, names_in
from ..reporting.tables import MOST_LISTED_GRAPHS

if TYPE_CHECKING:
    from ....solvers.columns import Column

# Fewer cases are judged one by one sooner than numba is loaded. The clock is read as often.
FEWEST_SWEPT = 2000

DETERMINED_BY = {
    "order": "",
    "size": "",
    "min_degree": "MIN_DEGREE",
    "max_degree": "MAX_DEGREE",
    "is_regular": "MIN_DEGREE MAX_DEGREE",
    "leaves": "LEAVES",
    "supports": "SUPPORTS",
    "exterior": "EXTERIOR",
    "is_twin_free": "TWINS",
    "components": "COMPONENTS",
    "is_connected": "COMPONENTS",
    "is_tree": "COMPONENTS",
    "cyclomatic": "COMPONENTS",
    "diameter": "DIAMETER",
    "radius": "RADIUS",
    "girth": "GIRTH",
    "is_bipartite": "BIPARTITE",
    "independence": "COVER",
    "clique": "COMPLEMENT_COVER",
    "domination": "DOMINATION",
    "total_domination": "TOTAL_DOMINATION",
}
"""Two graphs that agree in order, size and these kinds of column agree in the invariant."""

Call = tuple[Statement, ast.Call, str]


def obstacle(question: Question, name: str) -> str | None:
    """What keeps the kernels from the graph `name`, in the user's words; None if nothing does."""
    wanted = question.filter
    if wanted.engine != "auto":
        return "--engine"
    if wanted.defined.names:
        return f"your function {min(wanted.defined.names)}"
    swept = {node for _, call, _ in _swept_calls(question, name) for node in (call, call.args[0])}
    for statement in *wanted.where, question.statement:
        if has_loop(statement.tree):
            return "the loop"
        others = [node for node in ast.walk(statement.tree) if node not in swept]
        # The walk comes to inner calls last, and those are the ones that lack a kernel.
        for node in reversed(others):
            parts = (part for part in ast.iter_child_nodes(node) if part not in swept)
            sees_graph = any(getattr(part, "id", None) == name for part in parts)
            word = getattr(getattr(node, "func", None), "id", None)
            if sees_graph or value_asked(node):
                return word or statement.source(statement.tree)
        if getattr(statement.tree, "id", None) == name:
            return name
    return None


def _swept_calls(question: Question, name: str) -> Iterator[Call]:
    """The calls on the graph `name` that have a kernel."""
    for statement in *question.filter.where, question.statement:
        for node in ast.walk(statement.tree):
            match node:
                case ast.Call(ast.Name(word), [ast.Name(given), *rest], keywords) if (
                    given == name
                    and _has_kernel(node, word)
                    and not any(name in names_in(part) for part in (*rest, *keywords))
                ):
                    yield statement, node, word


def _has_kernel(call: ast.Call, word: str) -> bool:
    parameter = value_asked(call)
    return parameter.kind.has_table if parameter else word in DETERMINED_BY


def sweep_cases(question: Question, name: str, counts_rows: bool, cases: list[Case]) -> Score:
    """The score that `judge_cases` gives. With `counts_rows`, a table's row may have a `count`."""
    if len(cases) < FEWEST_SWEPT:
        return judge_cases(question, cases)
    import numpy as np

    calls, chunks = list(_swept_calls(question, name)), []
    seen: dict[Case, int] = {}
    for start in in_time(range(0, len(cases), FEWEST_SWEPT)):
        chunk = _table(question, name, calls, cases[start : start + FEWEST_SWEPT], seen)
        if chunk is None:
            break
        chunks.append(chunk)
    if not chunks:
        return judge_cases(question, cases)
    table = np.hstack(chunks)
    group = np.zeros(table.shape[1], np.int64)
    for column in table:
        keys = group * (column.max() + 1) + column
        _, firsts, group, sizes = np.unique(
            keys, return_index=True, return_inverse=True, return_counts=True
        )
    texts = [statement.source(node) for statement, node, _ in calls if value_asked(node)]

    def judged(at: int) -> Score:
        values = judge_case(score := Score(), question, pool, cases[at])
        _require_agreement(cases[at], values, dict(zip(texts, table[2:, at], strict=False)))
        return score

    with question.filter.pool() as pool:
        scores = {at: judged(at) for at in sorted(firsts.tolist())}
        if not counts_rows and any(score.rows for score in scores.values()):
            return judge_cases(question, cases)
        shown = set()
        for kind in {kind for score in scores.values() for kind in score.counts}:
            members = np.flatnonzero(np.array([scores[at].count(kind) for at in firsts])[group])
            smallest = members[np.lexsort(table[1::-1, members])][:KEPT_CASES]
            listed = members[: MOST_LISTED_GRAPHS + 1] if kind == "rows" else smallest
            shown.update(listed.tolist())
        parts = [scores.get(at) or judged(at) for at in sorted(shown)]
    sizes -= np.bincount(group[list(shown)], minlength=len(sizes))
    parts += (_repeated(x, int(sizes[group[at]])) for at, x in scores.items() if sizes[group[at]])
    total = Score(rows=[row for part in parts for row in part.rows])
    for part in parts:
        total.add(part)
    return total


def _table(
    question: Question, name: str, calls: list[Call], cases: list[Case], seen: dict[Case, int]
) -> Any:
    """For each case its order, size, values and invariants, and a number for its other names."""
    import numpy as np

    from ....solvers.columns import MOST_VERTICES, column_of

    lists: dict[str, Any] = dict(zip(question.filter.names, zip(*cases, strict=True), strict=True))
    codes = lists.pop(name)
    # graph6 starts with the order plus 63, and sparse6 with a colon.
    if not chr(63 + 1) <= min(codes)[0] <= max(codes)[0] <= chr(63 + MOST_VERTICES):
        return None
    places: dict[Case, Any] = defaultdict(list) if lists else {(): slice(None)}
    for at, others in enumerate(zip(*lists.values(), strict=True)):
        places[others].append(at)
    table = None
    for others, members in places.items():
        columns = _columns(calls, dict(zip(lists, map(restored, others), strict=True)))
        if columns is None or any(map(is_graph, others)):
            return None
        own = [codes[at] for at in members] if lists else codes
        table = np.empty((len(columns) + 1, len(cases)), np.int64) if table is None else table
        table[:-1, members] = [column_of(own, column) for column in columns]
        table[-1, members] = seen.setdefault(others, len(seen))
    return table


def _columns(calls: list[Call], variables: dict[str, Any]) -> list[Column] | None:
    """None if a call is mistaken, which is for the case that reaches it to report."""
    from ....solvers import columns

    interpreter, values, others = Interpreter(variables), [], set[str]()
    for statement, node, word in calls:
        others.update(() if value_asked(node) else DETERMINED_BY[word].split())
        try:
            ranges = [interpreter.evaluate(statement, part) for part in node.args[1:]]
            keywords = {str(x.arg): interpreter.evaluate(statement, x.value) for x in node.keywords}
            if value_asked(node):
                values.append(columns.Column.of(*value_question(node, ranges, keywords)))
        except (InputError, NotKnownError, UndecidedError):
            return None
    kinds = (getattr(columns, kind) for kind in ("ORDER", "SIZE", *sorted(others)))
    order, size, *rest = map(columns.Column, kinds)
    return [order, size, *values, *rest]


def _require_agreement(where: Case, values: dict[str, Value], swept: dict[str, int]) -> None:
    from ....solvers.columns import INFINITE

    for text, value in values.items():
        low, high = bounds(value)
        if not low <= (math.inf if swept[text] == INFINITE else swept[text]) <= high:
            raise FalseStatementError(f"the sweep and an engine disagree on {text} at {where}")


def _repeated(score: Score, count: int) -> Score:
    counts = {kind: number * count for kind, number in score.counts.items()}
    rows = [row | {"count": count} for row in score.rows]
    return Score(count, score.cases * count, counts, spans=score.spans, rows=rows)
