"""The Python calls on networkx graphs. They print nothing and leave the graph unchanged."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from .definition import IndexedGraph, Parameter, Problem, Range, Solution, Verification, find_flaw
from .errors import InputError
from .io.exporting import Exported, write_model
from .io.exporting.listing import MAX_SETS, Listing, SmallestSets
from .io.formats import LoadedGraph, ReadOptions, load_graph, load_graphs
from .proofs.files import Certificate, read_certificate, write_certificate
from .running.engines import VERIFY_SECONDS, Limits, start_solving, start_verifying
from .running.workers.user_parameters import Given, parameter_if_given, parameter_of

if TYPE_CHECKING:
    import networkx as nx


class _DefaultSeconds(int):
    """A default that can be told from the same number when it is given."""


_VERIFY_SECONDS = _DefaultSeconds(VERIFY_SECONDS)


def solve(
    graph: nx.Graph[Any],
    k: Range | None = None,
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    engine: str = "auto",
    time_limit: float | None = None,
    memory_limit: int | None = None,
    ilp_solver: str | None = None,
    jobs: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> Solution:
    """A smallest set of sensors of range `k` that tells all vertices apart.

    With `dominating` it must also reach every vertex. If a limit (seconds, megabytes) is reached
    or the engine fails, the status is `bounded`: the set is valid but may not be smallest.
    By default the engines that suit the graph race, on up to `jobs` cores. If `forbid` leaves no
    valid set, the status is `infeasible` and the size None.

    >>> import networkx as nx
    >>> solve(nx.path_graph(10), 2).size
    3
    """
    asked = parameter_of(parameter, dominating, times, time_limit, memory_limit)
    problem = _problem(graph, k, asked, require, forbid)
    limits = Limits(time_limit, memory_limit, ilp_solver).for_only_case(jobs)
    with limits.pool(1) as pool:
        return start_solving(pool, problem, limits, [engine]).solution()


def solve_all(
    graph: nx.Graph[Any],
    k: Range | None = None,
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    max_sets: int = MAX_SETS,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> SmallestSets:
    """Every smallest set, and the vertices that are in all of them or in none.

    >>> import networkx as nx
    >>> solve_all(nx.path_graph(4), 3).sets
    ((0,), (3,))
    """
    asked = parameter_of(parameter, dominating, times, time_limit, memory_limit)
    problem = _problem(graph, k, asked, require, forbid)
    limits = Limits(time_limit, memory_limit).for_only_case()
    with limits.pool(1) as pool:
        solution = start_solving(pool, problem, limits).solution()
        return Listing(pool, problem, solution, limits, max_sets).result()


def verify(
    graph: nx.Graph[Any],
    k: Range | None = None,
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    engines: Sequence[str] | None = None,
    claim: int | None = None,
    time_limit: float | None = _VERIFY_SECONDS,
    memory_limit: int | None = None,
    ilp_solver: str | None = None,
    jobs: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> Verification:
    """Run independent engines side by side, and say whether they agree, and with `claim`.

    The limits are for each engine. By default all engines that suit the graph are run. Unless
    `engines` or `time_limit` is given, the slow ones are stopped soon after two families agree.

    >>> import networkx as nx
    >>> print(verify(nx.petersen_graph(), 2, claim=3).verdict)
    agree
    """
    is_brief = engines is None and time_limit is _VERIFY_SECONDS
    seconds = VERIFY_SECONDS if time_limit is _VERIFY_SECONDS else time_limit
    limits = Limits(seconds, memory_limit, ilp_solver).for_only_case(jobs)
    asked = parameter_of(parameter, dominating, times, time_limit, memory_limit)
    problem = _problem(graph, k, asked, require, forbid)
    names = [engines] if isinstance(engines, str) else engines
    with limits.pool(jobs) as pool:
        return start_verifying(pool, problem, limits, names, is_brief).verification(claim)


def is_resolving(
    graph: nx.Graph[Any],
    k: Range | None,
    vertices: Iterable[Hashable],
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> bool:
    """Do these vertices tell all vertices apart (and reach them all)? An unknown one raises.

    >>> import networkx as nx
    >>> is_resolving(nx.path_graph(4), 2, [0]), is_resolving(nx.path_graph(4), 2, [1])
    (True, False)
    """
    problem = _problem(graph, k, parameter_of(parameter, dominating, times), require, forbid)
    return find_flaw(problem, problem.graph.indices(vertices)) is None


def certify(
    graph: nx.Graph[Any],
    k: Range | None,
    path: str | os.PathLike[str],
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> Certificate:
    """Write a checked certificate of optimality, or raise UndecidedError and write nothing."""
    asked = parameter_of(parameter, dominating, times, time_limit, memory_limit)
    problem = _problem(graph, k, asked, require, forbid)
    return write_certificate(path, problem, Limits(time_limit, memory_limit).for_only_case())


def check_certificate(
    path: str | os.PathLike[str],
    graph: nx.Graph[Any] | None = None,
    *,
    k: Range | None = None,
    dominating: bool = False,
    parameter: Given | None = None,
    times: int | None = None,
    claim: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> Certificate:
    """Check a certificate with no solver, and that it is about `graph` if that is given.

    With any of `k`, a parameter and `claim`, it is valid only if that is what it proves. Its
    conditions must be those of `require` and `forbid` in any case.
    """
    found = read_certificate(path, None if graph is None else IndexedGraph.from_networkx(graph))
    asked = parameter_if_given(parameter, dominating, times)
    return found.expecting(k, asked, claim, map(str, require), map(str, forbid))


def export(
    graph: nx.Graph[Any],
    k: Range | None,
    path: str | os.PathLike[str],
    *,
    to: str,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    size: int | None = None,
    proof: str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
    memory_limit: int | None = None,
    require: Iterable[Hashable] = (),
    forbid: Iterable[Hashable] = (),
) -> Exported:
    """Write the model as lp, mps, opb, wcnf, wcnf-2022 or cnf.

    A cnf asks for a set of at most `size`. If there is none, a DRAT proof goes to the path `proof`.
    """
    asked = parameter_of(parameter, dominating, times, time_limit, memory_limit)
    problem = _problem(graph, k, asked, require, forbid)
    return write_model(path, problem, to, size, proof, Limits(time_limit, memory_limit))


def read_graph(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    columns: Sequence[str | int] | None = None,
    null: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    sheet: str | int | None = None,
) -> nx.Graph[str]:
    """The simple undirected graph in a file, with its vertex names as strings.

    `graph.graph` says what the file's `format` was, what was `dropped`, and holds any `remarks`.
    """
    null, sheet = (None if given is None else str(given) for given in (null, sheet))
    options = ReadOptions(format, columns, null, header, delimiter, sheet)
    return _with_notes(load_graph(path, options))


def read_graphs(
    path: str | os.PathLike[str], *, format: str | None = None
) -> Iterator[nx.Graph[str]]:
    """Each graph of a file that holds many, such as a nauty stream."""
    for item in load_graphs(path, ReadOptions(format)):
        if isinstance(item, InputError):
            raise item
        yield _with_notes(item)


def _problem(
    graph: nx.Graph[Any], k: Range | None, parameter: Parameter, *conditions: Iterable[Hashable]
) -> Problem:
    return Problem.of(IndexedGraph.from_networkx(graph), k, parameter, *conditions)


def _with_notes(loaded: LoadedGraph) -> nx.Graph[str]:
    graph = loaded.graph.to_networkx()
    graph.graph.update(format=loaded.format, dropped=loaded.dropped, remarks=loaded.remarks)
    return graph
