"""How many wrong tree algorithms the default audit catches, and what it costs."""

import random
from collections.abc import Iterator
from functools import partial

from instances.tree_rules import Locating
from truncdim_verify.checks.audit.plan import Plan
from truncdim_verify.checks.audit.proof import comparisons
from truncdim_verify.checks.audit.recurrences import Tabulated, tabulated
from truncdim_verify.checks.audit.trial import Rules
from truncdim_verify.checks.claims.classes import terms
from truncdim_verify.checks.claims.classes.bounds import first_failure
from truncdim_verify.definition import DIM, F, Parameter
from truncdim_verify.graphs.grammars import TREES
from truncdim_verify.running.engines import Limits
from truncdim_verify.running.workers.stages import ROLE, run_in_stages
from truncdim_verify.solvers.trees.midpoint.recurrence import Recurrence

from . import recurrences
from .measure import TRUNCDIM, Comparison, command
from .recurrences import NO_RUN, answers, flattened, mutated
from .rows import Cell, Row, cell, once

# The trees for joins were tuned on the changes of seed 1, so those of this seed are held out.
SEED, CHANGES, REFUTING_SECONDS, TARGET = 2, 150, 5, 0.98
RIGHT = {
    "`dp`, `f_1`": (Recurrence(1, True), F, 1),
    "`dp`, `dim_1`": (Recurrence(1, False), DIM, 1),
    "`dp`, `f_2`": (Recurrence(2, True), F, 2),
    "`dp`, `dim_2`": (Recurrence(2, False), DIM, 2),
    "textbook, `f_1`": (Locating(1), F, 1),
    "textbook, `gamma_ltd`": (recurrences.LocatingTotal(), Parameter("total"), 1),
    "textbook, `gamma_id`": (recurrences.Identifying(), Parameter("identifying"), 1),
    "textbook, `gamma_old`": (recurrences.OpenLocating(), Parameter("open"), 1),
}
# The families that the released audit has too.
LATER_FAMILIES = "joins", "repeated branches"


def is_refuted(table: Tabulated, parameter: Parameter, k: int) -> bool:
    """On a tree that has a valid set, since a function is audited on no other."""
    value = terms.value(parameter, k)
    compared = comparisons(Rules(None), value, table)
    return first_failure(terms.is_finite(TREES, value), compared)[0] is not None


def _caught(rules: object, parameter: Parameter, k: int) -> Cell:
    """The right rules stand in for the oracle. Only what the audit misses needs refuting."""
    table, rng = tabulated(rules), random.Random(SEED)
    if is_refuted(table, parameter, k):
        raise RuntimeError("the rules are wrong before any change")
    cases = list(Plan([k], parameter).cases())
    parents, is_early = flattened(cases), [case.family not in LATER_FAMILIES for case in cases]
    right, caught, early, missed, undecided = answers(table, parents), 0, 0, 0, 0
    with Limits().pool(1) as pool:
        for wrong in (mutated(table, rng) for _ in range(CHANGES)):
            # An audit leaves out the trees that have no valid set.
            differs = (answers(wrong, parents) != right) & (right < NO_RUN)
            caught, early = caught + differs.any(), early + differs[is_early].any()
            if not differs.any():
                arguments = wrong, parameter, k
                outcome = run_in_stages(
                    pool, is_refuted, arguments, REFUTING_SECONDS, lambda *_: None, ROLE
                )
                undecided += bool(outcome.failure)
                missed += bool(outcome.value)
    text = f"{caught} of {caught + missed}; {early} without the trees made for it"
    text += f"; {undecided} more undecided" if undecided else ""
    return text, caught >= TARGET * (caught + missed)


def _against_release(*options: object) -> Cell:
    audit = *TRUNCDIM, "audit", "--json", *options
    sides = [partial(command, *audit, released=released) for released in (False, True)]
    for side in sides:
        side()  # The first run of each may have to compile.
    return cell(Comparison.of(*sides), 3)


def audits() -> Iterator[Row]:
    for name, right in RIGHT.items():
        yield f"wrong rules that are caught: {name}", f"≥ {TARGET:.0%}", once(_caught, *right)
    for options in (
        "--engine dp",
        "--engine dp -k 2 --dominating",
        "--engine sat --parameter identifying -k 1",
        "--engine ilp --parameter identifying -k 1",
    ):
        yield f"`audit {options}` / released", "≤ 3", once(_against_release, *options.split())
