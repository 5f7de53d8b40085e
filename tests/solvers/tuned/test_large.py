"""What is there for large graphs, forced on small ones and compared with the plain engine."""

import math
import subprocess
import sys
from functools import cache
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest

from tests.solvers.tuned.test_conditions import FEW_FIRST_ROWS
from tests.solvers.tuned.test_tuned import cases, meets, optimum, plain_rows
from tests.support import hard_graph, is_valid, plain_problem, problem_of, value
from truncdim_verify.definition import IndexedGraph, Progress
from truncdim_verify.running.engines import Limits, start_solving, tuning
from truncdim_verify.solvers import opening
from truncdim_verify.solvers.hitting_set import cores
from truncdim_verify.solvers.hitting_set import tuning as numbers
from truncdim_verify.solvers.hitting_set.arrays import local_search
from truncdim_verify.solvers.hitting_set.arrays.duals import dual_steps, halved_sums
from truncdim_verify.solvers.hitting_set.arrays.presolve import presolve
from truncdim_verify.solvers.hitting_set.arrays.rows import Rows
from truncdim_verify.solvers.hitting_set.parts import Part
from truncdim_verify.solvers.tuned import model, sat

ARRAYS = [(numbers, "ARRAY_MODEL_SIZE", 0), (numbers, "QUICK_PART_ROWS", 10)]
PATCHES = [
    (numbers, "WHOLE_SENSORS", 0),
    (numbers, "EFFORT_PER_ENTRY", 30),
    (numbers, "PATCH_SENSORS", 2),
]
SHORT_RUNS = [(numbers, "EFFORT", 20_000), (numbers, "SHORT_EFFORT", 5000)]
ALL_HARD = [
    (numbers, "PATIENCE_SECONDS", 0),
    (numbers, "PATIENCE_SECONDS_PER_ROW", 0),
    (numbers, "FIRST_TURN_SECONDS", 1e-4),
    (numbers, "SLICE_SECONDS", 0),
    *SHORT_RUNS,
]


@cache
def solved_cases():
    return [(*case, value("sat-plain", *case)) for case in cases(60, largest=18)]


def apply(monkeypatch, settings):
    for module, name, setting in settings:
        monkeypatch.setattr(module, name, setting)


@pytest.mark.parametrize(
    "settings",
    [
        ARRAYS,
        [*ARRAYS, *FEW_FIRST_ROWS],
        ALL_HARD,
        [*ALL_HARD, *ARRAYS, *FEW_FIRST_ROWS, *PATCHES, (numbers, "DIRECT_VERTICES", 0)],
    ],
    ids=["arrays", "lazy arrays", "turns", "everything"],
)
def test_the_optimum_is_kept(monkeypatch, settings):
    apply(monkeypatch, settings)
    for *case, expected in solved_cases():
        assert value("sat", *case) == expected


def test_compiled_presolve_keeps_the_optimum_and_leaves_nothing_for_its_rules():
    for rows, expected in plain_rows(100):
        left = presolve(Rows.of(rows), 11)[0].as_sets() if rows else []
        assert optimum(left) == expected
        assert not any(a <= b for a in left for b in left if a is not b)
        holders = [{row for row in left if column in row} for column in set().union(*left)]
        assert not any(a <= b for a in holders for b in holders if a is not b)


@pytest.mark.parametrize("settings", [[], PATCHES], ids=["whole", "patches"])
def test_local_search_reaches_the_optimum_from_all_vertices(monkeypatch, settings):
    apply(monkeypatch, SHORT_RUNS + settings)
    for graph, k, _ in cases(30):
        whole = model.Model(problem_of(graph, k, True), exact=True)
        rows = list(whole.rows(slack=False))
        swaps = local_search.LocalSearch(whole, rows, set(graph), set(), seed=0)
        for _ in range(80):
            swaps.improve(0)
        assert meets(swaps.columns, rows) and len(swaps.columns) == optimum(rows)


def test_prices_prove_the_relaxation_of_an_odd_cycle_and_never_too_much():
    cycle = Part([frozenset({v, (v + 1) % 21}) for v in range(21)], set(range(21)), 0)
    list(dual_steps(cycle))
    assert cycle.bound == math.ceil(21 / 2)
    for rows, expected in plain_rows(60):
        part = Part(rows, set().union(*rows), 0)
        list(dual_steps(part))
        assert 0 < part.bound <= expected


def test_cuts_prove_more_than_the_relaxation():
    """Halves meet the edges of any graph, yet a complete one needs all vertices but one."""
    part = Part(list(map(frozenset, combinations(range(6), 2))), set(range(6)), 0)
    list(dual_steps(part))
    assert part.bound == 5


def test_every_set_that_meets_the_rows_meets_cuts_of_cuts():
    random = np.random.default_rng(0)
    sets = np.array(list(product((0, 1), repeat=7)))
    highest = 0
    for _ in range(30):
        listed = [random.choice(7, random.integers(2, 4), replace=False) for _ in range(12)]
        valid = sets[np.all([sets[:, row].any(axis=1) for row in listed], axis=0)]
        rows, demands = Rows.of(listed), np.ones(len(listed), np.int64)
        for _ in range(3):
            cuts, asked = halved_sums(rows, demands, random.integers(rows.height, size=(9, 3)), 7)
            assert all((cuts.sums(chosen) >= asked).all() for chosen in valid)
            rows, demands = Rows.joined([rows, cuts]), np.append(demands, asked)
        highest = max(highest, demands.max())
    assert highest > 3


def test_a_far_longer_row_has_the_last_region_to_itself():
    rows = [frozenset(range(12)), *(frozenset({v, v + 1}) for v in range(0, 10, 2))]
    *first, last = cores.regions_with_outlier_last(rows, 4)
    assert last.rows == rows[:1]
    assert sorted(last.parts) == sorted([10, 11, *(region.name for region in first)])


@pytest.mark.parametrize("work", [opening.WORK, -60])
def test_the_opening_encloses_the_optimum(monkeypatch, work):
    monkeypatch.setattr(opening, "WORK", work)
    for graph, k, dominating, expected in solved_cases():
        answer = opening.solve(problem_of(graph, k, dominating), Progress())
        assert is_valid(graph, k, answer.vertices, dominating) and answer.lower_bound <= expected


def test_the_opening_does_not_measure_a_ball_for_each_forbidden_vertex(monkeypatch):
    spokes = 1000
    wheel = nx.star_graph(spokes)
    wheel.add_edges_from((v, v + spokes) for v in range(1, spokes + 1))
    nx.add_cycle(wheel, range(spokes + 1, 2 * spokes + 1))
    adjacency = IndexedGraph.from_networkx(wheel).adjacency
    sizes, ball = [], opening.ball

    def counted_ball(*arguments):
        sizes.append(len(near := ball(*arguments)))
        return near

    monkeypatch.setattr(opening, "ball", counted_ball)
    monkeypatch.setattr(opening, "WORK", 0)
    opening.first_set(plain_problem(adjacency, 2, False, (), range(spokes + 1)), [], Progress())
    assert sum(sizes) < spokes**2 / 4


def cut_short(graph, k, engine="auto", cores=1):
    limits = Limits(seconds=1.5, cores=cores)
    with limits.pool(1) as pool:
        return start_solving(pool, problem_of(graph, k, False), limits, [engine]).solution()


@pytest.mark.parametrize(("engine", "has_bound"), [("auto", True), ("sat", False)])
def test_only_the_automatic_mode_takes_the_bound_of_the_opening(replace_engine, engine, has_bound):
    replace_engine("sat", "raises")
    result = cut_short(hard_graph(), 2, engine)
    assert result.size < 200 and (result.lower_bound > 1) == has_bound


def test_a_spare_core_brings_sets_while_the_leader_is_silent(monkeypatch, replace_engine):
    replace_engine("sat", "stalls")
    monkeypatch.setattr(tuning, "OPENING_APART_SIZE", 0)
    monkeypatch.setattr(tuning, "SETS_AFTER_SECONDS", 0)
    monkeypatch.setattr(tuning, "HEAD_START_SECONDS", 60)
    limits, graph = Limits(seconds=50, cores=2), nx.cycle_graph(300)
    with limits.pool(1) as pool:
        result = start_solving(pool, problem_of(graph, 1, True), limits).solution()
    assert (result.engine, result.status, result.size) == ("sat", "optimal", 2 * 300 // 5)


def test_local_search_alone_gives_up(monkeypatch):
    apply(monkeypatch, [*ALL_HARD, (numbers, "IDLE_SECONDS", 0), (numbers, "IDLE_FACTOR", 0)])
    graph = hard_graph()
    answer = sat.find_sets(problem_of(graph, 2, True), Progress())
    assert is_valid(graph, 2, answer.vertices, True) and answer.lower_bound < len(answer.vertices)


def test_a_small_case_loads_neither_numpy_nor_numba():
    code = (
        "import sys; from truncdim_verify.definition import F, IndexedGraph, Problem, Progress\n"
        "from truncdim_verify.solvers.tuned import sat\n"
        "sat.solve(Problem(IndexedGraph('abc', [[1], [0, 2], [1]]), 1, F), Progress())\n"
        "sys.exit('numba' in sys.modules or 'numpy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
