"""The checker of a certificate of bounds over a class."""

import ast
from typing import Any

from ..json_lines import check_each
from ..rule_reader import require
from .automata import by_total
from .grammars import GRAMMARS
from .induction import prove
from .shape_automata import by_steps, none_of
from .statement_reader import KNOWN, Reader, folded, whole_number

BOUND_KEYS = {"class": str, "graph": str, "from": int, "statement": str, "where": list}
BOUND_KEYS |= {"names": dict, "tables": dict, "except": list, "cut": int}


def proved_over_a_class(data: bytes, required: set[str], forbidden: set[str]) -> list[str]:
    require(not required and not forbidden, "a bound has no required or forbidden vertices")
    return check_each(data, "truncdim-bound", [1], lambda theorem, _: check_bound(theorem))


def check_bound(theorem: Any) -> str:
    types = {key: type(x) for key, x in theorem.items()} if isinstance(theorem, dict) else {}
    require(types == BOUND_KEYS, "a theorem has other keys, or values of other types")
    require(theorem["class"] in GRAMMARS, "the class is unknown")
    require(all(type(x) is str for x in theorem["where"] + theorem["except"]), "not a text")
    names = [theorem["graph"], *theorem["names"], "inf"]
    require(len({folded(x) for x in names if x.isidentifier()}) == len(names), "a name is unfit")
    require(all(type(x) is int or x == "inf" for x in theorem["names"].values()), "not a number")
    tables: dict[str, Any] = {}
    for text, table in theorem["tables"].items():
        name = (call := ast.unparse(ast.parse(text))).partition("(")[0]
        require(tables.setdefault(call, table) == table, f"{call} has two tables")
        require(name not in KNOWN, f"a table redefines {name}; give it another name")
    cut = whole_number(theorem["cut"], 0, 1000, "the cut")
    least = whole_number(theorem["from"], 0, 1000, "the least order")
    reader = Reader(theorem)
    comparisons = reader.comparisons(reader.parse(theorem["statement"]))
    conditions = [reader.condition(reader.parse(text)) for text in theorem["where"]]
    conditions.append(by_total(by_steps(reader.grammar, "order"), [None] * least + [0]))
    scope = reader.all_of([*conditions, none_of(reader.grammar, theorem["except"])])
    for comparison in comparisons:
        prove(scope, *comparison, cut)
    clauses = [
        *(f"Whatever its name, in {call} {x}. " for call, x in reader.meanings.items()),
        f"For every connected graph {theorem['graph']} of the class {theorem['class']}",
        f" with {least} or more vertices",
        *(f", for which {text}" for text in theorem["where"]),
        f", other than {', '.join(theorem['except'])} in graph6" if theorem["except"] else "",
        *(f", with {name} = {value}" for name, value in theorem["names"].items()),
        f": {theorem['statement']}",
    ]
    return " ".join("".join(clauses).split()) + "."
