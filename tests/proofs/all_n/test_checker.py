"""Theorem certificates: genuine ones pass, and each guard stops a forgery."""

import copy
import json
import math
import random
import re
from functools import cache
from itertools import product

import networkx as nx
import pytest

from tests.parameters.judge import NAMES, Judge
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, Progress, infeasibility
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers import json_lines
from truncdim_verify.proofs.checkers.all_n import walk_checker
from truncdim_verify.proofs.checkers.all_n.cell_checker import Family
from truncdim_verify.proofs.checkers.all_n.stretch_checker import longest_gap, stretching_gap
from truncdim_verify.proofs.checkers.all_n.theorem_checker import check_theorems, theorem_text
from truncdim_verify.proofs.checkers.all_n.walk_checker import Automaton, check_rings, check_strips
from truncdim_verify.proofs.checkers.rule_reader import RejectedError
from truncdim_verify.running.engines import ENGINES

HEADING = {"format": "truncdim-theorem", "version": 1}
LINE = [[0, 0, 1]]
LADDER = [[0, 1, 0], [0, 0, 1], [1, 1, 1]]


def graph_of(theorem, n):
    graph = nx.Graph()
    cells = product(range(n), range(theorem["width"]))
    graph.add_nodes_from((t, a) for t, a in cells if t < n - theorem["short"][a])
    for t, (a, b, s) in product(range(n), theorem["edges"]):
        end = t + s
        while theorem["shape"] == "ring" and end >= n:
            end, b = end - n, theorem["twist"][b]
        if (t, a) in graph and (end, b) in graph and (t, a) != (end, b):
            graph.add_edge((t, a), (end, b))
    return graph


def problem_of(theorem, n, **conditions):
    parameter = Parameter(theorem["parameter"], theorem["dominating"], theorem["times"])
    graph = IndexedGraph.from_networkx(graph_of(theorem, n))
    k = math.inf if theorem["k"] == "inf" else theorem["k"]
    return Problem.of(graph, k, parameter, **conditions)


def true_value(theorem, n):
    problem = problem_of(theorem, n)
    if infeasibility(problem):
        return None
    return len(ENGINES["sat"].load()(problem, Progress()).vertices)


def claimed_value(theorem, n):
    values = list(theorem["values"])
    while len(values) <= n - theorem["first"]:
        earlier = values[-theorem["period"]]
        values.append(None if earlier is None else earlier + theorem["increase"])
    return values[n - theorem["first"]]


def certificate(theorem, n, **conditions):
    return prover.by_cores(problem_of(theorem, n, **conditions), Progress()).proof


def words(text):
    """Constructions, with a digit for each cell and each loop in brackets."""
    return [[list(map(int, word)) for word in re.split("[()]", one)] for one in text.split()]


def theorem_of(shape, edges, first, values, period, increase, sets="", small=(), **others):
    width = 1 + max(max(a, b) for a, b, _ in edges)
    theorem = {"shape": shape, "width": width, "edges": edges, "twist": list(range(width))}
    theorem |= {"short": [0] * width, "k": 1, "parameter": "resolving", "dominating": False}
    theorem |= {"times": 1, "first": first, "values": values, "period": period}
    theorem |= {"increase": increase, "constructions": words(sets), **others}
    return theorem | {"small": {str(n): certificate(theorem, n) for n in small}}


@cache
def genuine():
    """The published values of cycles and paths, some of them cut into wider cells."""
    code, reaching = {"parameter": "identifying"}, {"dominating": True}
    endless = {"k": "inf", "distances": [1, 1, 1]}
    path = "(10100)1 (10010)10 (10100)110 (10100)1010 (01010)01010"
    twisted = "(30120)310 (30300)3300 (30300)30300 (12120)121210 (30300)3030300"
    short = "(11220)1 (11220)30 (22011)220 (12201)1220 (11220)11220"
    hole = "(10100)1101000 (10100)10101000 (10100)110101000 (10100)1100101000 (10100)10100101000"
    ends = "(01010)0 (10010)10 (10010)100 (10100)1100 (10100)10100"
    ring, twice = "(10)101010 11(10)11100", "(10)1101010 (10)10101010"
    seeds = "1100000000 11000000000"
    rails, zigzag = [[0, 0, 1], [1, 1, 1]], [[0, 1, 0], [1, 0, 1]]
    return {
        "ring": theorem_of(
            "ring", LINE, 2, [None, None, 3, 3, 3, 5], 2, 1, ring, [4, 5, 6], **code
        ),
        "twisted": theorem_of(
            "ring", rails, 3, [3, 4, 4, 5, 6], 5, 4, twisted, range(3, 7), twist=[1, 0], **reaching
        ),
        "strip": theorem_of("strip", LINE, 1, [1, 1, 2, 2, 2], 5, 2, path, **reaching),
        "short": theorem_of(
            "strip", zigzag, 1, [1, 2, 2, 3, 4], 5, 4, short, short=[0, 1], **reaching
        ),
        "hole": theorem_of("ring", LINE, 7, [3, 3, 4, 4, 4], 5, 2, hole),
        "strip with a hole": theorem_of("strip", LINE, 1, [0, 1, 1, 2, 2], 5, 2, ends),
        "twice": theorem_of("ring", LINE, 7, [4, 4], 2, 1, twice, times=2),
        "strip twice": theorem_of("strip", LINE, 2, [2, 2], 2, 1, "(10)11 (10)101", times=2),
        "null": theorem_of("strip", [[0, 1, 0]], 1, [1, None], 1, 0, "1", short=[0, 1], **code),
        "endless ring": theorem_of("ring", LINE, 3, [2] * 7, 2, 0, seeds, range(3, 10), **endless),
        "endless strip": theorem_of(
            "strip", LINE, 2, [1] * 4, 1, 0, "100(0)00", range(2, 6), **endless
        ),
    }


KINDS = ["ring", "twisted", "strip", "short", "hole", "strip with a hole", "twice", "strip twice"]
KINDS += ["null", "endless ring", "endless strip"]


def encoded(*records):
    return "".join(json.dumps(record) + "\n" for record in records).encode()


def check(theorem):
    return check_theorems(encoded(HEADING, theorem, ["end"]))


def assert_rejected(theorem, cause):
    with pytest.raises(RejectedError, match=f"^line 2: .*{cause}"):
        check(theorem)


@pytest.mark.parametrize("kind", KINDS)
def test_genuine_theorems_pass_and_agree_with_the_definition(kind):
    theorem = genuine()[kind]
    assert check(theorem) == [theorem]
    k = math.inf if theorem["k"] == "inf" else theorem["k"]
    for n in range(theorem["first"], 1 + 10 // theorem["width"]):
        problem = theorem["parameter"], k, theorem["times"], theorem["dominating"]
        value = Judge(graph_of(theorem, n), *problem).value()
        assert claimed_value(theorem, n) == (None if value == math.inf else value)


def test_the_text_says_all_that_was_checked():
    assert theorem_text(genuine()["twisted"]) == (
        "For the ring of n cells of width 2 and edges [[0, 0, 1], [1, 1, 1]], twisted by [1, 0], "
        "with parameter resolving, dominating, k = 1 and times 1, the values at n = 3 to 7 are "
        "3, 4, 4, 5, 6, and for each n >= 8 the value is 4 more than at n - 5."
    )
    assert theorem_text(genuine()["null"]) == (
        "For the strip of n cells of width 2 and edges [[0, 1, 0]], short by [0, 1], with "
        "parameter identifying, k = 1 and times 1, the values at n = 1 to 2 are 1, no valid set, "
        "and for each n >= 3 no set is valid."
    )


FORGERIES = [
    ("strip", {"note": 1}, "a key is unknown"),
    ("strip", {"first": 0}, "a number: not integers"),
    ("strip", {"times": True}, "a number: not integers"),
    ("strip", {"k": 1.0}, "k: not integers"),
    ("strip", {"parameter": "strong"}, "parameter is not covered"),
    ("strip", {"dominating": 1}, "not true or false"),
    ("strip", {"distances": [1, 1, 1]}, "distances are for k = inf"),
    ("strip", {"values": "11222"}, "values are not a list"),
    ("strip", {"values": [1, 1, 2, 2, 2.0]}, "the values: not integers"),
    ("strip", {"period": 6}, "fewer values than the period"),
    ("strip", {"values": [1, 1, 2, 2, None]}, "null only in part"),
    ("strip", {"small": []}, "small is not an object"),
    ("strip", {"small": {"01": ""}}, "n is not plain"),
    ("strip", {"small": {"one": ""}}, "malformed"),
    ("hole", {"small": {"6": ""}}, "small: not integers"),
    ("strip", {"small": {"1": 1}}, "is not text"),
    ("strip", {"small": {"1": "{}"}}, "the certificate for n = 1: cut off"),
    ("strip", {"constructions": {}}, "constructions are not a list"),
    ("strip", {"constructions": [[[1], [1]]]}, "ends in no word"),
    ("strip", {"constructions": words("2")}, "a word: not integers"),
    ("strip", {"shape": "band"}, "shape is unknown"),
    ("strip", {"short": [0, 0]}, "one number for each vertex"),
    ("twisted", {"twist": [0, 0]}, "the twist: not distinct"),
    ("twisted", {"short": [0, 1]}, "nowhere short"),
    ("twisted", {"shape": "strip"}, "a strip has no twist"),
    ("twisted", {"edges": [[0, 0, 1]]}, "does not keep the triples"),
    ("strip", {"edges": {}}, "edges are not a list"),
    ("strip", {"edges": [[0, 1, 1]]}, "outside the cell"),
    ("strip", {"edges": [[0, 0, -1]]}, "a triple: not integers"),
    ("null", {"first": 10**6, "values": [None]}, "too large a graph"),
    ("short", {"constructions": words("3")}, "sensor on a missing vertex"),
    ("strip", {"constructions": words("1(0)")}, "not a valid set at n = 3"),
    ("strip", {"constructions": words("1(1)1(1)1")}, "more than one loop"),
    ("ring", {"values": [None, None, 2, 3, 3, 5]}, "n = 4 is proved to have another value"),
    ("ring", {"values": [None, None, 4, 3, 3, 5]}, "n = 4 is proved to have another value"),
    ("ring", {"first": 1, "values": [None] * 3 + [3, 3, 3, 5]}, "a valid set at n = 1"),
    ("null", {"short": [0, 5], "first": 6, "values": [None], "edges": LINE}, "valid set at n = 6"),
    ("null", {"edges": LINE, "short": [0, 9], "first": 2, "values": [None]}, "valid set at n = 3"),
    ("ring", {"first": 6, "values": [3, 5], "small": {}}, "n = 6 needs a certificate"),
    ("strip", {"values": [1, 1, 2, 2, 1]}, "no construction has the value at n = 5"),
    ("strip", {"increase": 1}, "no construction has the value at n = 6"),
    ("endless ring", {"parameter": "locating", "small": {}}, "not covered for k = inf"),
    ("endless ring", {"times": 2, "small": {}}, "not covered for k = inf"),
    ("endless strip", {"short": [1], "small": {}}, "not covered for k = inf"),
    ("endless ring", {"distances": None}, "the distances: not integers"),
    ("endless ring", {"edges": [[0, 0, 2]], "small": {}}, "R is less than the step"),
    ("endless ring", {"period": 1}, "not that of a stretch"),
    ("endless ring", {"increase": 1}, "cannot increase"),
    ("endless ring", {"small": {}}, "n = 3 needs a certificate"),
    ("endless ring", {"distances": [1, 2, 1]}, "do not follow the rule"),
    ("endless ring", {"constructions": words("1000000000")}, "not a valid set at n = 10"),
    ("endless ring", {"constructions": words("1100000000")}, "stretches to the value at n = 11"),
    ("endless ring", {"constructions": words("1010000000")}, "stretches to the value at n = 10"),
    ("endless ring", {"constructions": words("110000000000")}, "to the value at n = 10"),
    ("endless strip", {"constructions": words("110000")}, "stretches to the value at n = 6"),
    ("endless strip", {"constructions": words("1000")}, "stretches to the value at n = 6"),
]


@pytest.mark.parametrize(("kind", "changes", "cause"), FORGERIES)
def test_forgeries_are_rejected(kind, changes, cause):
    assert_rejected(genuine()[kind] | changes, cause)


def test_files_are_whole_and_unambiguous(monkeypatch):
    theorem = genuine()["strip"]
    whole = encoded(HEADING, theorem, theorem, ["end"])
    assert check_theorems(whole) == [theorem, theorem]
    for data, cause in [
        (b"", "no theorem"),
        (encoded(HEADING, ["end"]), "no theorem"),
        (encoded(HEADING, theorem, theorem), "line 3: cut off"),
        (encoded(HEADING, ["end"], theorem, ["end"]), "line 2: not a theorem"),
        (encoded(HEADING | {"version": True}, theorem, ["end"]), "line 1: not a theorem cert"),
        (encoded(HEADING | {"version": 3}, theorem, ["end"]), "line 1: not a theorem cert"),
        (whole.replace(b'"k": 1', b'"k": 2, "k": 1'), "line 2: a key is given twice"),
        (whole.replace(b"strip", b"\xff"), "line 2: malformed"),
        (whole.replace(b'"strip"', b"[" * 10**5), "line 2: too large"),
    ]:
        with pytest.raises(RejectedError, match=cause):
            check_theorems(data)
    monkeypatch.setattr(json_lines, "MAX_BYTES", len(whole) - 1)
    with pytest.raises(RejectedError, match="larger than the limit"):
        check_theorems(whole)


def test_a_small_certificate_is_about_just_that_graph_and_problem():
    theorem = genuine()["endless strip"]
    others = [{"k": 3}, {"dominating": True}, {"parameter": "local"}, {"times": 2}]
    texts = [certificate(theorem | other, 3) for other in others]
    texts += [certificate(theorem, 3, **{key: [(0, 0)]}) for key in ("require", "forbid")]
    for text in texts:
        assert_rejected(theorem | {"small": {"3": text}}, "another problem")
    lone_vertex = {"width": 2, "short": [0, 2]}
    for text in certificate(theorem | {"shape": "ring"}, 3), certificate(theorem | lone_vertex, 3):
        assert_rejected(theorem | {"small": {"3": text}}, "another graph")
    # The same edges, and one vertex more
    text = certificate(theorem | {"width": 2, "short": [0, 0], "edges": [[0, 1, 1]]}, 1)
    assert_rejected(theorem | {"first": 1, "small": {"1": text}}, "another graph")


def test_constructions_cover_every_n():
    theorem = genuine()["strip"]
    kept, last = theorem["constructions"][:-1], "01010"
    for sets, cause in [
        (f"({last * 2}){last}", "value at n = 10"),
        (f"({last}){last * 2}", "value at n = 5"),
        (" ".join(last * j for j in range(1, 12)), "value at n = 60"),
        # These two loops miss only each sixth multiple of 5.
        (" ".join(f"({last * j}){last * i}" for j, i in [(2, 1), (3, 1), (3, 2)]), "at n = 30"),
        # A steeper loop has the value once.
        (f"{last} {last * 2} {last * 3} (11111){last * 4}", "value at n = 25"),
    ]:
        assert_rejected(theorem | {"constructions": kept + words(sets)}, cause)
    # A steeper loop has the value at n = 21, and nothing has it at n = 26.
    steep = words(f"1 {last}1 {last * 2}1 {last * 3}1 {last * 4}(1)")
    assert_rejected(theorem | {"constructions": theorem["constructions"][1:] + steep}, "at n = 21")
    late = words(f"{last} {last * 2} ({last}){last * 3}")
    assert check(theorem | {"constructions": kept + late})
    primes = words(" ".join(f"({last * j}){last}" for j in (5, 7, 8, 9, 11, 13)))
    assert_rejected(theorem | {"constructions": primes}, "too long to repeat together")


def test_a_loop_is_tried_until_it_shows_each_item_twice():
    # Each repetition leaves one more vertex unreached.
    theorem = genuine()["strip with a hole"] | {"constructions": words("(" + "1" * 20 + "0001)")}
    assert_rejected(theorem, "not a valid set at n = 48")


@pytest.mark.parametrize("kind", ["strip", "hole", "strip with a hole", "twice", "strip twice"])
def test_sets_that_are_too_large_prove_nothing(kind):
    theorem = genuine()[kind]
    first = theorem["first"]
    for n in first + 1, first + 40:
        values = [claimed_value(theorem, m) for m in range(first, n + 6)]
        values[n - first] += 1
        head, loop, tail = next(
            (head, loop, tail)
            for head, loop, tail in theorem["constructions"]
            if (n - len(head + tail)) % len(loop) == 0
        )
        word = head + loop * ((n - len(head + tail)) // len(loop)) + tail
        word[word.index(0)] = 1
        sets = [*theorem["constructions"], [word]]
        assert_rejected(theorem | {"values": values, "constructions": sets}, f"set at n = {n}$")


def test_the_cases_of_far_pairs_are_all_tried():
    # On the cycle of 8, each smallest set reaches all vertices, so only m = 1 finds one.
    sets = genuine()["twice"]["constructions"] + words("11101010")
    assert_rejected(genuine()["twice"] | {"values": [4, 5, 5, 5], "constructions": sets}, "n = 8")
    # A single edge need not be reached at all, which only m = 0 allows.
    path = theorem_of("strip", LINE, 2, [1, 3], 1, 1, "10 111(1)", parameter="edge", times=2)
    assert_rejected(path, "smaller set at n = 2$")


def check_lower_bounds(theorem):
    family = Family(theorem)
    (check_rings if family.is_ring else check_strips)(family, Automaton(family, 0))


@pytest.mark.parametrize("shape", ["ring", "strip"])
def test_values_that_outgrow_the_truth_only_late(shape):
    # Below ⌈2n/5⌉ for the first hundreds of n
    theorem = theorem_of(shape, LINE, 107, [0] * 100, 100, 41, dominating=True)
    with pytest.raises(RejectedError, match="grow too fast"):
        check_lower_bounds(theorem)


PERIODIC = [
    (LADDER, {"dominating": True}, 8, 6, lambda n: -(-3 * n // 4) + (n % 8 == 4)),
    (LADDER, {"parameter": "identifying"}, 7, 6, lambda n: -(-6 * n // 7) + (n % 7 in (1, 2))),
    (LADDER, {"parameter": "total"}, 10, 8, lambda n: -(-4 * n // 5) + (n % 10 == 6)),
    (LINE, {"parameter": "open"}, 6, 4, lambda n: -(-2 * n // 3) + (n % 6 == 4)),
    (LINE, {"parameter": "locating", "k": 2}, 6, 2, lambda n: -(-n // 3) + (n % 6 == 3)),
]


@pytest.mark.parametrize(("edges", "problem", "period", "increase", "formula"), PERIODIC)
def test_lower_bounds_on_rings_are_the_known_ones(edges, problem, period, increase, formula):
    values = [formula(n) for n in range(11, 11 + period)]
    theorem = theorem_of("ring", edges, 11, values, period, increase, **problem)
    check_lower_bounds(theorem)
    for at in range(period):
        with pytest.raises(RejectedError, match=f"smaller set at n = {11 + at}$"):
            check_lower_bounds(theorem | {"values": [x + (i == at) for i, x in enumerate(values)]})


def test_walks_are_followed_until_they_repeat_in_step_with_the_values():
    # A prism needs a sensor more than 3n/4 at n = 52, but not at n = 96.
    values = [3 * n // 4 + (n == 52) for n in range(9, 53)]
    with pytest.raises(RejectedError, match="smaller set at n = 96"):
        check_lower_bounds(theorem_of("ring", LADDER, 9, values, 44, 33, dominating=True))


@pytest.mark.parametrize("seed", range(16))
def test_lower_bounds_are_exact_for_random_cells(seed, monkeypatch):
    monkeypatch.setattr(walk_checker, "SOURCES_AT_ONCE", 3)
    rng = random.Random(seed)
    width, shape = rng.choice([1, 2, 3]), rng.choice(["ring", "strip"])
    twist = rng.sample(range(width), width) if shape == "ring" else list(range(width))
    edges = {(width - 1, rng.randrange(width), 1), (0, rng.randrange(width), rng.randrange(2))}
    for _ in range(width):
        edges |= {(twist[a], twist[b], s) for a, b, s in edges}
    short = [rng.randrange(3) * (shape == "strip") for _ in range(width)]
    name = rng.choice(["resolving"] * 3 + [name for name in NAMES if name != "strong"])
    theorem = theorem_of(shape, list(map(list, edges)), 1, [0], 1, 0, twist=twist, short=short)
    theorem["parameter"] = name
    for n in (7, 8) if shape == "ring" else (2, 5, 22):
        if (value := true_value(theorem, n)) is not None:
            check_lower_bounds(theorem | {"first": n, "values": [value, 0]})
            with pytest.raises(RejectedError, match=f"smaller set at n = {n}$"):
                check_lower_bounds(theorem | {"first": n, "values": [value + 1, 0]})


def test_the_twist_has_a_direction():
    # Three spirals, which make three cycles or one
    for twist, n in product([[1, 2, 0], [2, 0, 1]], (7, 8)):
        theorem = theorem_of("ring", [[0, 1, 1], [1, 2, 1], [2, 0, 1]], n, [0], 1, 0)
        theorem |= {"twist": twist, "parameter": "identifying"}
        value = true_value(theorem, n)
        check_lower_bounds(theorem | {"values": [value, 0]})
        with pytest.raises(RejectedError, match="smaller set"):
            check_lower_bounds(theorem | {"values": [value + 1, 0]})
        graph = nx.convert_node_labels_to_integers(graph_of(theorem, n))
        assert Family(theorem).graph(n, is_ring=True).edges == sorted(graph.edges)


def gap_of(shape, edges, distances, **others):
    theorem = theorem_of(shape, edges, 1, [0], 1, 0, k="inf", **others)
    return stretching_gap(Family(theorem), *distances)


def test_the_gap_that_can_be_stretched():
    assert gap_of("ring", LINE, [1, 1, 1]) == 1 + 1 + 2
    assert gap_of("ring", LINE, [1, 1, 1], parameter="edge") == 1 + 1 + 4
    # D is |t| + 0, …, |t| + 3.
    wide = [[a, a, 1] for a in range(4)] + [[a, a + 1, 0] for a in range(3)]
    assert gap_of("strip", wide, [1, 1, 1]) == 1 + 3 + 3
    with pytest.raises(RejectedError, match="not connected"):
        gap_of("ring", [[0, 0, 2]], [2, 1, 2])
    # D(5) = 1 and D(6) = 2, but D(9) = 3.
    with pytest.raises(RejectedError, match="do not follow the rule"):
        gap_of("ring", [[0, 0, 1], [0, 0, 5]], [1, 1, 5])
    # Vertex 1 hangs from the next copy, which the last one lacks.
    assert gap_of("ring", [[0, 0, 1], [1, 0, 1]], [1, 1, 2])
    with pytest.raises(RejectedError, match="not the endless strip's"):
        gap_of("strip", [[0, 0, 1], [1, 0, 1]], [1, 1, 2])


def test_antipodes_are_marks():
    assert longest_gap([1, 0, 0, 0, 0, 0, 0, 0, 0, 0], is_ring=True) == 5
    assert longest_gap([1, 0, 0, 0, 0, 0, 0, 0, 1], is_ring=True) == 3
    assert longest_gap([0, 0, 0, 1, 0, 0], is_ring=False) == 3


def test_the_list_must_reach_the_threshold():
    # With three sensors, the threshold is 2 * 2 * (L + P) = 20.
    prism = theorem_of("ring", LADDER, 18, [3, 2], 2, 0, small=[18, 19], k="inf")
    prism |= {"distances": [1, 1, 1], "constructions": words(f"31{'0' * 16} 1{'0' * 8}1{'0' * 9}")}
    assert check(prism)
    earlier = theorem_of("ring", LADDER, 16, [3, 2], 2, 0, small=[16, 17], k="inf")
    assert_rejected(prism | {key: earlier[key] for key in ("first", "small")}, "below the thresh")
    path = genuine()["endless strip"]
    shorter = {"values": [1] * 3, "small": {n: path["small"][n] for n in "234"}}
    assert_rejected(path | shorter, "n = 5 is below the threshold")


def edit(theorem, rng):
    """Change, drop or repeat one thing, at any depth."""
    holder, key = theorem, rng.choice(list(theorem))
    while isinstance(holder[key], list | dict) and holder[key] and rng.random() < 0.9:
        holder = holder[key]
        key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
    old, chance = holder[key], rng.random()
    if chance < 0.1:
        del holder[key]
    elif chance < 0.2 and isinstance(holder, list):
        holder.insert(key, copy.deepcopy(old))
    elif chance < 0.3:
        holder[key] = rng.choice([None, [], {}, "inf", 0.5, -1, True, [[]], 10**30])
    elif isinstance(old, bool):
        holder[key] = not old
    elif isinstance(old, int):
        holder[key] = old + rng.choice([-1, 1])
    else:
        holder[key] = rng.choice(NAMES if key == "parameter" else ["ring", "strip", 2])


@pytest.mark.parametrize("kind", KINDS)
def test_whatever_survives_an_edit_is_true(kind):
    rng, tried = random.Random(kind), [genuine()[kind] | {"constructions": [], "small": {}}]
    for _ in range(120):
        theorem = copy.deepcopy(genuine()[kind])
        edit(theorem, rng)
        try:
            check(theorem)
        except RejectedError:
            continue
        if (claim := theorem | {"constructions": [], "small": {}}) not in tried:
            tried.append(claim)
            for n in range(theorem["first"], theorem["first"] + 14):
                assert claimed_value(theorem, n) == true_value(theorem, n), theorem
