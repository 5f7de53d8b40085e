"""What a statement and its conditions mean. The text is parsed, and never run."""

import ast
from fractions import Fraction
from functools import lru_cache
from math import floor
from operator import eq, ge, gt, le, lt, ne
from typing import Any
from unicodedata import normalize

from ..rule_reader import NAMED, RejectedError, Rule, require
from .automata import Automaton, by_total, negated, weighted_sum
from .grammars import GRAMMARS
from .induction import Linear, collected, has_terms, scaled
from .sensor_automata import parameter
from .shape_automata import MARKED, STEP_COSTS, by_degrees, by_marks, by_steps, recurrence

TESTS: dict[type, Any] = {ast.Lt: lt, ast.LtE: le, ast.Gt: gt, ast.GtE: ge}
TESTS |= {ast.Eq: eq, ast.NotEq: ne}
# Each with its rule's name, whether it dominates, and times.
SYMBOLS = {symbol: (name, False, 1) for name, (symbol, _, _) in NAMED.items()}
SYMBOLS |= {"f": ("resolving", True, 1), "ftdim": ("resolving", False, 2)}
# With k = 1. A graph has no twins of a kind if the set of all its vertices tells them apart.
CLOSED, OPEN, DOMINATION, TOTAL = (
    Rule("", False, 1, {"items": "vertices", "adjacent": False, "tells": tells, "reaches": reaches})
    for tells, reaches in [
        (["001", "001", "110"], None),
        (["010", "101", "010"], None),
        (None, "110"),
        (None, "010"),
    ]
)
VERTEX_COVER = Rule(
    "",
    False,
    1,
    {"items": "vertices", "adjacent": True, "tells": ["011", "100", "100"], "reaches": None},
)
DOMINATING = {"domination": DOMINATION, "total_domination": TOTAL}
TWINS = {"is_twin_free": [CLOSED, OPEN], "is_open_twin_free": [OPEN]}
KNOWN = {*SYMBOLS, *DOMINATING, *TWINS, *STEP_COSTS, *MARKED, "with_degree", "floor", "ceil"}
KNOWN |= {"max_degree", "min_degree", "independence"}
# For k = inf, the factors of: leaves, exterior, 1, and being a path, K1 and K2.
CLASSICAL = {"dim": (1, -1, 0, -1, 1, 0), "f": (1, -1, 0, -1, 2, 0), "edim": (1, -1, 0, -1, 1, -1)}
CLASSICAL |= {"mdim": (1, 0, 0, 0, 0, 0), "sdim": (1, 0, -1, 0, 1, 0), "ldim": (0, 0, 1, 0, -1, 0)}
named_rule = lru_cache(Rule)  # So a value's automaton is built once, however it is spelled.


def folded(name: str) -> str:
    """As `ast` reads it, which takes ℓ for l."""
    return normalize("NFKC", name)


def whole_number(value: Any, low: int, high: int, what: str) -> int:
    is_whole = type(value) in (int, Fraction) and value.denominator == 1
    require(is_whole and low <= value <= high, f"{what} is no whole number from {low} to {high}")
    return int(value)


class Reader:
    """Of the texts of one theorem. `meanings` collects what its `tables` were taken to mean."""

    def __init__(self, theorem: dict[str, Any]) -> None:
        self.kind, self.graph = theorem["class"], folded(theorem["graph"])
        self.names = {folded(name): value for name, value in theorem["names"].items()}
        self.grammar, self.tables, self.text = GRAMMARS[self.kind], theorem["tables"], ""
        self.meanings: dict[str, str] = {}
        self.terms: dict[str, Automaton] = {}  # So a call that is repeated is one term.

    def parse(self, text: str) -> ast.expr:
        """Nodes are read against the last text that was parsed."""
        require("#" not in text and text.isprintable(), "a text holds a comment or a hidden sign")
        self.text = text.strip()
        return ast.parse(self.text, mode="eval").body

    def comparisons(self, node: ast.expr) -> list[tuple[Linear, Linear, bool]]:
        """Each as its greater side, its lesser side, and whether it is strict."""
        match node:
            case ast.BoolOp(ast.And(), parts):
                return [x for part in parts for x in self.comparisons(part)]
            case ast.Compare(first, signs, rest) if {*map(type, signs)} <= {*TESTS} - {ast.NotEq}:
                sides = list(map(self.linear, [first, *rest]))
                links = [(sides[at], sides[at + 1], TESTS[type(x)]) for at, x in enumerate(signs)]
                down = [(x, y, test == gt) for x, y, test in links if test in (gt, ge, eq)]
                return down + [(y, x, test == lt) for x, y, test in links if test in (lt, le, eq)]
        raise RejectedError(f"not a comparison that is known: {ast.unparse(node)}")

    def called(self, node: ast.expr) -> str:
        """The name of a function that is given the graph and nothing else, or ''."""
        name = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
        return name if ast.unparse(node) == f"{name}({self.graph})" else ""

    def is_inf(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and "inf" in (node.id, self.names.get(node.id))

    def constant(self, node: ast.expr) -> Fraction:
        linear = self.linear(node)
        require(not has_terms(linear), f"not a constant: {ast.unparse(node)}")
        return collected(linear)[1]

    def linear(self, node: ast.expr) -> Linear:
        source = ast.get_source_segment(self.text, node) or ""
        match node:
            case ast.Constant() if source.replace(".", "").replace("_", "").isdigit():
                return ((None, Fraction(source)),)
            case ast.Name(name) if type(self.names.get(name)) is int:
                return ((None, self.names[name]),)
            case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, x):
                return scaled(self.linear(x), 1 if isinstance(sign, ast.UAdd) else -1)
            case ast.BinOp(x, ast.Add() | ast.Sub() as sign, y):
                return self.linear(x) + scaled(self.linear(y), 1 if type(sign) is ast.Add else -1)
            case ast.BinOp(x, ast.Mult(), y):
                if has_terms(first := self.linear(x)):
                    return scaled(first, self.constant(y))
                return scaled(self.linear(y), collected(first)[1])
            case ast.BinOp(x, ast.Div() | ast.FloorDiv() as how, y):
                quotient = scaled(self.linear(x), 1 / self.constant(y))
                return quotient if isinstance(how, ast.Div) else self.rounded(quotient, 1)
            case ast.BinOp(x, ast.Mod(), y):
                return ((None, self.constant(x) % self.constant(y)),)
            case ast.BinOp(x, ast.Pow(), y):
                most = 4000 // len(str(base := self.constant(x)))
                return ((None, base ** whole_number(self.constant(y), -most, most, "a power")),)
            case ast.Call(ast.Name("floor" | "ceil" as name), [x], []):
                return self.rounded(self.linear(x), 1 if name == "floor" else -1)
            case ast.Call(ast.Name("with_degree"), [ast.Name(self.graph), x], []):
                degree = whole_number(self.constant(x), 0, 64, "a degree")
                return ((by_degrees(self.grammar, [0] * degree + [1, 0]), 1),)
            case ast.Call() if (name := self.called(node)) in (*STEP_COSTS, *MARKED, "rules"):
                automaton, factor = self.invariant(name, source)
                return ((self.terms.setdefault(source, automaton), factor),)
            case ast.Call() if self.called(node) == "independence":
                cover = parameter(self.grammar, VERTEX_COVER, 1, 1, False)
                return (by_steps(self.grammar, "order"), 1), (cover, -1)
            case ast.Call(ast.Name(name)):
                if problem := self.problem(node):
                    automaton = parameter(self.grammar, *problem, False)
                    return ((self.terms.setdefault(source, automaton), 1),)
                return self.classical(name)
        raise RejectedError(f"not known: {source}")

    def rounded(self, linear: Linear, way: int) -> Linear:
        """Down if `way` is 1, and up if it is −1."""
        if has_terms(linear):
            return ((scaled(linear, way), way),)
        return ((None, way * floor(way * collected(linear)[1])),)

    def invariant(self, name: str, source: str = "") -> tuple[Automaton, int]:
        fits = self.kind == "trees" or name not in ("exterior", "diameter", "rules")
        counts_edges = name in ("size", "cyclomatic", "matching")
        require(fits and not (counts_edges and self.kind == "block_graphs"), f"no {name} here")
        if name in STEP_COSTS:
            return by_steps(self.grammar, name), 1
        if name in MARKED:
            return by_marks(self.grammar, *MARKED[name]), 1 if MARKED[name][-1] else -1
        meaning = "the value is the least cost of a run of the listed recurrence, and the statement"
        self.meanings[source] = f"{meaning} holds for every root and every order of children"
        return recurrence(self.grammar, **self.tables[source]), 1

    def classical(self, name: str) -> Linear:
        require(self.kind == "trees", "k = inf is only for trees")
        order, majors = by_steps(self.grammar, "order"), by_degrees(self.grammar, [0, 0, 0, 1])
        terms = [self.invariant("leaves")[0], self.invariant("exterior")[0], None]
        terms += by_total(majors, [1, 0]), by_total(order, [0, 1, 0]), by_total(order, [0, 0, 1, 0])
        return tuple(zip(terms, CLASSICAL[name], strict=True))

    def problem(self, call: ast.Call) -> tuple[Rule, int, int] | None:
        """The rule, k and times of a value. None if it is a classical one."""
        source, name = ast.get_source_segment(self.text, call) or "", ast.unparse(call.func)
        if self.called(call) in DOMINATING:
            return DOMINATING[name], 1, 1
        graph, *rest = call.args
        pairs = [("k", x) for x in rest] + [(x.arg or "", x.value) for x in call.keywords]
        if name != "f":
            pairs = [x for x in pairs if (x[0], ast.unparse(x[1])) != ("dominating", "False")]
        given, own = dict(pairs), self.tables.get(source)
        is_plain = len(given) == len(pairs) and set(given) <= {"k", "times", "dominating"}
        is_plain &= "dominating" not in given or ast.unparse(given["dominating"]) == "True"
        is_known = name in SYMBOLS or (name.isidentifier() and set(own or ()) == {"k", "table"})
        require(is_plain and is_known and ast.unparse(graph) == self.graph, f"not known: {source}")
        rule_name, dominates, times = SYMBOLS.get(name, ("", False, 1))
        k = own["k"] if own else 1 if name.startswith("gamma_") else None
        if "k" in given:
            k = None if self.is_inf(given["k"]) else self.constant(given["k"])
            require(not own or k == own["k"], f"the table of {source} is for another k")
        if "times" in given:
            require(times == 1, f"{name} has its own times")
            times = whole_number(self.constant(given["times"]), 1, 64, "times")
        if k is None and name in CLASSICAL and times == 1 and "dominating" not in given:
            return None
        k = whole_number(k, 1, 64 if self.kind in ("trees", "block_graphs") else 1, "k")
        if own:
            rule = Rule("", "dominating" in given, k, own["table"])
            self.meanings[source] = f"k is {k}, and {rule.in_words(times)}"
        else:
            rule = named_rule(rule_name, dominates or "dominating" in given, k, None)
        require(not rule.is_strong, f"{source} needs k = inf")
        require(rule.items == "vertices" or self.kind == "trees", "edges are items only on trees")
        return rule, k, times

    def all_of(self, conditions: Any) -> Automaton:
        return weighted_sum(self.grammar, [(condition, 1) for condition in conditions])

    def condition(self, node: ast.expr) -> Automaton:
        match node:
            case ast.BoolOp(ast.And(), parts):
                return self.all_of(map(self.condition, parts))
            case ast.BoolOp(ast.Or(), parts):
                return negated(self.all_of(negated(self.condition(part)) for part in parts))
            case ast.UnaryOp(ast.Not(), x):
                return negated(self.condition(x))
            case ast.Call() if rules := TWINS.get(self.called(node)):
                return self.all_of(parameter(self.grammar, rule, 1, 1, True) for rule in rules)
            case ast.Compare(ast.Call() as x, [ast.Lt() | ast.NotEq()], [y]) if self.is_inf(y):
                problem = self.problem(x)  # A classical value is always finite.
                return parameter(self.grammar, *problem, True) if problem else self.all_of([])
            case ast.Compare(
                x, [ast.In() | ast.NotIn() as test], [ast.List(ys) | ast.Tuple(ys) | ast.Set(ys)]
            ):
                is_none = self.all_of(self.compared(x, ne, y) for y in ys)
                return negated(is_none) if isinstance(test, ast.In) else is_none
            case ast.Compare(first, tests, rest) if all(type(test) in TESTS for test in tests):
                links = zip([first, *rest], map(TESTS.get, map(type, tests)), rest, strict=False)
                return self.all_of(self.compared(*link) for link in links)
        raise RejectedError(f"not a condition that is known: {ast.unparse(node)}")

    def compared(self, x: ast.expr, test: Any, y: ast.expr) -> Automaton:
        """The order, a remainder of it, or an extreme degree, against a constant."""
        if self.graph in (node.id for node in ast.walk(y) if isinstance(node, ast.Name)):
            x, y, test = y, x, {lt: gt, le: ge, gt: lt, ge: le}.get(test, test)
        bound, period = self.constant(y), 0
        if isinstance(x, ast.BinOp) and type(x.op) is ast.Mod and self.called(x.left) == "order":
            period, x = whole_number(self.constant(x.right), 1, 1000, "a modulus"), x.left
        name = self.called(x)
        require(name in ("order", "max_degree", "min_degree"), f"not known: {ast.unparse(x)}")
        # All numbers from the last of these on compare alike.
        top = whole_number(max(floor(bound), 0), 0, 1000 if name == "order" else 64, "a bound") + 1
        costs = [0 if test(n, bound) else None for n in range(period or top + 1)]
        if name == "order":
            return by_total(by_steps(self.grammar, name), costs, period or 1)
        way = 1 if name == "max_degree" else -1  # The least degree is the greatest, counted down.
        return by_total(by_degrees(self.grammar, [*range(top + 1)][::way]), costs[::way], add=max)
