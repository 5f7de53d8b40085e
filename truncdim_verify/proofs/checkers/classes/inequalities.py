"""From a comparison of linear expressions to the form A − B + c ≥ 0, and its proof."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, gcd, lcm
from typing import Any

from ..rule_reader import require
from .automata import Automaton, rounded_down, weighted_sum
from .summary_search import always_holds

# Terms with their factors, as written: nothing is cancelled. The term None is the number 1.
Linear = tuple[tuple["Term | Floor | None", Fraction], ...]


@dataclass(frozen=True)
class Term:
    automaton: Automaton
    is_count: bool = False  # It has just one run on each graph, so a negative factor suits it too.


@dataclass(frozen=True)
class Floor:
    inner: Linear


def number(value: int | Fraction) -> Linear:
    return ((None, Fraction(value)),)


def scaled(linear: Linear, factor: int | Fraction) -> Linear:
    return tuple((term, factor * old) for term, old in linear)


def collected(linear: Linear) -> tuple[dict[Any, Fraction], Fraction]:
    """The factor of each term, and the constant."""
    factors: dict[Any, Fraction] = defaultdict(Fraction)
    for term, factor in linear:
        factors[term] += factor
    return {term: x for term, x in factors.items() if term and x}, factors[None]


def added_values(linear: Linear) -> Iterator[Term]:
    """The terms that may be infinite and have a factor of 0 or more."""
    for term, factor in linear:
        if isinstance(term, Floor):
            yield from added_values(scaled(term.inner, factor))
        elif term and not term.is_count and factor >= 0:
            yield term


def whole_form(linear: Linear, is_strict: bool) -> tuple[dict[Any, int], int]:
    """Whole factors and a constant whose sum is at least 0 just if the given one is, or is above."""
    factors, constant = collected(linear)
    scale = Fraction(lcm(*(x.denominator for x in factors.values())))
    scale /= gcd(*(x.numerator for x in factors.values())) or 1
    whole = {term: int(factor * scale) for term, factor in factors.items()}
    shift = ceil(constant * scale) - 1 if is_strict else floor(constant * scale)
    for term, sign in whole.items():
        if isinstance(term, Floor) and abs(sign) == 1:
            # For a whole r: r + ⌊x⌋ ≥ 0 just if r + x ≥ 0, and r − ⌊x⌋ ≥ 0 just if r + 1 − x > 0.
            rest = tuple((other, Fraction(x)) for other, x in whole.items() if other != term)
            return whole_form(
                rest + number(shift + (sign < 0)) + scaled(term.inner, sign), sign < 0
            )
    return whole, shift


def unrounded(scope: Automaton, term: Term | Floor, factor: int) -> tuple[Term, int]:
    """Rounding keeps the order of costs, so it may be done to each run."""
    if isinstance(term, Term):
        return term, factor
    factors, constant = collected(term.inner)
    divisor = lcm(constant.denominator, *(x.denominator for x in factors.values()))
    parts = [unrounded(scope, inner, int(x * divisor)) for inner, x in factors.items()]
    signs = {x // abs(x) for part, x in parts if not part.is_count}
    require(len(signs) <= 1, "a rounding holds values of both sides")
    sign = min(signs, default=1)
    total = weighted_sum(tuple(scope.moves), [(part.automaton, sign * x) for part, x in parts])
    # ⌊x / d⌋ = −⌊(d − 1 − x) / d⌋
    shift = sign * int(constant * divisor) + (divisor - 1) * (sign < 0)
    return Term(rounded_down(total, shift, divisor), not signs), sign * factor


def prove(scope: Automaton, greater: Linear, lesser: Linear, is_strict: bool, cut: int) -> None:
    """`scope` has a run, of cost 0, on just the graphs that the theorem is about."""
    grammar, sides = tuple(scope.moves), (greater, scaled(lesser, -1))
    added = [set(added_values(side)) for side in sides]
    taken = [set(added_values(scaled(side, -1))) for side in sides]
    # The search takes inf ≥ inf as true. That is wrong for inf > inf, for inf − inf on one side,
    # and if a value cancels. None of these occurs if the values that are taken away are finite.
    if (is_strict and any(added)) or any(
        (added[i] and taken[i]) or added[i] & taken[1 - i] for i in (0, 1)
    ):
        for value in taken[0] | taken[1]:
            at_no_cost = weighted_sum(grammar, [(value.automaton, 0)])
            require(always_holds(scope, at_no_cost, 1, 0, 0), "a value is infinite on some graph")
    factors, constant = whole_form(sides[0] + sides[1], is_strict)
    terms = [unrounded(scope, term, factor) for term, factor in factors.items()]
    left = [(term.automaton, x) for term, x in terms if term.is_count or x > 0]
    right = [(term.automaton, -x) for term, x in terms if not term.is_count and x < 0]
    unit = gcd(*(x for _, x in right)) or 1
    a = weighted_sum(grammar, [(scope, 1), *left])
    b = weighted_sum(grammar, [(automaton, x // unit) for automaton, x in right])
    require(always_holds(a, b, unit, constant, cut), "the statement fails, or needs a higher cut")
