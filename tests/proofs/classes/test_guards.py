"""What the checker refuses, each for its own reason."""

import pytest

from truncdim_verify.proofs.checkers import program
from truncdim_verify.proofs.checkers.classes import automata
from truncdim_verify.proofs.checkers.classes.bound_checker import proved_over_a_class
from truncdim_verify.proofs.checkers.rule_reader import RejectedError

from .by_definition import certificate, check, theorem

TRUE = "order(G) >= 1"
OWN = {"k": 1, "table": {"items": "vertices", "adjacent": False, "tells": None, "reaches": "110"}}
RULES = {"start": [[0, 0]], "attach": [[0, 0, 0, 1]], "accepts": [0]}


@pytest.mark.parametrize(
    ("statement", "rest", "reason"),
    [
        (TRUE, {"extra": 1}, "other keys"),
        (TRUE, {"least": True}, "other types"),
        (TRUE, {"least": 1001}, "least order"),
        (TRUE, {"cut": 1001}, "the cut"),
        (TRUE, {"cut": -1}, "the cut"),
        (TRUE, {"kind": "planar"}, "class is unknown"),
        (TRUE, {"where": [1]}, "not a text"),
        (TRUE, {"names": {"G": 1}}, "name is unfit"),
        (TRUE, {"names": {"inf": 1}}, "name is unfit"),
        (TRUE, {"names": {"k = 2, j": 1}}, "name is unfit"),
        ("ℓ == 2", {"names": {"ℓ": 1, "l": 2}}, "name is unfit"),
        (TRUE, {"names": {"k": 1.5}}, "not a number"),
        (TRUE, {"without": ["C"]}, "graph6"),
        (TRUE, {"without": ["C "]}, "graph6"),
        (TRUE, {"without": ["?"]}, "graph6"),
        (TRUE, {"tables": {"f(G, 1)": OWN}}, "redefines f"),
        (TRUE, {"tables": {"(order)(G, 1)": OWN}}, "redefines order"),
        (TRUE + " # and order(G) < 0", {}, "comment"),
        (TRUE + "\x0c", {}, "hidden sign"),
        (TRUE, {"where": ['"so"(G) < inf'], "tables": {'"so"(G)': OWN}}, "not known"),
        ("f(G, 1, dominating=False) >= (order(G) + 1) / 3", {}, "not known"),
        ("order(G) != 0", {}, "not a comparison"),
        ("order(G) > 0 or order(G) < 0", {}, "not a comparison"),
        ("order(H) >= 1", {}, "not known"),
        ("f(H, 1) >= 1", {}, "not known"),
        ("order(G) >= True", {}, "not known"),
        ("order(G) >= 1e-999999999", {}, "not known"),
        ("order(G) >= k", {"names": {"k": "inf"}}, "not known"),
        ("order(G) * order(G) >= 1", {}, "not a constant"),
        ("order(G) % 2 >= 0", {}, "not a constant"),
        ("order(G) / 0 >= 0", {}, "malformed"),
        ("order(G) >= 4 ** -0.5", {}, "a power"),
        ("order(G) <= 9 ** 9 ** 9", {}, "a power"),
        ("with_degree(G, -1) >= 0", {}, "a degree"),
        ("diameter(G) >= 0", {"kind": "cacti"}, "no diameter"),
        ("exterior(G) >= 0", {"kind": "cacti"}, "no exterior"),
        ("size(G) >= 0", {"kind": "block_graphs"}, "no size"),
        ("matching(G) >= 0", {"kind": "block_graphs"}, "no matching"),
        ("f(G, 1, 2) >= 0", {}, "not known"),
        ("f(G, 1, k=2) >= 0", {}, "not known"),
        ("f(G, 1, colour=2) >= 0", {}, "not known"),
        ("dim(G, 1, dominating=2) >= 0", {}, "not known"),
        ("f(G, 0) >= 0", {}, "k is no"),
        ("f(G, 1.5) >= 0", {}, "k is no"),
        ("f(G, 2) >= 0", {"kind": "cacti"}, "k is no"),
        ("f(G, 1, times=0) >= 0", {}, "times is no"),
        ("f(G, 1, times=128) >= 0", {}, "times is no"),
        ("ftdim(G, 1, times=3) >= 0", {}, "own times"),
        ("ftdim(G) >= 0", {}, "k is no"),
        ("dim(G, times=2) >= 0", {}, "k is no"),
        ("dim(G, dominating=True) >= 0", {}, "k is no"),
        ("gamma_id(G, inf) >= 0", {}, "k is no"),
        ("dim(G) >= 0", {"kind": "block_graphs"}, "only for trees"),
        ("sdim(G, 2) >= 0", {}, "needs k = inf"),
        ("edim(G, 1) >= 0", {"kind": "block_graphs"}, "only on trees"),
        ("own(G) >= 0", {}, "not known"),
        ("own(G) >= 0", {"tables": {"own(G)": OWN | {"times": 2}}}, "not known"),
        ("own(G, 2) >= 0", {"tables": {"own(G, 2)": OWN}}, "another k"),
        ("own(G) >= 0", {"tables": {"own(G)": OWN | {"k": 2}}}, "lacks a distance"),
        ("rules(G) >= 0", {"kind": "cacti", "tables": {"rules(G)": RULES}}, "no rules"),
        ("rules(G) >= 0", {"tables": {"rules(G)": RULES | {"start": [[0, 0.5]]}}}, "wrong form"),
        ("rules(G) >= 0", {"tables": {"rules(G)": RULES | {"accepts": ["0"]}}}, "wrong form"),
        ("3 * ((f(G, 1) - f(G, 2)) // 2) + order(G) >= 0", {}, "both sides"),
        # K2 has no identifying code, and K1 no open one.
        ("gamma_id(G) <= order(G)", {}, "fails"),
        ("gamma_id(G, times=2) + 1 > gamma_id(G)", {}, "infinite"),
        ("gamma_id(G, times=2) - gamma_id(G) >= 0", {}, "infinite"),
        ("gamma_old(G) + order(G) >= 2 * gamma_old(G)", {}, "infinite"),
        ("0 * gamma_id(G) <= 1", {}, "infinite"),
        ("(gamma_id(G) - gamma_id(G)) // 2 >= 0", {}, "infinite"),
        (TRUE, {"where": ["leaves(G) > 2"]}, "not known"),
        (TRUE, {"where": ["max_degree(G) % 2 == 0"]}, "not known"),
        (TRUE, {"where": ["order(G) is 2"]}, "not a condition"),
        (TRUE, {"where": ["order(G) % 0 == 0"]}, "a modulus"),
        (TRUE, {"where": ["order(G) < 10 ** 9"]}, "a bound"),
        (TRUE, {"where": ["dim(G, times=2) < inf"]}, "k is no"),
        ("order(G) < 1", {"where": ["dim(G) < inf"]}, "fails"),
    ],
)
def test_a_refusal(statement, rest, reason):
    with pytest.raises(RejectedError, match=reason):
        check(statement, **rest)


def test_infinite_values_that_do_no_harm():
    check("gamma_id(G) > 0 and gamma_id(G, times=2) >= gamma_id(G)")
    check("gamma_id(G) + 1 > gamma_id(G)", least=3)


@pytest.mark.parametrize("conditions", [({"a"}, set()), (set(), {"a"})])
def test_no_vertex_is_required_or_forbidden(conditions):
    with pytest.raises(RejectedError, match="required or forbidden"):
        proved_over_a_class(certificate(theorem(TRUE)), *conditions)


def test_every_theorem_and_comparison_counts():
    data = certificate(theorem(TRUE), theorem(f"{TRUE} and 1 <= order(G) <= 9"))
    with pytest.raises(RejectedError, match="line 3"):
        proved_over_a_class(data, set(), set())


def test_two_higher_cuts_are_tried():
    """The run that wins starts dearer by `lead`, and the other is barred at the last moment."""

    def check_with(lead, cut):
        moves = [(0, 1, 0), (0, 2, lead), (1, 1, 0), (2, 2, 0)]
        attach = [[old, child, new, cost] for old, new, cost in moves for child in range(3)]
        rules = {"start": [[0, 0]], "attach": attach, "accepts": [0, 2]}
        check(f"5 * rules(G) <= 5 * {lead}", tables={"rules(G)": rules}, cut=cut)

    check_with(3, 1)
    with pytest.raises(RejectedError, match="higher cut"):
        check_with(4, 1)


def test_the_size_of_an_automaton_is_limited(monkeypatch):
    monkeypatch.setattr(automata, "MAX_CHOICES", 50)
    with pytest.raises(RejectedError, match="too large"):
        check(TRUE, least=20)


def test_what_the_program_prints_cannot_move_the_cursor(tmp_path, capsys):
    (path := tmp_path / "theorem.cert").touch()
    assert program.main([str(path)], lambda *_: ["one\x1b[2K\nproved: two"]) == 0
    assert capsys.readouterr().out == "proved: one\\x1b[2K\\nproved: two\n"
