"""Check a theorem: the value of a parameter on the rings, or the strips, of one cell, for all n.

docs/all-n.md has the format and the proofs. Each n needs a valid set of the claimed size and a
reason that none is smaller. An ordinary certificate gives both for one n. For the other n:
    finite k  Constructions give the sets. A valid set is a walk in an automaton that is built
              from the cell, and all walks are weighed, length by length, until they repeat.
    k = inf   Distances are periodic, so a set with a long gap can be stretched or shrunk.

This imports only the standard library and the other checkers, and uses no floating point. For a
finite k the cost is about the states times the lengths before they repeat, and the states grow
exponentially with k, the width and the step. For k = inf it is that of the ordinary certificates.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..json_lines import check_each
from ..one_graph.heading_reader import Theorem
from ..one_graph.value_checker import check_ordinary
from ..rule_reader import RejectedError, require
from .cell_checker import KEYS_OF_VERSION_2, Family
from .statement_checker import check_statement
from .stretch_checker import check_infinite_range
from .walk_checker import check_finite_range

THEOREM_FORMAT = "truncdim-theorem"


def check_small_values(family: Family, check_small: Callable[[bytes], Theorem]) -> None:
    for n, text in family.small.items():
        require(isinstance(text, str), f"the certificate for n = {n} is not text")
        try:
            proved = check_small(text.encode())
        except RejectedError as error:
            raise RejectedError(f"the certificate for n = {n}: {error}") from None
        graph = family.graph(n, family.is_ring)
        is_same = len(proved.names) == graph.order and sorted(proved.edges) == graph.edges
        require(is_same, f"the certificate for n = {n} is about another graph")
        problem = replace(proved, names=[], edges=[], sensors=[])
        require(problem == family.problem, f"the certificate for n = {n} is about another problem")
        require(len(proved.sensors) == family.value(n), f"n = {n} is proved to have another value")


def check_nulls(family: Family) -> None:
    """More sensors never harm, and what fails in a long graph fails in all longer ones."""
    for n in family.lengths(family.first, family.settled + 1):
        if family.value(n) is None:
            everything = set(range(len(family.positions(n))))
            require(not family.is_valid(n, everything), f"there is a valid set at n = {n}")


def check_theorems(
    data: bytes, check_small: Callable[[bytes], Theorem] = check_ordinary
) -> list[dict[str, Any]]:
    """The theorems that the certificate proves, or else RejectedError."""

    families: list[Family] = []

    def check_one(record: Any, version: int) -> dict[str, Any]:
        if version == 2 and isinstance(record, dict) and "statement" in record:
            return {"sentence": check_statement(record, families)}
        families.append(family := Family(record))
        require(version == 2 or KEYS_OF_VERSION_2.isdisjoint(record), "a key is unknown")
        check_small_values(family, check_small)
        check_nulls(family)
        if family.problem.k is None:
            check_infinite_range(family, record.get("distances"))
        else:
            check_finite_range(family)
        return dict(record)

    return check_each(data, THEOREM_FORMAT, [1, 2], check_one)


def proved_for_all_n(data: bytes, required: set[str], forbidden: set[str]) -> list[str]:
    require(not required and not forbidden, "a theorem has no conditions")
    return [checked.get("sentence") or theorem_text(checked) for checked in check_theorems(data)]


def theorem_text(theorem: dict[str, Any]) -> str:
    """What `check_theorems` has checked of one of its theorems."""
    family = Family(theorem)
    text = f"For the {theorem['shape']} of n cells of width {family.width}"
    text += f" and edges {theorem['edges']}"
    text += f", twisted by {family.twist}" * (family.twist != sorted(family.twist))
    text += f", short by {family.short}" * any(family.short)
    if family.problem.meaning:
        text += f", with the parameter called {theorem['parameter']!r}"
        text += f" (under which {family.problem.meaning})"
    else:
        text += f", with parameter {theorem['parameter']}{', dominating' * theorem['dominating']}"
    text += f", k = {theorem['k']} and times {theorem['times']}, the values at n = {family.first}"
    listed = family.lengths(family.first, family.unlisted)
    values = ", ".join("no valid set" if x is None else str(x) for x in map(family.value, listed))
    steps = f" in steps of {family.every}" if family.every > 1 else ""
    text += f" to {listed[-1]}{steps} are {values}, "
    text += f"and for each n >= {listed[-1] + family.every}{steps} "
    if family.value(listed[-1]) is None:
        return f"{text}no set is valid."
    change = f"{family.increase} more than" if family.increase else "the same as"
    return f"{text}the value is {change} at n - {family.period}."
