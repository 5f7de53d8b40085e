"""Core-guided certificates with required and forbidden vertices, genuine and forged."""

import copy
import json
import random
from collections import Counter

import networkx as nx
import pytest

from tests.proofs.one_graph.test_forgeries import drop_step, encoded, enlarge_set
from tests.solvers.branch.graphs import conditional_value
from tests.solvers.tuned.test_conditions import cases
from tests.support import plain_problem
from truncdim_verify.definition import Progress
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers.one_graph import checker
from truncdim_verify.solvers.hitting_set import tuning as numbers


def genuine(problem):
    text = prover.by_cores(problem, Progress()).proof
    return [json.loads(line) for line in text.splitlines()]


@pytest.mark.parametrize("as_if_large", [False, True])
def test_the_optimum_is_certified_with_its_conditions(monkeypatch, as_if_large):
    if as_if_large:
        monkeypatch.setattr(numbers, "ARRAY_MODEL_SIZE", 0)
        monkeypatch.setattr(numbers, "DIRECT_VERTICES", 0)
        monkeypatch.setattr(numbers, "FIRST_COLUMNS", 2)
        monkeypatch.setattr(numbers, "MENDED_COSTS", 0)
    for problem, valid in cases():
        if valid:
            records = genuine(problem)
            theorem = checker.check(encoded(records))
            assert len(theorem.sensors) == min(map(len, valid))
            assert (theorem.required, theorem.forbidden) == (problem.required, problem.forbidden)
            assert records[0]["version"] == 1 + problem.has_conditions


def drop_condition(records, rng):
    listed = records[0].get(rng.choice(["required", "forbidden"]))
    if listed:
        listed.remove(rng.choice(listed))


def pass_as_version_1(records, rng):
    for key in "proof", "required", "forbidden":
        records[0].pop(key, None)
    records[0]["version"] = 1


def test_no_altered_certificate_proves_a_false_claim():
    rng, outcomes = random.Random(0), Counter()
    for problem in (problem for problem, valid in cases() if valid and problem.has_conditions):
        original = genuine(problem)
        for alter in drop_condition, pass_as_version_1, drop_step:
            records = copy.deepcopy(original)
            if rng.random() < 0.3 and len(records[0]["set"]) < problem.order:
                enlarge_set(records, rng)
            alter(records, rng)
            try:
                theorem = checker.check(encoded(records))
            except checker.RejectedError:
                outcomes["rejected"] += 1
                continue
            outcomes["accepted"] += 1
            graph = nx.from_dict_of_lists(dict(enumerate(problem.adjacency)))
            claim = theorem.k, theorem.dominating, theorem.required, theorem.forbidden
            assert len(theorem.sensors) == conditional_value(graph, *claim)
    assert min(outcomes["rejected"], outcomes["accepted"]) > 30


def test_a_required_vertex_is_no_twin_of_a_free_one():
    """Else both ends of a path of 3 would seem needed, where the required one is enough."""
    heading = genuine(plain_problem([[1], [0, 2], [1]], 2, False, required=(0,)))[0]
    heading |= {"set": [0, 2], "size": 2, "excuses": True}
    steps = [["twins", [0, 2]], ["excuse"], ["columns", [1, 3, 4]]]
    steps += [["core", [1]], ["core", [3]], ["core", [4]], ["end"]]
    with pytest.raises(checker.RejectedError, match="a twin has a condition"):
        checker.check(encoded([heading, *steps]))
