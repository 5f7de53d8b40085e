"""Odd recurrences, conditions and certificates, none of which may give a misleading proof."""

from typing import NamedTuple

import pytest

from tests.proofs.classes.by_definition import check
from tests.support import ROOT, run
from truncdim_verify.checks.audit.case import Case
from truncdim_verify.checks.audit.recurrences import cheapest_run, tabulated
from truncdim_verify.errors import InputError
from truncdim_verify.proofs.checkers.rule_reader import RejectedError


class Counting(NamedTuple):
    children: int


class Full(NamedTuple):
    children: int


class Overflowing:
    """Its states `Counting(9)` and `Full(9)` are equal, but only the second pays for a child."""

    def __init__(self, price=1):
        self.price = price

    def start(self):
        return [(Counting(0), 0)]

    def attach(self, parent, child):
        after = Full(9) if parent.children == 9 else Counting(parent.children + 1)
        return [(after, self.price * isinstance(parent, Full))]

    def accepts(self, state):
        return True


def audit(name, *options):
    rules = f"{ROOT / 'instances' / 'tree_rules.py'}:{name}"
    return run("audit", "--rules", rules, "--dominating", "--jobs", 1, *options)


def test_equal_states_of_different_types_are_kept_apart():
    star = Case(13, tuple((0, leaf) for leaf in range(1, 13)), 1)
    assert cheapest_run(Overflowing(), star).cost == 2
    assert cheapest_run(tabulated(Overflowing()), star).cost == 2


def test_a_cost_that_stands_for_infinity_is_refused_at_once():
    with pytest.raises(InputError, match="leave out a forbidden move"):
        tabulated(Overflowing(10**9))


@pytest.mark.parametrize("condition", ["order(G) < 0", "k > 1"])
def test_nothing_is_proved_if_no_tree_is_asked_for(condition):
    result = audit("Forgetful", "-k", 1, "--trees", 3, "--where", condition)
    assert result.exit_code == 2
    assert "no case to run" in result.output


def test_a_proof_says_if_no_case_bore_it_out():
    result = audit("Locating", "-k", 1, "--min-vertices", 10)
    assert "order of children; no case compared it with the oracle" in result.output


def test_calls_that_are_printed_alike_have_one_table():
    def costing(cost):
        return {"start": [[0, cost]], "attach": [[0, 0, 0, 0]], "accepts": [0]}

    tables = {"rules( G)": costing(1), "rules(  G)": costing(2)}
    with pytest.raises(RejectedError, match=r"rules\(G\) has two tables"):
        check("rules( G) < rules(  G)", tables=tables)
