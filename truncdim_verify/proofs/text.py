"""The text of a certificate of either kind, which is handed out only once it is checked."""

import json
from collections.abc import Callable, Collection, Iterable, Sequence
from io import StringIO
from itertools import chain
from typing import Any

from ..definition import Answer, Problem, Progress, Range, edges_of, range_to_json
from ..errors import FalseStatementError, UndecidedError
from ..running.workers import post
from . import checker
from .search_checker import Search


def checked_answer(
    prover: Callable[[Problem, Sequence[str], Range, Progress], tuple[str, checker.Theorem]],
    problem: Problem,
    progress: Progress,
) -> Answer:
    """A prover as an engine: the answer is what the checker found to be proved."""
    _, theorem = prover(problem, list(map(str, range(problem.order))), problem.k, progress)
    return Answer(theorem.sensors, len(theorem.sensors))


def checked_text(
    kind: dict[str, Any],
    problem: Problem,
    names: Sequence[str],
    k: Range,
    sensors: Collection[int],
    steps: Iterable[list[Any]],
) -> tuple[str, checker.Theorem]:
    """The text, and what the checker found it to prove. `kind` has the heading's own keys."""
    post("uncertified", len(sensors))
    conditions = {"required": problem.required, "forbidden": problem.forbidden}
    heading = {
        "format": checker.FORMAT,
        **kind,
        "k": range_to_json(k),
        "dominating": problem.dominating,
        "size": len(sensors),
        "set": sorted(sensors),
        **{key: vertices for key, vertices in conditions.items() if vertices},
        "vertices": names,
        "edges": edges_of(problem.adjacency),
    }
    lines, encode = StringIO(), json.JSONEncoder(separators=(",", ":")).encode
    for record in chain([heading], steps, [["end"]]):
        lines.write(encode(record) + "\n")
        if lines.tell() > checker.MAX_BYTES:
            raise UndecidedError("the certificate would be larger than the checker's limit")
    text = lines.getvalue()
    try:
        return text, checker.check(text.encode(), Search)
    except checker.RejectedError as error:
        raise FalseStatementError(f"the checker rejects the certificate: {error}") from None
