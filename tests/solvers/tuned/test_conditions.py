"""Required and forbidden vertices in the tuned engines and the exact model, against every set."""

import math
import random
from functools import cache
from itertools import combinations

import highspy
import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF
from pysat.solvers import Cadical195

from tests.support import is_valid, plain_problem, problem_of, random_graph
from truncdim_verify.definition import Progress
from truncdim_verify.io.exporting import encodings
from truncdim_verify.solvers import opening
from truncdim_verify.solvers.hitting_set import tuning as numbers
from truncdim_verify.solvers.tuned import ilp, sat

FEW_FIRST_ROWS = [(numbers, "FIRST_ENTRIES", 5), (numbers, "FIRST_ENTRIES_PER_VERTEX", 1)]


@cache
def cases():
    """Problems on graphs with twins, each with all its valid sets. Some have none."""
    rng = random.Random(0)
    found = []
    for _ in range(260):
        graph = random_graph(rng.randint(1, 6), rng)
        for _ in range(rng.randrange(3)):
            original, twin = rng.randrange(len(graph)), len(graph)
            near = [*graph[original], *[original] * rng.randrange(2)]
            nx.add_star(graph, [twin, *near])
        k, dominating = rng.choice([1, 1, 2, math.inf]), rng.random() < 0.4
        roles = rng.choices("rf-", [1, 3, 6], k=len(graph))
        required, forbidden, free = ([v for v in graph if roles[v] == role] for role in "rf-")
        sets = (
            frozenset([*required, *more])
            for size in range(len(free) + 1)
            for more in combinations(free, size)
        )
        adjacency = problem_of(graph, k, dominating).adjacency
        problem = plain_problem(adjacency, k, dominating, required, forbidden)
        found.append((problem, {s for s in sets if is_valid(graph, k, s, dominating)}))
    return found


@pytest.mark.parametrize(
    ("engine", "settings"),
    [
        (ilp, []),
        (sat, []),
        (sat, [(numbers, "FULL_MODEL_ENTRIES", 0), (numbers, "FULL_MODEL_ENTRIES_PER_VERTEX", 1)]),
        (sat, [(numbers, "DIRECT_VERTICES", 0), (numbers, "WINDOW_VERTICES", 3)]),
        (sat, [(numbers, "FIRST_COLUMNS", 2)]),
        (sat, [(numbers, "ARRAY_MODEL_SIZE", 0)]),
        (sat, [(numbers, "ARRAY_MODEL_SIZE", 0), (numbers, "DIRECT_VERTICES", 0), *FEW_FIRST_ROWS]),
    ],
    ids=["ilp", "sat", "lazy rows", "dim from f", "regions", "arrays", "lazy arrays"],
)
def test_the_engines_find_a_smallest_valid_set(monkeypatch, engine, settings):
    for module, name, setting in settings:
        monkeypatch.setattr(module, name, setting)
    for problem, valid in cases()[: 80 if engine is ilp else None]:
        if valid:
            answer = engine.solve(problem, Progress())
            assert frozenset(answer.vertices) in valid
            assert answer.lower_bound == len(answer.vertices) == min(map(len, valid))


def test_the_opening_encloses_the_optimum():
    for problem, valid in cases():
        if valid:
            answer = opening.solve(problem, Progress())
            assert frozenset(answer.vertices) in valid
            assert answer.lower_bound <= min(map(len, valid))


def test_the_solutions_of_the_exact_model_are_the_valid_sets():
    for problem, valid in cases():
        clauses = encodings.at_most(encodings.exact_model(problem), problem.order)
        found = set()
        with Cadical195(bootstrap_with=clauses) as solver:
            while solver.solve():
                sensors = solver.get_model()[: problem.order]
                found.add(frozenset(literal - 1 for literal in sensors if literal > 0))
                solver.add_clause([-literal for literal in sensors])
        assert found == valid


def read_optimum(to, text, path):
    if "wcnf" in to:
        with RC2(WCNF(from_string=text)) as solver:
            return None if solver.compute() is None else solver.cost
    path.write_text(text)
    if to == "opb":
        solver = pytest.importorskip("pyscipopt").Model()
        solver.hideOutput()
        solver.readProblem(str(path))
        solver.optimize()
        return round(solver.getObjVal()) if solver.getStatus() == "optimal" else None
    solver = highspy.Highs()
    solver.silent()
    solver.readModel(str(path))
    solver.run()
    is_solved = solver.getModelStatus().name == "kOptimal"
    return round(solver.getObjectiveValue()) if is_solved else None


@pytest.mark.parametrize("to", encodings.OPTIMISATION)
def test_each_notation_has_the_optimum(tmp_path, to):
    for problem, valid in cases()[:25]:
        text = encodings.OPTIMISATION[to](encodings.exact_model(problem))
        assert read_optimum(to, text, tmp_path / f"m.{to}") == min(map(len, valid), default=None)
