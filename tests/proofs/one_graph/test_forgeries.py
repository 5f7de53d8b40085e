"""Whatever is done to a certificate, the checker accepts no false claim."""

import copy
import json
import random
from collections import Counter

import networkx as nx
import pytest

from tests.support import is_valid, problem_of, random_graph, value
from truncdim_verify.definition import Progress
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers.one_graph import checker


def genuine(graph, k, dominating):
    problem = problem_of(graph, k, dominating)
    text = prover.by_cores(problem.renamed(list(graph)), Progress()).proof
    return [json.loads(line) for line in text.splitlines()]


def encoded(records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def some(records, kinds, rng):
    return rng.choice([r for r in records[1:] if r[0] in kinds] or [[kinds[0], []]])


def enlarge_set(records, rng):
    """The set stays valid, so only the lower bound stands in the way."""
    heading = records[0]
    spare = sorted(set(range(len(heading["vertices"]))) - set(heading["set"]))
    heading["set"] += rng.sample(spare, min(1, len(spare)))
    heading["size"] = len(heading["set"])
    return heading["set"][-1]


def alter_claim(records, rng):
    records[0]["size"] += rng.choice([-1, 1])


def alter_set(records, rng):
    order = len(records[0]["vertices"])
    records[0]["set"] = rng.sample(range(order), max(0, records[0]["size"] - rng.randrange(2)))
    records[0]["size"] = len(records[0]["set"])


def alter_k(records, rng):
    records[0]["k"] = rng.choice([k for k in (0, 1, 2, 3, 4, "inf") if k != records[0]["k"]])


def alter_problem(records, rng):
    records[0][rng.choice(["dominating", "excuses"])] ^= True


def alter_edge(records, rng):
    edge, edges = sorted(rng.sample(range(len(records[0]["vertices"])), 2)), records[0]["edges"]
    edges.remove(edge) if edge in edges else edges.append(edge)


def alter_row(records, rng):
    row = some(records, ["pair", "reach"], rng)
    row[rng.randrange(1, len(row))] = rng.randrange(-1, len(records[0]["vertices"]) + 1)


def alter_list(kind):
    def alter(records, rng):
        members = some(records, [kind], rng)[1]
        if members and rng.random() < 0.6:
            members.pop(rng.randrange(len(members)))
        else:
            members.append(rng.randrange(-30, 30))

    return alter


def drop_step(records, rng):
    del records[rng.randrange(1, len(records))]


def repeat_core(records, rng):
    enlarge_set(records, rng)
    records.insert(-1, copy.deepcopy(some(records, ["core"], rng)))


def columns_at(records):
    return next(at for at, record in enumerate(records) if at and record[0] == "columns")


def invent_core(records, rng):
    column = enlarge_set(records, rng) + 1
    listed = records[columns_at(records)][1]
    listed[:] = {*listed, column}
    if rng.random() < 0.5:
        records.insert(-1, ["lemma", rng.choice([[column], [], [-column]])])
    records.insert(-1, ["core", [column]])


def invent_twins(records, rng):
    vertex = enlarge_set(records, rng)
    listed = records[columns_at(records)][1]
    listed[:] = {*listed, vertex + 1}
    records.insert(1, ["twins", [rng.randrange(len(records[0]["vertices"])), vertex]])
    records.insert(-1, ["core", [vertex + 1]])


def proof_of_a_harder_problem(records, rng):
    """A whole, sound proof of a larger value, under a heading that claims it for this problem."""
    heading = records[0]
    graph = nx.empty_graph(len(heading["vertices"]))
    graph.add_edges_from(heading["edges"])
    records[:] = genuine(graph, rng.randint(1, heading["k"]), True)
    records[0] |= {"k": heading["k"], "dominating": heading["dominating"]}


def only_the_set_as_columns(records, rng):
    """With no other column, a too large set can really be needed in full."""
    heading = records[0]
    enlarge_set(records, rng)
    rows = [r for r in records[1:] if r[0] in ("pair", "reach")]
    cores = [["core", [vertex + 1]] for vertex in heading["set"]]
    records[1:] = [*rows, ["columns", [vertex + 1 for vertex in heading["set"]]], *cores, ["end"]]


ALTERATIONS = [
    *(
        enlarge_set,
        alter_claim,
        alter_set,
        alter_k,
        alter_problem,
        alter_edge,
        alter_row,
        drop_step,
    ),
    *map(alter_list, ["core", "lemma", "columns", "twins"]),
    *(repeat_core, invent_core, invent_twins, proof_of_a_harder_problem, only_the_set_as_columns),
]


def test_no_altered_certificate_proves_a_false_claim():
    rng = random.Random(0)
    outcomes = Counter()
    for _ in range(100):
        graph = random_graph(rng.randint(6, 13), rng)
        original = genuine(graph, rng.randint(1, 3), rng.random() < 0.5)
        for alter in ALTERATIONS * 2:
            records = copy.deepcopy(original)
            alter(records, rng)
            if records == original:
                continue
            try:
                theorem = checker.check(encoded(records))
            except checker.RejectedError:
                outcomes["rejected"] += 1
                continue
            outcomes["accepted"] += 1
            heading = records[0]
            claimed = nx.empty_graph(len(heading["vertices"]))
            claimed.add_edges_from(heading["edges"])
            k, dominating = theorem.k or len(claimed), heading["dominating"]
            assert heading["size"] == value("brute", claimed, k, dominating), records
            assert is_valid(claimed, k, heading["set"], dominating)
    assert outcomes["rejected"] > 2000 and outcomes["accepted"] > 0


def test_every_cut_off_is_rejected():
    records = genuine(nx.cycle_graph(9), 1, False)
    whole = encoded(records).rstrip()
    cuts = [whole[:length] for length in range(len(whole))]
    cuts += [encoded([*records[:count], ["end"]]) for count in range(len(records) - 1)]
    for cut in cuts:
        with pytest.raises(checker.RejectedError):
            checker.check(cut)


def forged(edges, order, k, sensors, steps):
    heading = {
        "format": "truncdim-certificate",
        "version": 1,
        "k": k,
        "dominating": True,
        "excuses": False,
    }
    graph = {"vertices": list(map(str, range(order))), "edges": edges}
    return encoded([heading | graph | {"size": len(sensors), "set": sensors}, *steps, ["end"]])


BOTH_ENDS = [["core", [1]], ["core", [2]]]


@pytest.mark.parametrize(
    ("steps", "failure"),
    [
        ([["twins", [0, 1]], ["twins", [1, 0]], ["columns", [1, 2]], *BOTH_ENDS], "two classes"),
        ([["twins", [1, 0, 1]], ["columns", [1, 2]], *BOTH_ENDS], "not distinct"),
        ([["pair", 0, 0], ["columns", [1, 2]], *BOTH_ENDS], "not distinct"),
        ([["excuse"], ["columns", [3]], ["core", [3]]], "no excuses"),
        ([["reach", 0], ["columns", []], *BOTH_ENDS], "no column left"),
        ([["reach", 0], ["columns", [1, 2]], *BOTH_ENDS], "does not follow"),
        ([["reach", 0], ["columns", [1]], ["core", [1]], ["core", [1]]], "not made of costs"),
        ([["reach", 0], ["columns", [1]], ["core", [1]], ["columns", [2]]], "out of place"),
    ],
)
def test_each_rule_stops_a_proof_that_one_edge_needs_two_sensors(steps, failure):
    with pytest.raises(checker.RejectedError, match=failure):
        checker.check(forged([[0, 1]], 2, 1, [0, 1], steps))


def test_a_column_cannot_be_left_out_unless_another_replaces_it():
    """The middle of a path of 5 reaches both ends, so the ends are not both needed."""
    steps = [["reach", 0], ["reach", 4], ["columns", [1, 5]], ["core", [1]], ["core", [5]]]
    with pytest.raises(checker.RejectedError, match="replace column 3"):
        checker.check(forged([[0, 1], [1, 2], [2, 3], [3, 4]], 5, 2, [0, 4], steps))
