"""The checker of a certificate of bounds over a class."""

import ast
from typing import Any

from ..json_lines import check_each
from ..rule_reader import require
from .automata import by_count, weighted_sum
from .grammars import GRAMMARS
from .inequalities import prove
from .shape_automata import by_steps, none_of
from .statement_reader import KNOWN, MAX_ORDER, Reader, orderings, whole_number

MAX_CUT = 12
BOUND_KEYS = {"class": str, "graph": str, "from": int, "statement": str, "where": list}
BOUND_KEYS |= {"names": dict, "tables": dict, "except": list, "cut": int}


def proved_over_a_class(data: bytes, required: set[str], forbidden: set[str]) -> list[str]:
    require(not required and not forbidden, "a bound has no required or forbidden vertices")
    return check_each(data, "truncdim-bound", [1], lambda theorem, _: check_bound(theorem))


def check_form(theorem: Any) -> None:
    types = {key: type(x) for key, x in theorem.items()} if isinstance(theorem, dict) else {}
    require(types == BOUND_KEYS, "a theorem has other keys, or values of other types")
    require(theorem["class"] in GRAMMARS, "the class is unknown")
    require(all(type(x) is str for x in theorem["where"] + theorem["except"]), "not a text")
    names = [theorem["graph"], *theorem["names"], "inf"]
    require(all(map(str.isidentifier, names)) and len(set(names)) == len(names), "a name is unfit")
    require(all(type(x) is int or x == "inf" for x in theorem["names"].values()), "not a number")
    for call in theorem["tables"]:
        used = (x.func for x in [ast.parse(call, mode="eval").body] if isinstance(x, ast.Call))
        require(not KNOWN & set(map(ast.unparse, used)), f"a table redefines {call}")


def check_bound(theorem: Any) -> str:
    check_form(theorem)
    cut = whole_number(theorem["cut"], 0, MAX_CUT, "the cut")
    least = whole_number(theorem["from"], 0, MAX_ORDER, "the least order")
    reader = Reader(theorem)
    comparisons = [
        (reader.linear(greater), reader.linear(lesser), is_strict)
        for node in reader.parse(theorem["statement"])
        for greater, lesser, is_strict in orderings(node)
    ]
    conditions = [by_count(by_steps(reader.grammar, "order"), [*[None] * least, 0])]
    for text in theorem["where"]:
        conditions += (x for node in reader.parse(text) for x in reader.conditions(node))
    conditions.append(none_of(reader.grammar, theorem["except"]))
    scope = weighted_sum(reader.grammar, [(condition, 1) for condition in conditions])
    for comparison in comparisons:
        prove(scope, *comparison, cut)
    return bound_in_words(theorem, list(reader.meanings.values()), is_empty=not scope.sorts)


def bound_in_words(theorem: Any, meanings: list[str], is_empty: bool) -> str:
    names = [f"{name} = {value}" for name, value in theorem["names"].items()]
    clauses = [
        f"For every connected graph {theorem['graph']} of the class {theorem['class']}",
        f" with {theorem['from']} or more vertices",
        "".join(f", for which {text}" for text in theorem["where"]),
        f", other than {', '.join(theorem['except'])} in graph6" * bool(theorem["except"]),
        " (there is no such graph)" * is_empty,
        f", and for {', '.join(names)}" * bool(names),
        f": {theorem['statement']}",
        "".join(f"; {meaning}" for meaning in meanings),
    ]
    return " ".join("".join(clauses).split()) + "."
