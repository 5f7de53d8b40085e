from collections import Counter

import networkx as nx
import pytest

from tests.support import ROOT, is_valid, run, run_json
from truncdim_verify import InputError
from truncdim_verify.checks.reduction import paper as claims
from truncdim_verify.reduction import (
    Instance,
    Target,
    all_instances,
    check_reduction,
    paper_tree,
    random_instances,
    sweep,
)

FIVE = ROOT / "instances" / "matching" / "five-triples.txt"
DISJOINT = ROOT / "instances" / "matching" / "disjoint.json"
GADGETS = ROOT / "instances" / "gadgets.py"


def statuses(record):
    return {claim["name"]: claim["status"] for claim in record["claims"]}


def test_the_tree_has_the_distances_of_the_paper():
    instance = Instance([(1, 3, 5), (2, 3, 4)])
    tree, k = paper_tree(instance), 12
    assert nx.is_tree(tree) and len(tree) == 1 + 2 * (2 * k + 9 + 3)
    for i, triple in enumerate(instance.triples, 1):
        assert nx.shortest_path_length(tree, "u", f"w_{i}_{2 * k}") == 2 * k
        for c, element in enumerate(triple, 1):
            tip = f"x_{i}_{c}_{element + 1}"
            assert nx.shortest_path_length(tree, "u", tip) == 2 * element + 1
            assert nx.shortest_path_length(tree, f"w_{i}_{k}", tip) == k + 1


@pytest.mark.sweep
def test_all_255_instances_with_two_elements_a_side():
    seen = Counter()
    for report in sweep(all_instances(2)):
        assert report.finished == {
            "M": ["ilp", "sat"],
            "f_k": ["sat", "dp"],
            "dim_k": ["sat", "dp"],
        }
        assert not report.failed and report.is_complete
        seen[report.hypothesis, report.f_k - (2 * report.instance.r - report.M)] += 1
    assert seen == {(True, 0): 195, (False, 1): 57, (False, 0): 3}


@pytest.mark.slow
def test_random_instances_in_shuffled_numberings():
    for report in sweep(random_instances(12, 3, 8, min_triples=5, seed=1)):
        size = 2 * report.instance.r - report.M
        assert report.f_k == size and not report.failed and report.is_complete
        sharper = next(claim for claim in report.claims if claim.name == "sharper-dim")
        if report.instance.r - report.M >= 3:
            assert len(sharper.vertices) == report.dim_k == size - 1
            assert is_valid(paper_tree(report.instance), report.k, sharper.vertices, False)


@pytest.mark.parametrize(
    ("function", "broken", "claim"),
    [
        ("paper_set", lambda *_: {"u"}, "paper-set"),
        ("sharper_set", lambda *_: {"u"}, "sharper-dim"),
        ("decode", lambda _: [0, 1], "decoding"),
    ],
)
def test_each_claim_can_fail_alone(monkeypatch, function, broken, claim):
    monkeypatch.setattr(claims, function, broken)
    [record] = run_json("reduce", FIVE, code=1)
    assert {name for name, status in statuses(record).items() if status != "holds"} == {claim}


def test_a_claim_with_no_finished_engine_is_undecided(replace_engine):
    replace_engine("dp", "raises")
    [record] = run_json("reduce", FIVE, "--engine", "dp", code=3)
    assert (record["f_k"], record["finished"]["f_k"]) == (None, [])
    assert Counter(statuses(record).values()) == {"undecided": 6, "holds": 1}


def test_engines_that_disagree_confirm_nothing(replace_engine):
    replace_engine("dp", "one_too_many")
    [record] = run_json("reduce", FIVE, code=1)
    assert record["contradictions"] and statuses(record)["lower-bound"] == "undecided"


def test_outside_the_hypothesis_and_padded_into_it():
    [outside] = run_json("reduce", DISJOINT)
    assert (outside["hypothesis"], outside["M"], outside["f_k"]) == (False, 2, 3)
    assert set(statuses(outside).values()) == {"not-applicable"}
    [padded] = run_json("reduce", DISJOINT, "--pad")
    assert (padded["hypothesis"], padded["r"], padded["M"], padded["f_k"]) == (True, 5, 3, 7)
    assert padded["before_padding"] == {"r": 2, "M": 2}


@pytest.mark.parametrize("name", ["tree.csv", "tree.gr", "tree.graphml", "tree.txt"])
def test_solve_reads_the_written_tree(tmp_path, name):
    [record] = run_json("reduce", FIVE, "-o", tmp_path / name)
    [solved] = run_json("solve", tmp_path / name, "-k", record["k"], "--dominating")
    assert (solved["vertices"], solved["size"]) == (record["vertices"], 2 * 5 - 2)


@pytest.mark.parametrize(
    ("name", "right"), [("paper", True), ("short_branches", False), ("short_range", False)]
)
@pytest.mark.slow
def test_broken_gadgets_are_refuted_and_shrunk(name, right):
    gadget = f"{GADGETS}:{name}"
    found = list(sweep(random_instances(12, 2, 6, min_triples=4), gadget=gadget))
    assert all(report.hypothesis and report.is_complete for report in found)
    refuted = [r for r in found if r.f_k != 2 * r.instance.r - r.M]
    assert bool(refuted) != right and all(report.failed[0].name == "f_k" for report in refuted)
    for report in refuted[:1]:
        shrunk = report.shrunk
        assert shrunk.hypothesis and shrunk.f_k != 2 * shrunk.instance.r - shrunk.M
        assert set(shrunk.instance.triples) <= set(report.instance.triples)
        smaller = map(shrunk.instance.without, range(shrunk.instance.r))
        assert not any(c.name == "f_k" for r in sweep(smaller, gadget=gadget) for c in r.failed)


def test_a_gadget_may_be_a_function_and_build_cycles():
    report = check_reduction(
        Instance([(1, 2, 3)]), gadget=lambda i: Target(nx.cycle_graph(10), 1, f_k=(None, 2 + i.M))
    )
    assert (report.f_k, report.failed[0].statement) == (4, "f_k ≤ 3")


@pytest.mark.parametrize(
    "gadget",
    [lambda _: 1 / 0, lambda _: "tree", lambda _: Target(nx.path_graph(2), 1), "none.py:f", "f"],
)
def test_a_gadget_that_does_not_work_is_bad_input(gadget):
    with pytest.raises(InputError):
        check_reduction(Instance([(1, 2, 3)]), gadget=gadget)


def test_a_sweep_ends_in_a_table():
    result = run("reduce", "--all", 2, "--triples", 1)
    assert result.exit_code == 0 and result.stdout.splitlines()[-1].split() == [
        "0",
        "+1",
        "+1",
        "8",
    ]


def test_ids_that_would_make_a_huge_tree_are_refused():
    result = run("reduce", "-", stdin="1 2 999999999\n")
    assert result.exit_code == 2 and "--renumber" in result.stderr
