"""What a statement and its conditions mean. The text is parsed, and never run."""

import ast
import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import floor, lcm
from typing import Any

from ..rule_reader import NAMED, RejectedError, Rule, require
from .automata import Automaton, by_count, negated, weighted_sum
from .grammars import GRAMMARS
from .inequalities import Floor, Linear, Term, collected, number, scaled
from .sensor_automata import parameter
from .shape_automata import MARKED, STEP_COSTS, by_marks, by_steps, recurrence, with_degrees

MAX_ORDER, MAX_SMALL = 1000, 64  # The second is for k, times and degrees.
TESTS: dict[type, Callable[[Any, Any], bool]] = {
    **{ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
    **{ast.Eq: operator.eq, ast.NotEq: operator.ne},
}
# Each with the rule's name, whether it dominates, and times.
SYMBOLS = {symbol: (name, False, 1) for name, (symbol, _, _) in NAMED.items()}
SYMBOLS |= {"f": ("resolving", True, 1), "ftdim": ("resolving", False, 2)}
# These have k = 1. A graph has no twins of a kind if the set of all its vertices tells them apart.
OWN_RULES = {
    name: Rule("", False, 1, {"items": "vertices", "adjacent": False, "tells": x, "reaches": y})
    for name, x, y in [
        ("domination", None, "110"),
        ("total_domination", None, "010"),
        ("is_twin_free", ["001", "001", "110"], None),
        ("is_open_twin_free", ["010", "101", "010"], None),
    ]
}
KNOWN = {*SYMBOLS, *OWN_RULES, *STEP_COSTS, *MARKED, "leaves", "with_degree", "floor", "ceil"}
KNOWN |= {"max_degree", "min_degree"}
# For k = inf, the factors of: leaves, exterior, 1, and being a path, K1 and K2.
CLASSICAL = {
    "dim": (1, -1, 0, -1, 1, 0),
    "f": (1, -1, 0, -1, 2, 0),
    "edim": (1, -1, 0, -1, 1, -1),
    "mdim": (1, 0, 0, 0, 0, 0),
    "sdim": (1, 0, -1, 0, 1, 0),
    "ldim": (0, 0, 1, 0, -1, 0),
}
named_rule = lru_cache(Rule)  # So two calls of one value are one term.


def whole_number(value: Any, low: int, high: int, what: str) -> int:
    is_whole = type(value) in (int, Fraction) and value.denominator == 1
    require(is_whole and low <= value <= high, f"{what} is no whole number from {low} to {high}")
    return int(value)


def conjuncts(node: ast.expr) -> Iterator[ast.expr]:
    match node:
        case ast.BoolOp(ast.And(), parts):
            for part in parts:
                yield from conjuncts(part)
        case ast.Compare(first, tests, rest):
            for left, test, right in zip([first, *rest], tests, rest, strict=False):
                yield ast.Compare(left, [test], [right])
        case _:
            yield node


def orderings(node: ast.expr) -> list[tuple[ast.expr, ast.expr, bool]]:
    """Each as its greater side, its lesser side, and whether it is strict."""
    match node:
        case ast.Compare(left, [ast.Gt() | ast.GtE() as test], [right]):
            return [(left, right, isinstance(test, ast.Gt))]
        case ast.Compare(left, [ast.Lt() | ast.LtE() as test], [right]):
            return [(right, left, isinstance(test, ast.Lt))]
        case ast.Compare(left, [ast.Eq()], [right]):
            return [(left, right, False), (right, left, False)]
    raise RejectedError(f"not a comparison that is known: {ast.unparse(node)}")


class Reader:
    """Of the texts of one theorem. `meanings` collects what its `tables` were taken to mean."""

    def __init__(self, theorem: dict[str, Any]) -> None:
        self.kind, self.graph, self.names = theorem["class"], theorem["graph"], theorem["names"]
        self.grammar, self.tables, self.text = GRAMMARS[self.kind], theorem["tables"], ""
        self.meanings: dict[str, str] = {}

    def parse(self, text: str) -> list[ast.expr]:
        """The nodes belong to the last text that was parsed."""
        require("#" not in text, "a text holds a comment")
        self.text = text.strip()
        return list(conjuncts(ast.parse(self.text, mode="eval").body))

    def called(self, node: ast.expr) -> str:
        """The name of a function that is given the graph and nothing else, or ''."""
        match node:
            case ast.Call(ast.Name(name), [ast.Name(self.graph)], []):
                return name
        return ""

    def is_inf(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Name) and "inf" in (node.id, self.names.get(node.id))

    def constant(self, node: ast.expr) -> Fraction:
        linear = self.linear(node)
        require(not any(term for term, _ in linear), f"not a constant: {ast.unparse(node)}")
        return collected(linear)[1]

    def linear(self, node: ast.expr) -> Linear:
        source = ast.get_source_segment(self.text, node) or ""
        match node:
            case ast.Constant() if source.replace(".", "").replace("_", "").isdigit():
                return number(Fraction(source))
            case ast.Name(name) if type(self.names.get(name)) is int:
                return number(self.names[name])
            case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, inner):
                return scaled(self.linear(inner), 1 if isinstance(sign, ast.UAdd) else -1)
            case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
                factor = 1 if isinstance(sign, ast.Add) else -1
                return self.linear(left) + scaled(self.linear(right), factor)
            case ast.BinOp(left, ast.Mult(), right):
                first = self.linear(left)
                if any(term for term, _ in first):
                    return scaled(first, self.constant(right))
                return scaled(self.linear(right), collected(first)[1])
            case ast.BinOp(left, ast.Div() | ast.FloorDiv() as how, right):
                quotient = scaled(self.linear(left), 1 / self.constant(right))
                return quotient if isinstance(how, ast.Div) else self.rounded(quotient)
            case ast.BinOp(left, ast.Mod(), right):
                return number(self.constant(left) % self.constant(right))
            case ast.BinOp(left, ast.Pow(), right):
                base = self.constant(left)
                most = 10**4 // (base.numerator * base.denominator or 1).bit_length()
                return number(base ** whole_number(self.constant(right), -most, most, "a power"))
            case ast.Call(ast.Name("floor" | "ceil" as name), [inner], []):
                way = 1 if name == "floor" else -1
                return scaled(self.rounded(scaled(self.linear(inner), way)), way)
            case ast.Call(ast.Name("with_degree"), [ast.Name(self.graph), inner], []):
                degree = whole_number(self.constant(inner), 0, MAX_SMALL, "a degree")
                return self.count(with_degrees(self.grammar, [False] * degree + [True, False]))
            case ast.Call():
                return self.invariant(self.called(node), source) or self.value(node)
        raise RejectedError(f"not known: {source}")

    def rounded(self, linear: Linear) -> Linear:
        if any(term for term, _ in linear):
            return ((Floor(linear), Fraction(1)),)
        return number(floor(collected(linear)[1]))

    def count(self, automaton: Automaton) -> Linear:
        return ((Term(automaton, is_count=True), Fraction(1)),)

    def invariant(self, name: str, source: str = "") -> Linear:
        """Empty if the name is that of none."""
        fits = self.kind == "trees" or name not in ("exterior", "diameter", "rules")
        counts_edges = name in ("size", "cyclomatic", "independence", "matching")
        require(fits and not (counts_edges and self.kind == "block_graphs"), f"no {name} here")
        if name in STEP_COSTS:
            return self.count(by_steps(self.grammar, name))
        if name == "leaves":
            return self.count(with_degrees(self.grammar, [False, True, False]))
        if name in ("supports", "strong_supports", "exterior"):
            return self.count(by_marks(self.grammar, *MARKED[name]))
        if name in MARKED:
            return ((Term(by_marks(self.grammar, *MARKED[name])), Fraction(-1)),)
        if name == "rules":
            self.meanings[source] = (
                f"{source} is the least cost of a run of the recurrence in the certificate, "
                "and the statement holds for every root and every order of children"
            )
            return ((Term(recurrence(self.grammar, self.tables[source])), Fraction(1)),)
        return ()

    def value(self, call: ast.Call) -> Linear:
        if (found := self.problem(call))[1] is not None:
            return ((Term(parameter(self.grammar, *found, False)), Fraction(1)),)
        order, majors = by_steps(self.grammar, "order"), [False, False, False, True]
        parts = [self.invariant("leaves"), self.invariant("exterior"), number(1)]
        parts.append(self.count(by_count(with_degrees(self.grammar, majors), [1, 0])))
        parts += (self.count(by_count(order, [0] * n + [1, 0])) for n in (1, 2))
        return sum(map(scaled, parts, CLASSICAL[ast.unparse(call.func)]), ())

    def problem(self, call: ast.Call) -> tuple[Rule, Any, int]:
        """The rule, k and times of a value. k is None if it is infinite."""
        source, name = ast.get_source_segment(self.text, call) or "", ast.unparse(call.func)
        if self.called(call) in ("domination", "total_domination"):
            return OWN_RULES[name], 1, 1
        given = [*zip(["graph", "k"], call.args, strict=False)]
        options = dict(given + [(x.arg or "", x.value) for x in call.keywords])
        is_plain = len(options) == len(call.args) + len(call.keywords) and len(call.args) > 0
        is_plain &= set(options) <= {"graph", "k", "times", "dominating"}
        require(is_plain and ast.unparse(call.args[0]) == self.graph, f"not known: {source}")
        is_dominating = "dominating" in options
        require(not is_dominating or ast.unparse(options["dominating"]) == "True", "not True")
        own = None if name in SYMBOLS else self.tables.get(source)
        require(name in SYMBOLS or (own and set(own) == {"k", "table"}), f"not known: {source}")
        rule_name, dominates, times = SYMBOLS.get(name, ("", False, 1))
        k = own["k"] if own else 1 if name.startswith("gamma_") else None
        if "k" in options:
            k = None if self.is_inf(options["k"]) else self.constant(options["k"])
            require(not own or k == own["k"], f"the table of {source} is for another k")
        if "times" in options:
            require(times == 1, f"{name} has its own times")
            times = whole_number(self.constant(options["times"]), 1, MAX_SMALL, "times")
        if k is None:
            is_classical = name in CLASSICAL and times == 1 and not is_dominating
            require(is_classical and self.kind == "trees", f"{source} needs a finite k")
            return named_rule(rule_name, dominates, None, None), None, 1
        k = whole_number(k, 1, MAX_SMALL if self.kind in ("trees", "block_graphs") else 1, "k")
        if own:
            rule = Rule("", False, k, own["table"])
            self.meanings[source] = f"for {source}, k = {k} and {rule.in_words(times)}"
        else:
            rule = named_rule(rule_name, dominates or is_dominating, k, None)
        require(not rule.is_strong, f"{source} needs k = inf")
        require(rule.items == "vertices" or self.kind == "trees", "edges are items only on trees")
        return rule, k, times

    def conditions(self, node: ast.expr) -> list[Automaton]:
        match node:
            case ast.UnaryOp(ast.Not(), inner) if self.called(inner).endswith("twin_free"):
                return [
                    negated(weighted_sum(self.grammar, [(x, 1) for x in self.conditions(inner)]))
                ]
            case ast.Call() if (name := self.called(node)) in ("is_twin_free", "is_open_twin_free"):
                rules = [OWN_RULES[x] for x in (name, "is_open_twin_free")]
                return [parameter(self.grammar, rule, 1, 1, True) for rule in rules]
            case ast.Compare(ast.Call() as call, [ast.Lt() | ast.NotEq()], [x]) if self.is_inf(x):
                require((found := self.problem(call))[1], "a condition needs a finite k")
                return [parameter(self.grammar, *found, True)]
            case ast.Compare(x, _, [y]) if {"max_degree", "min_degree"} & {
                *map(self.called, (x, y))
            }:
                return [self.on_degrees(*ordering) for ordering in orderings(node)]
        # Beyond its greatest constant, a condition on the order repeats with its moduli.
        limits, moduli = [Fraction(0)], [1]
        self.at_order(node, 0, limits, moduli)
        period = lcm(*moduli)
        end = whole_number(floor(max(limits)) + 1 + period, 1, MAX_ORDER, "an order")
        costs = [0 if self.at_order(node, n, [], []) else None for n in range(end)]
        return [by_count(by_steps(self.grammar, "order"), costs, period)]

    def on_degrees(self, greater: ast.expr, lesser: ast.expr, is_strict: bool) -> Automaton:
        """Either no vertex fails the comparison, or some vertex passes it."""
        is_lesser = self.called(lesser) in ("max_degree", "min_degree")
        call, bound = (
            (lesser, self.constant(greater)) if is_lesser else (greater, self.constant(lesser))
        )
        degrees = range(whole_number(max(floor(bound), 0), 0, MAX_SMALL, "a degree") + 2)
        passes = [not is_strict if d == bound else (d < bound) == is_lesser for d in degrees]
        if is_lesser == (self.called(call) == "max_degree"):
            return by_count(with_degrees(self.grammar, [not x for x in passes]), [0, None])
        return by_count(with_degrees(self.grammar, passes), [None, 0])

    def at_order(self, node: ast.expr, n: int, limits: list[Fraction], moduli: list[int]) -> bool:
        """Every part is visited, so the lists get all constants and moduli."""

        def side(x: ast.expr) -> Any:
            if (
                isinstance(x, ast.BinOp)
                and isinstance(x.op, ast.Mod)
                and self.called(x.left) == "order"
            ):
                limits.append(self.constant(x.right))
                moduli.append(whole_number(limits[-1], 1, MAX_ORDER, "a modulus"))
                return n % moduli[-1]
            if self.called(x) == "order":
                return n
            limits.append(self.constant(x))
            return limits[-1]

        match node:
            case ast.BoolOp(how, parts):
                results = [self.at_order(part, n, limits, moduli) for part in parts]
                return all(results) if isinstance(how, ast.And) else any(results)
            case ast.UnaryOp(ast.Not(), inner):
                return not self.at_order(inner, n, limits, moduli)
            case ast.Compare(x, [ast.In() | ast.NotIn() as test], [ast.List(xs) | ast.Tuple(xs)]):
                return (side(x) in list(map(side, xs))) == isinstance(test, ast.In)
            case ast.Compare(first, tests, rest) if all(type(test) in TESTS for test in tests):
                sides = list(map(side, [first, *rest]))
                return all(TESTS[type(x)](*sides[at : at + 2]) for at, x in enumerate(tests))
        raise RejectedError(f"not a condition that is known: {ast.unparse(node)}")
