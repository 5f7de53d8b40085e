"""Required and forbidden vertices, and every smallest set, against the definition."""

import json
import math
import random
from itertools import combinations

import networkx as nx
import pytest

from tests.support import FEEDER, is_valid, random_graph, random_tree, run, run_json
from truncdim_verify import InputError, read_graph, solve, solve_all, verify
from truncdim_verify.definition import (
    IndexedGraph,
    Parameter,
    Problem,
    Progress,
    Solution,
    infeasibility,
)
from truncdim_verify.errors import FalseStatementError
from truncdim_verify.io.exporting.listing import Listing
from truncdim_verify.running.engines import ENGINES, Limits
from truncdim_verify.running.workers import Pool


def smallest_sets(graph, k, dominating, require, forbid):
    free = set(graph) - {*require, *forbid}
    for size in range(len(free) + 1):
        sets = (tuple(sorted((*require, *more))) for more in combinations(free, size))
        if valid := sorted(s for s in sets if is_valid(graph, k, s, dominating)):
            return valid
    return []


def cases(count):
    rng = random.Random(count)
    for _ in range(count):
        order = rng.randint(1, 9)
        graph = rng.choice([random_graph, random_tree])(order, rng)
        if rng.random() < 0.3:
            graph.remove_edges_from(rng.sample([*graph.edges], graph.size() // 3))
        chosen = rng.sample(range(order), rng.randint(1, order) * 2 // 3)
        cut = rng.randint(0, len(chosen) // 2)
        yield (
            graph,
            rng.choice([1, 1, 2, 3, math.inf]),
            rng.random() < 0.4,
            chosen[:cut],
            chosen[cut:],
        )


@pytest.mark.slow
def test_every_engine_that_takes_conditions_honours_them():
    infeasible, tried = 0, set()
    for graph, k, dominating, require, forbid in cases(300):
        indexed, expected = (
            IndexedGraph.from_networkx(graph),
            smallest_sets(graph, k, dominating, require, forbid),
        )
        problem = Problem.of(indexed, k, Parameter(dominating=dominating), require, forbid)
        assert (infeasibility(problem) is None) == bool(expected)
        infeasible += not expected
        for engine in ENGINES.values() if expected else ():
            if (
                engine.takes_conditions
                and engine.name != "certificate"
                and engine.supports(problem)
            ):
                tried.add(engine.name)
                answer = engine.load()(problem, Progress())
                assert tuple(sorted(answer.vertices)) in expected, (engine.name, problem)
                assert answer.lower_bound == len(expected[0]), (engine.name, problem)
    assert 20 < infeasible < 150
    assert set(ENGINES) - tried == {"paper-dp", "strip", "certificate"}


def test_all_smallest_sets_and_a_list_that_is_cut_short():
    for graph, k, dominating, require, forbid in cases(80):
        expected = smallest_sets(graph, k, dominating, require, forbid)
        options = {"dominating": dominating, "require": require, "forbid": forbid}
        found = solve_all(graph, k, **options)
        assert list(found.sets) == expected and found.complete
        if expected:
            short = solve_all(graph, k, max_sets=1, **options)
            assert (short.count, short.complete) == (1, len(expected) == 1)
            for listed in found, short:
                assert set(listed.in_every) == set(graph).intersection(*expected)
                assert set(listed.in_none) == set(graph).difference(*expected)


@pytest.mark.parametrize(
    ("graph", "k", "dominating", "size", "count"),
    [
        (nx.desargues_graph(), 1, True, 8, 1475),
        (nx.cartesian_product(nx.complete_graph(4), nx.complete_graph(4)), 1, True, 5, 1968),
        (nx.heawood_graph(), 1, True, 6, 448),
        (nx.petersen_graph(), math.inf, False, 3, 20),
        (nx.empty_graph(0), 1, True, 0, 1),
    ],
)
def test_known_counts(graph, k, dominating, size, count):
    found = solve_all(graph, k, dominating=dominating)
    assert (found.solution.size, found.count, found.complete) == (size, count, True)


def test_a_list_says_when_time_cut_it_short():
    """Each of 30 pairs of leaves has a choice."""
    graph = nx.corona_product(nx.path_graph(30), nx.empty_graph(2))
    found = solve_all(graph, 2, time_limit=1, max_sets=2**30)
    assert (found.complete, found.message, found.in_every) == (False, "time limit reached", None)
    assert found.sets and is_valid(graph, 2, found.sets[-1], False)
    [record] = run_json("solve", FEEDER, "-k", 1, "--all", "--max-sets", 2, code=3)
    assert (record["count"], record["complete"]) == (2, False)


def test_the_commands(tmp_path):
    (tmp_path / "forbidden").write_text("3\n6\n")
    given = "--require", "1,2", "--forbid-file", tmp_path / "forbidden"
    problem = FEEDER, "-k", 2, *given
    [verified] = run_json("verify", *problem)
    assert verified["families"][:2] == ["tuned", "dp"] and verified["size"] > 9
    for result in [*verified["results"], *run_json("draw", *problem, "-o", tmp_path / "p.svg")]:
        assert {"1", "2"} <= set(result["set"]) and not {"3", "6"} & set(result["set"])
    assert run_json("check", *problem, "--set", "1,3", code=1)[0]["misplaced"] == "2"

    run_json("certify", *problem, "-o", tmp_path / "c")
    assert run_json("check-certificate", tmp_path / "c", *given)[0]["size"] == verified["size"]
    for other in [], given[:2], ["--require", "1", *given[2:]]:
        assert run("check-certificate", tmp_path / "c", *other).exit_code == 1
    run_json("export", *problem, "--to", "lp", "-o", tmp_path / "m")
    assert json.loads((tmp_path / "m.map.json").read_text())["forbidden"] == ["3", "6"]


@pytest.mark.parametrize(
    "command",
    ["solve", "solve --all", "verify", "certify -o c", "export --to lp -o m", "draw -o p.svg"],
)
def test_an_infeasible_problem(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    arguments = *command.split(), "-", "-k", 1, "--forbid", "b,c"
    [record] = run_json(*arguments, stdin="a b\na c\n", code=1)
    assert (record["status"], record["size"]) == ("infeasible", None)
    assert "tells b from c" in record["reason"] and not list(tmp_path.iterdir())
    assert "infeasible" in run(*arguments, stdin="a b\na c\n").stdout


def test_bad_conditions():
    graph = read_graph(FEEDER)
    for options in {"require": ["99"]}, {"require": ["1"], "forbid": ["1"]}, {"forbid": "12"}:
        with pytest.raises(InputError):
            solve(graph, 2, **options)
    with pytest.raises(InputError, match="paper-dp cannot"):
        verify(graph, 2, engines=["paper-dp"], require=["1"])


def test_a_listing_refutes_an_optimum_that_is_too_large():
    problem = Problem.of(IndexedGraph.from_networkx(nx.path_graph(4)), 3)
    with Pool(1) as pool, pytest.raises(FalseStatementError, match="the engines say 2"):
        Listing(pool, problem, Solution("sat", (0, 3), 2, 0), Limits(), 100).result()
