"""Certificates as files: write one under limits, read what one proves, and supply its checker."""

import ast
import json
import math
import os
import re
import sys
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass, field
from pathlib import Path
from pkgutil import resolve_name

from ..definition import DIM, Form, Parameter, Problem, Status, counted, require_feasible
from ..definition.built_in import KINDS
from ..definition.defining import Range, check_range
from ..definition.graph import IndexedGraph, adjacency_from_edges, edges_of
from ..errors import InfeasibleError, InputError, NoRoomError, UndecidedError
from ..io.formats.files import FilePath, require_writable, write_together
from ..running.engines import Limits
from ..running.engines.policies import start_certifying
from .checkers.json_lines import MAX_BYTES
from .checkers.one_graph.heading_reader import Theorem, read_theorem
from .checkers.one_graph.value_checker import check_ordinary
from .checkers.rule_reader import RejectedError
from .checkers.stored_formats import CERTIFICATE, CHECKERS, format_of

_FOLDER = Path(__file__).with_name("checkers")
_OWN_IMPORT = re.compile(r"(?m)^from (\.+)([\w.]+) import (?:\([^)]*\)|.*)\n")


@dataclass(frozen=True)
class Certificate:
    """What a certificate proves about the graph that it holds; or the `reason` that it does not."""

    valid: bool
    size: int | None = None
    k: Range | None = None
    dominating: bool | None = None
    vertices: tuple[str, ...] = ()
    """A smallest set."""
    order: int | None = None
    edge_count: int | None = None
    reason: str | None = None
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    parameter: str = "resolving"
    times: int = 1
    theorems: tuple[str, ...] = ()
    """If it is about all lengths of a cell, what it proves. It then has no size and no graph."""
    meaning: str = ""
    """If it holds its parameter's table or rows, what they say. Its name then proves nothing."""
    _theorem: Theorem | None = field(default=None, repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.valid

    @property
    def value_name(self) -> str:
        assert self.k is not None
        if self.parameter in KINDS:
            return Parameter.from_json(vars(self)).value_name(self.k)
        name = f"{'dominating ' * bool(self.dominating)}{self.parameter!r} at k = {self.k}"
        return f"{name} (times {self.times})" if self.times > 1 else name

    def __str__(self) -> str:
        if self.theorems:
            return "\n".join(f"proved: {theorem}" for theorem in self.theorems)
        if self.k is None:
            return f"rejected: {self.reason}"
        graph = f"a graph of {counted(self.order or 0, 'vertex', 'vertices')}"
        graph += f" and {counted(self.edge_count or 0, 'edge')}"
        if self.required or self.forbidden:
            graph += f", with {len(self.required):,} required and {len(self.forbidden):,} forbidden"
        where = f", where {self.meaning}" if self.meaning else ""
        return f"proved: {self.value_name} = {self.size} for {graph}{where}"

    def expecting(
        self,
        k: Range | None,
        parameter: Parameter | None,
        claim: int | None,
        required: Iterable[str] = (),
        forbidden: Iterable[str] = (),
    ) -> "Certificate":
        """Rejected if it proves something else. With nothing expected, any k and problem will do.

        The conditions must be the same in any case.
        """
        conditions = set(self.required), set(self.forbidden)
        if self.valid and conditions != (set(required), set(forbidden)):
            return Certificate(False, reason="it has other required or forbidden vertices")
        if self.theorems and (k, parameter, claim) != (None, None, None):
            return Certificate(False, reason="it is about all lengths, and not about one value")
        if self.k is None or (k is None and claim is None and parameter is None):
            return self
        parameter, k = parameter or DIM, self.k if k is None else check_range(k)
        proved, wanted = f"{self.value_name} = {self.size}", parameter.value_name(k)
        assert self._theorem
        if k == self.k and claim in (None, self.size) and _is_about(self._theorem, parameter):
            return self
        wanted = f"the value of {wanted}" if claim is None else f"{wanted} = {claim}"
        return Certificate(False, reason=f"it proves {proved}, and not {wanted}")


def write_certificate(
    path: FilePath, problem: Problem, limits: Limits, beside: dict[FilePath, str] | None = None
) -> Certificate:
    """Nothing is written unless the checker has accepted it. The files `beside` go with it."""
    require_writable(path)
    if problem.parameter.kind.form is Form.TEST:
        raise InputError(f"{problem.parameter.name} is given by a test, and has no certificates")
    if problem.parameter.kind.has_table:
        require_feasible(problem)
    with limits.pool(2) as pool:
        race = start_certifying(pool, problem, limits)
        best = race.solution()
    if best.status is Status.INFEASIBLE:
        raise InfeasibleError(best.message)
    sizes = filter(None, (run.job.outcome.notes.get("uncertified") for run in race.runs))
    size = next(sizes, None)
    known = f"; a solver finds {problem.value_name} = {size}, which is not certified" * bool(size)
    text = next(filter(None, (run.said.get("proof") for run in race.runs)), None)
    if text is None or best.faulty:
        raise UndecidedError(f"{best.message}, so {os.fspath(path)} is not written{known}")
    theorem = read_theorem(json.loads(text[: text.index("\n")]))
    names = problem.graph.text_names()
    conditions = ([names[v] for v in listed] for listed in (problem.required, problem.forbidden))
    proved = _proved(theorem).expecting(problem.range, problem.parameter, None, *conditions)
    if reason := _difference(theorem, problem.graph) or proved.reason:
        raise UndecidedError(f"the certificate is about another problem: {reason}")
    try:
        write_together({path: text, **(beside or {})})
    except NoRoomError as error:
        folder = os.path.dirname(os.path.abspath(path))
        raise UndecidedError(f"the folder {folder} has no room ({error}){known}") from None
    return proved


def read_certificate(path: str | os.PathLike[str], graph: IndexedGraph | None) -> Certificate:
    try:
        with nullcontext(sys.stdin.buffer) if os.fspath(path) == "-" else open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
        if (stored_format := format_of(data)) != CERTIFICATE:
            proved_by = resolve_name(f"{__package__}.checkers.{':'.join(CHECKERS[stored_format])}")
            proved = Certificate(True, theorems=tuple(proved_by(data, set(), set())))
            if graph is not None:
                return Certificate(False, reason="it is not about one graph")
            return proved
        theorem = check_ordinary(data)
    except RejectedError as error:
        return Certificate(False, reason=str(error))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=os.fspath(path)) from None
    if graph is not None and (difference := _difference(theorem, graph)):
        return Certificate(False, reason=f"it is about another graph: only one has {difference}")
    is_built_in = theorem.parameter in KINDS and theorem.meaning
    if is_built_in and not _is_about_built_in(theorem):
        return Certificate(False, reason=f"what it calls {theorem.parameter} is not that parameter")
    return _proved(theorem)


def _is_about_built_in(theorem: Theorem) -> bool:
    try:
        return _is_about(theorem, Parameter(theorem.parameter, theorem.dominating, theorem.times))
    except InputError:
        return False


def _is_about(theorem: Theorem, parameter: Parameter) -> bool:
    """A table or rows are compared with the definition's own, whatever they are called."""
    if (theorem.dominating, theorem.times) != (parameter.dominating, parameter.times):
        return False
    if not theorem.meaning:
        return theorem.parameter == parameter.name
    order, outline = len(theorem.names), parameter.kind.outline
    graph = IndexedGraph(range(order), adjacency_from_edges(order, theorem.edges))
    problem = Problem(graph, theorem.k or math.inf, parameter)
    if theorem.rows is not None:
        return outline.form is Form.ROWS and list(map(tuple, theorem.rows)) == problem.rows
    if outline.form is not Form.DISTANCES:
        return False
    return bool(theorem.table == problem.entries.to_json(outline.items, outline.pairs))


def _proved(theorem: Theorem) -> Certificate:
    sensors, required, forbidden = (
        tuple(theorem.names[vertex] for vertex in vertices)
        for vertices in (theorem.sensors, theorem.required, theorem.forbidden)
    )
    return Certificate(
        valid=True,
        size=len(sensors),
        k=theorem.k or math.inf,
        dominating=theorem.dominating,
        vertices=sensors,
        order=len(theorem.names),
        edge_count=len(theorem.edges),
        required=required,
        forbidden=forbidden,
        parameter=theorem.parameter,
        times=theorem.times,
        meaning=theorem.meaning,
        _theorem=theorem,
    )


def _difference(theorem: Theorem, graph: IndexedGraph) -> str | None:
    def named(names: list[str], edges: list[tuple[int, int]]) -> set[tuple[str, ...]]:
        return {tuple(sorted((names[u], names[v]))) for u, v in edges}

    names = graph.text_names()
    if vertices := set(names) ^ set(theorem.names):
        return f"the vertex {min(vertices)!r}"
    if edges := named(names, edges_of(graph.adjacency)) ^ named(theorem.names, theorem.edges):
        return f"the edge {min(edges)!r}"
    return None


def checker_source(stored_format: str = CERTIFICATE) -> str:
    """One file, which needs Python alone and holds only what its certificate needs.

    The parts follow each other, so they need not import each other.
    """
    module, function = CHECKERS[stored_format]
    texts: dict[Path, str] = {}
    for part in module, "program":
        _add_with_imports(_FOLDER / f"{part.replace('.', '/')}.py", texts)
    source = "\n\n".join(texts.values())
    _require_distinct_names(source)
    return f'{source}\n\nif __name__ == "__main__":\n    sys.exit(main(sys.argv[1:], {function}))\n'


def _add_with_imports(path: Path, texts: dict[Path, str]) -> None:
    if path not in texts:
        text = path.read_text(encoding="utf-8")
        for dots, name in _OWN_IMPORT.findall(text):
            _add_with_imports(path.parents[len(dots) - 1] / f"{name.replace('.', '/')}.py", texts)
        texts[path] = _OWN_IMPORT.sub("", text)


def _require_distinct_names(source: str) -> None:
    """In one file, a later part would silently take over an earlier one's name."""
    names = []
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += (x.id for t in targets for x in ast.walk(t) if isinstance(x, ast.Name))
    if twice := {name for name in names if names.count(name) > 1}:
        raise AssertionError(f"two parts of the checker define {min(twice)}")
