"""Each shortcut of the tuned oracles, alone, against the plain engines or exhaustive search."""

import math
import random
from itertools import combinations, count, product

import networkx as nx
import pulp
import pytest

from tests.support import problem_of, random_graph, value
from truncdim_verify import InputError, solve
from truncdim_verify.definition import Progress
from truncdim_verify.io.formats.limits import MAX_VERTICES
from truncdim_verify.solvers.hitting_set import cadical as solver
from truncdim_verify.solvers.hitting_set import cores, presolve
from truncdim_verify.solvers.hitting_set import tuning as numbers
from truncdim_verify.solvers.hitting_set.cadical import Counter
from truncdim_verify.solvers.hitting_set.integer_program import fewest_meeting
from truncdim_verify.solvers.hitting_set.parts import greedy_columns, packing_bound
from truncdim_verify.solvers.plain import constraints
from truncdim_verify.solvers.tuned import base_model, model


def cases(number, largest=11):
    rng = random.Random(number)
    for _ in range(number):
        graph = random_graph(rng.randint(2, largest), rng)
        yield graph, rng.choice([1, 1, 2, 3, math.inf]), rng.random() < 0.5


def plain_rows(number):
    for graph, k, dominating in cases(number):
        rows = set(map(frozenset, constraints(problem_of(graph, k, dominating))))
        yield list(rows), value("sat-plain", graph, k, dominating)


def meets(columns, rows):
    return all(not row.isdisjoint(columns) for row in rows)


def optimum(rows):
    columns = set().union(*rows)
    return next(s for s in count() if any(meets(c, rows) for c in combinations(columns, s)))


@pytest.mark.parametrize("rule", ["minimal_rows", "containing_rows", "is_dominated", "all"])
def test_each_presolve_rule_keeps_the_optimum(monkeypatch, rule):
    switched_off = {
        "minimal_rows": list,
        "containing_rows": lambda *_: set(),
        "is_dominated": lambda *_: False,
    }
    # Rows come to contain others only after a column has gone.
    needed = {rule, "is_dominated"} if rule == "containing_rows" else {rule}
    for name in switched_off.keys() - needed if rule != "all" else ():
        monkeypatch.setattr(presolve, name, switched_off[name])
    shrunk = 0
    for rows, expected in plain_rows(150):
        kernel = presolve.presolve(rows)
        assert optimum(kernel) == expected
        assert meets(greedy_columns(list(kernel)), rows)
        shrunk += sum(map(len, kernel)) < sum(map(len, rows))
    assert shrunk > 50


@pytest.mark.parametrize("dense_rows", [0, 10**9])
def test_minimal_rows_are_exactly_those(monkeypatch, dense_rows):
    monkeypatch.setattr(presolve, "DENSE_ROWS", dense_rows)
    for rows, _ in plain_rows(150):
        expected = [row for row in rows if not any(other < row for other in rows)]
        assert sorted(map(sorted, presolve.minimal_rows(rows * 2))) == sorted(map(sorted, expected))


def test_components_add_up():
    for rows, expected in plain_rows(150):
        assert sum(map(optimum, presolve.components(presolve.minimal_rows(rows)))) == expected


def test_estimates_enclose_the_optimum():
    for rows, expected in plain_rows(150):
        greedy = greedy_columns(rows)
        assert meets(greedy, rows) and packing_bound(rows) <= expected <= len(greedy)


@pytest.mark.parametrize("twins", [True, False])
def test_the_sparse_model_has_the_plain_optimum(monkeypatch, twins):
    if not twins:
        monkeypatch.setattr(base_model, "twin_classes", lambda *_: [])
    for graph, k, dominating in cases(120, largest=8):
        sparse = model.Model(problem_of(graph, k, dominating))
        found = len(sparse.fixed) + optimum(sparse.rows(slack=not dominating)) - (not dominating)
        assert found == value("sat-plain", graph, k, dominating)


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        [(numbers, "FULL_MODEL_ENTRIES", 0), (numbers, "FULL_MODEL_ENTRIES_PER_VERTEX", 1)],
        [(numbers, "DIRECT_VERTICES", 0), (numbers, "WINDOW_VERTICES", 5)],
        [(numbers, "FIRST_COLUMNS", 3)],
    ],
    ids=["lazy rows", "dim from f", "regions"],
)
def test_the_paths_for_large_graphs_on_small_ones(monkeypatch, settings):
    for module, name, setting in settings:
        monkeypatch.setattr(module, name, setting)
    for graph, k, dominating in cases(250, largest=24):
        assert value("sat", graph, k, dominating) == value("sat-plain", graph, k, dominating)


@pytest.mark.parametrize(
    "settings",
    [
        [],
        [(numbers, "FIRST_COLUMNS", 2)],
        [(numbers, "FIRST_COLUMNS", 2), (numbers, "REGION_PAUSES", 0)],
        [(numbers, "FIRST_COLUMNS", 2), (numbers, "MENDED_COSTS", 0)],
        [(numbers, "MENDED_COSTS", 0), (numbers, "MEND_VARIABLES", 6)],
        [(solver, "EASY_CONFLICTS", -1000), (solver, "PAUSE_CONFLICTS", 2)],
    ],
    ids=["whole", "regions", "unsettled regions", "mending", "failed mends", "shrinking"],
)
def test_the_solvers_with_no_help_from_presolve_or_greed(monkeypatch, settings):
    for module, name, setting in settings:
        monkeypatch.setattr(module, name, setting)
    for rows, expected in plain_rows(80):
        core_search = cores.CoreSearch()
        list(core_search.steps(rows))
        columns = core_search.columns
        assert meets(columns, rows) and len(columns) == core_search.lower_bound == expected


def test_a_counter_counts():
    for size in range(2, 7):
        counter, clauses, fresh = Counter(range(1, size + 1)), [], count(size + 1)
        for limit in range(2, size + 1):
            counter.count_to(limit, fresh, clauses)
        for bits in product([False, True], repeat=size):
            true = {variable for variable, bit in enumerate(bits, 1) if bit}
            for output, *conditions in clauses:
                if all(-literal in true for literal in conditions):
                    true.add(output)
            assert [o in true for o in counter.outputs] == [j < sum(bits) for j in range(size)]


@pytest.mark.slow
def test_an_early_stop_of_the_ilp_solver_is_not_a_proof():
    rng = random.Random(0)
    rows = [rng.sample(range(400), 6) for _ in range(2000)]
    chosen, bound = fewest_meeting(rows, Progress(time_limit=0.5))
    assert bound < (400 if chosen is None else len(chosen))


@pytest.fixture
def gaps_used(monkeypatch):
    """Every solver becomes one that, like some of PuLP's, skips a gap of 0 for its default."""
    used = []

    class Careless(pulp.HiGHS):
        def __init__(self, msg, gapRel=None):
            used.append(gapRel or 1e-4)
            super().__init__(msg=msg, gapRel=used[-1], threads=1)

    monkeypatch.setattr(pulp, "getSolver", lambda _name, **options: Careless(**options))
    return used


@pytest.mark.parametrize("name", ["GUROBI", "COPT", "CyLP"])
def test_no_solver_is_left_with_a_gap_that_could_hide_a_sensor(gaps_used, name):
    rows = constraints(problem_of(nx.cycle_graph(23), 1, True))
    assert fewest_meeting(rows, Progress(ilp_solver=name))[1] == math.ceil(2 * 23 / 5)
    assert gaps_used[-1] * MAX_VERTICES < 1


def test_a_solver_that_the_gap_does_not_reach_is_refused(gaps_used):
    with pytest.raises(InputError, match="optimality gap"):
        fewest_meeting([[0, 1]], Progress(ilp_solver="CUOPT"))


@pytest.mark.skipif("PULP_CBC_CMD" not in pulp.listSolvers(), reason="PuLP 4 has no CBC in it")
def test_another_pulp_solver():
    result = solve(nx.cycle_graph(20), 1, engine="ilp-plain", ilp_solver="PULP_CBC_CMD")
    assert (result.status, result.size) == ("optimal", 8)
