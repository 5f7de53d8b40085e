"""The oracle gets small cases in groups, and a case's answer must not depend on its neighbours."""

import networkx as nx
import pytest

from tests.support import true_value
from truncdim_verify.checks.audit.case import Case
from truncdim_verify.checks.audit.optima import SMALL_VERTICES, oracle_answers
from truncdim_verify.checks.audit.plan import Plan
from truncdim_verify.definition import Status
from truncdim_verify.running.engines import ENGINES, Engine, Limits, Schedule
from truncdim_verify.running.workers import Pool

SMALL = list(Plan(ranges=(1, 2), trees=6, one_root=True).cases())


class CountingPool(Pool):
    tasks = 0

    def submit(self, task):
        self.tasks += 1
        return super().submit(task)


def star(order):
    return Case(order, tuple(nx.star_graph(order - 1).edges), 1)


def optimum(case):
    return true_value(case.networkx_graph(), case.k, case.parameter.dominating)


@pytest.mark.parametrize("oracle", ["sat", "ilp"])
def test_a_group_gives_the_sets_that_single_runs_give_in_fewer_tasks(oracle):
    engine, limits = ENGINES[oracle], Limits(60)
    cases = [*SMALL, star(SMALL_VERTICES + 1), *SMALL, star(12)]
    with Pool(1) as pool:
        alone = [Schedule(pool, c.problem(), limits, [engine]).solution() for c in cases]
    with CountingPool(1) as pool:
        together = list(oracle_answers(pool, lambda _: engine, cases, limits))
    assert [answer.vertices for answer in together] == [answer.vertices for answer in alone]
    assert all(answer.status is Status.OPTIMAL for answer in together)
    assert pool.tasks < len(cases)


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("raises", "ZeroDivisionError"),
        ("dies", "signal 9"),
        ("stalls", "time limit"),
        ("one_too_few", "not valid"),
        ("reports_a_bad_set", "not valid"),
        ("bound_above_its_set", "claimed a lower bound"),
    ],
)
@pytest.mark.slow
def test_a_fault_of_the_oracle_costs_only_its_own_case(fault, cause):
    unlucky = star(12)
    faulty = Engine("faulty", "dp", f"tests.running.engines.faulty:{fault}")

    def oracle_for(case):
        return faulty if case is unlucky else ENGINES["dp"]

    cases = [*SMALL[:9], unlucky, *SMALL[9:]]
    with Pool(1) as pool:
        answers = list(oracle_answers(pool, oracle_for, cases, Limits(4)))
    failed = answers.pop(9)
    assert failed.status is Status.BOUNDED and cause in failed.message
    assert [(a.status, a.size) for a in answers] == [(Status.OPTIMAL, optimum(c)) for c in SMALL]
