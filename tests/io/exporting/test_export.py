"""Each format is read back by a reader that is not ours."""

import json
import math
import random
import re
from pathlib import Path

import dratify
import highspy
import networkx as nx
import pyscipopt
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Minisat22

from tests.support import FEEDER, is_valid, random_graph, run, run_json, value
from truncdim_verify import export

NAMES = ["a-b", "a_b", "a b", "x1", "End\nc 0", "é*;"]


def cases():
    rng = random.Random(0)
    for order in 1, 2, 3, 6, 9, 12, 15, 18:
        graph = nx.relabel_nodes(random_graph(order, rng), lambda v: NAMES[v] if v < 6 else str(v))
        for dominating in False, True:
            k = rng.choice([1, 1, 2, math.inf])
            yield graph, k, dominating, value("sat-plain", graph, k, dominating)


def by_highs(path):
    solver = highspy.Highs()
    solver.silent()
    # HiGHS keeps one thread count for a whole process, and other tests use the package's.
    solver.setOptionValue("threads", 1)
    assert solver.readModel(path) == highspy.HighsStatus.kOk
    solver.run()
    values = zip(solver.getLp().col_names_, solver.getSolution().col_value, strict=True)
    return round(solver.getObjectiveValue()), {name for name, x in values if x > 0.5}


def by_scip(path):
    solver = pyscipopt.Model()
    solver.hideOutput()
    solver.readProblem(path)
    solver.optimize()
    return round(solver.getObjVal()), {x.name for x in solver.getVars() if solver.getVal(x) > 0.5}


def by_rc2(path):
    with RC2(WCNF(from_file=path)) as solver:
        true = set(map(str, solver.compute()))
        return solver.cost, true


def sensors(written, true_variables):
    variables = json.loads(Path(written.map).read_text())["variables"]
    return [name for variable, name in variables.items() if variable in true_variables]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("to", "read_back"),
    [
        ("lp", by_highs),
        ("mps", by_highs),
        ("opb", by_scip),
        ("wcnf", by_rc2),
        ("wcnf-2022", by_rc2),
    ],
)
def test_the_optimum_is_the_same(tmp_path, to, read_back):
    for graph, k, dominating, expected in cases():
        written = export(graph, k, tmp_path / f"model.{to}", to=to, dominating=dominating)
        optimum, true_variables = read_back(written.model)
        chosen = sensors(written, true_variables)
        assert optimum == len(chosen) == expected and is_valid(graph, k, chosen, dominating)


def test_opb_declares_what_it_uses(tmp_path):
    for graph, k, dominating, _ in [(nx.star_graph(3), 1, False, 2), *cases()]:
        export(graph, k, tmp_path / "m", to="opb", dominating=dominating)
        heading, *lines = (tmp_path / "m").read_text().splitlines()
        used = set(map(int, re.findall(r"x(\d+)", " ".join(lines))))
        assert used == set(range(1, len(used) + 1))
        largest = max(sum(map(int, re.findall(r"(?<![x\d])\d+", line))) for line in lines)
        assert heading == (
            f"* #variable= {len(used)} #constraint= {len(lines) - 1} "
            f"#equal= 0 intsize= {1 + math.floor(math.log2(largest))}"
        )


@pytest.mark.parametrize(("to", "starts"), [("wcnf", {"p", "4", "1"}), ("wcnf-2022", {"h", "1"})])
def test_the_two_forms_of_wcnf(tmp_path, to, starts):
    export(nx.path_graph(3), 1, tmp_path / "m", to=to)
    assert {line.split()[0] for line in (tmp_path / "m").read_text().splitlines()} == starts


def test_a_cnf_has_a_solution_from_the_optimum_on_and_a_proof_below(tmp_path):
    for graph, k, dominating, expected in cases():
        for size in {expected, len(graph) + 1, max(expected - 1, 0)}:
            paths = {"path": tmp_path / "m.cnf", "proof": tmp_path / "m.drat"}
            written = export(graph, k, to="cnf", dominating=dominating, size=size, **paths)
            with Minisat22(bootstrap_with=CNF(from_file=written.model)) as solver:
                assert solver.solve() == (size >= expected) == (written.proof is None)
                if written.proof:
                    formula = dratify.parse_dimacs(paths["path"].read_text())
                    assert dratify.check_proof(formula, paths["proof"].read_text()).ok
                else:
                    chosen = sensors(written, set(map(str, solver.get_model())))
                    assert len(chosen) <= size and is_valid(graph, k, chosen, dominating)


def test_the_command(tmp_path):
    base = "export", FEEDER, "-k", 3, "-o", tmp_path / "m", "--to", "cnf"
    assert run(*base).exit_code == 2
    [record] = run_json(*base, "--size", 5, "--proof", tmp_path / "p")
    formula, proof = dratify.parse_dimacs(Path(record["model"]).read_text()), Path(record["proof"])
    assert dratify.check_proof(formula, proof.read_text()).ok
    assert not dratify.check_proof(formula, "0\n").ok
    assert run_json(*base, "--size", 6, "--proof", tmp_path / "q", code=1)[0]["proof"] is None
