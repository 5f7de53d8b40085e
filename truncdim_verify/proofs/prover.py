"""The engine `certificate`: write down a run of `sat` or of `branch`, and have it checked.

Nothing here is trusted. The answer is the checker's, whatever the solver said.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from itertools import chain, count
from typing import Any

from ..definition import Answer, Form, Problem, Progress, edges_of
from ..errors import FalseStatementError, UndecidedError
from ..running.workers import post
from ..solvers.hitting_set.cadical import Clause
from ..solvers.hitting_set.cores import CoreSearch
from ..solvers.hitting_set.parts import Form as ModelForm
from ..solvers.tuned import sat
from ..solvers.tuned.base_model import NO_ITEM, BaseModel
from ..solvers.tuned.search import Search
from .checkers.json_lines import MAX_BYTES
from .checkers.one_graph.heading_reader import FORMAT
from .checkers.one_graph.value_checker import check_ordinary
from .checkers.rule_reader import RejectedError
from .stating import definition_keys

# With fewer lemmas, trimming would not repay the loading of numba, or the walk through the rows.
TRIMMED_LEMMAS, TRIMMED_LEMMAS_PER_ROW = 4000, 1
BYTES_A_STEP = 10


def by_cores(problem: Problem, progress: Progress) -> Answer:
    """A first run finds the optimum and the rows that it rests on. A second is written down."""
    search = Search(problem, progress.relayed(), sat.backend)
    answer = search.run()
    form = search.incumbent.witness or ModelForm(search.model, search.model.has_slack)
    return _checked(
        {"proof": "cores", "excuses": form.slack}, problem, answer, _steps(search.model, form)
    )


def by_search(problem: Problem, progress: Progress) -> Answer:
    from ..solvers.branch import Optimum

    optimum = Optimum(problem, progress.relayed(), most_steps=MAX_BYTES // BYTES_A_STEP)
    answer = optimum.find()
    return _checked({"proof": "search"}, problem, answer, optimum.steps())


def _checked(
    kind: dict[str, Any], problem: Problem, answer: Answer, steps: Iterable[list[Any]]
) -> Answer:
    """`kind` has the heading's own keys."""
    if answer.lower_bound < len(answer.vertices):
        raise UndecidedError("time limit reached")
    post("uncertified", answer.lower_bound)
    # The lowest version that can say it, so that earlier checkers take as much as they can.
    version = 2 if problem.parameter.is_classical else 3
    if version == 2 and kind["proof"] == "cores" and not problem.has_conditions:
        version, kind = 1, {"excuses": kind["excuses"]}
    definition: dict[str, Any] = {}
    if problem.parameter.kind.form is Form.ROWS:
        version, definition = 4, {"rows": problem.rows}
    elif definition := definition_keys(problem.parameter, lambda: problem.entries):
        version = 4
    conditions = {"required": problem.required, "forbidden": problem.forbidden}
    heading = {
        "format": FORMAT,
        "version": version,
        **kind,
        **problem.to_json(briefly=True),
        **definition,
        "size": answer.lower_bound,
        "set": sorted(answer.vertices),
        **{key: vertices for key, vertices in conditions.items() if vertices},
        "vertices": list(map(str, problem.graph.names)),
        "edges": edges_of(problem.adjacency),
    }
    lines, encode = StringIO(), json.JSONEncoder(separators=(",", ":")).encode
    for record in chain([heading], steps, [["end"]]):
        lines.write(encode(record) + "\n")
        if lines.tell() > MAX_BYTES:
            raise UndecidedError("the certificate would be larger than the checker's limit")
    try:
        theorem = check_ordinary(lines.getvalue().encode())
    except RejectedError as error:
        raise FalseStatementError(f"the checker rejects the certificate: {error}") from None
    return Answer(theorem.sensors, len(theorem.sensors), lines.getvalue())


def _steps(model: BaseModel, form: ModelForm) -> Iterator[list[Any]]:
    for members in model.twins:
        yield ["twins", members]
    for origin in form.kernel.origins:
        items = [item for item in origin[:2] if item != NO_ITEM]
        yield [("excuse", "reach", "pair")[len(items)], *items, *origin[2:]]
    units = model.fixed.union(form.kernel.forced)
    yield ["columns", sorted(column + 1 for column in units.union(*chain(*form.kernel.groups)))]

    log = _Log(count(model.width + 1))
    for column in sorted(units):
        yield ["core", [column + 1]]
    lemma_numbers = count()
    for part in form.parts:
        log.start([[column + 1 for column in row] for row in part.rows])
        cores = CoreSearch(log)
        for _ in cores.steps(part.rows, partial(int, part.bound)):
            if cores.lower_bound >= part.bound:
                break
        yield from log.steps(lemma_numbers)


class _Log:
    """The clauses of one part, in order. Rows and counters' clauses are "given": no step."""

    def __init__(self, fresh: Iterator[int]) -> None:
        self.fresh = fresh

    def start(self, rows: list[Clause]) -> None:
        self._clauses, self._kinds = rows, ["given"] * len(rows)
        self._lemmas: dict[frozenset[int], int] = {}
        self._ends: dict[int, int] = {}

    def lemma(self, clause: Clause) -> None:
        self._lemmas[frozenset(clause)] = len(self._clauses)
        self._clauses.append(clause)
        self._kinds.append("lemma")

    def forget(self, clause: Clause) -> None:
        """The solver also drops rows and counters' clauses, which a certificate keeps."""
        if (at := self._lemmas.pop(frozenset(clause), None)) is not None:
            self._ends[at] = len(self._clauses)

    def core(self, variables: list[int], counting: list[Clause]) -> None:
        self._clauses += [variables, *counting]
        self._kinds += ["core", *["given"] * len(counting)]

    def steps(self, lemma_numbers: Iterator[int]) -> Iterator[list[Any]]:
        ends = self._trimmed_ends() or self._ends
        forgotten: dict[int, list[int]] = defaultdict(list)
        for at, (kind, clause) in enumerate(zip(self._kinds, self._clauses, strict=True)):
            if at in forgotten:
                yield ["forget", forgotten.pop(at)]
            if kind == "core":
                yield [kind, clause]
            elif kind == "lemma" and (end := ends.get(at, len(self._clauses))) > at:
                yield [kind, clause]
                forgotten[end].append(next(lemma_numbers))

    def _trimmed_ends(self) -> dict[int, int] | None:
        """A lemma that nothing rests on ends before it starts."""
        fewest = max(TRIMMED_LEMMAS, TRIMMED_LEMMAS_PER_ROW * self._kinds.count("given"))
        if self._kinds.count("lemma") < fewest:
            return None
        from .trimming import last_uses

        cores, given = (
            [at for at, kind in enumerate(self._kinds) if kind == wanted]
            for wanted in ("core", "given")
        )
        uses = last_uses(self._clauses, cores, given, self._ends)
        return {at: last + 1 for at, last in enumerate(uses or ())}
