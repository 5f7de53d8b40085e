"""From a comparison of linear expressions to the form A − B + c ≥ 0, and its proof by summaries."""

from collections import defaultdict, deque
from collections.abc import Callable
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product
from math import ceil, floor, gcd, inf, lcm
from operator import itemgetter
from typing import Any

from ..rule_reader import require
from .automata import Automaton, Moves, weighted_sum, with_carry
from .grammars import Grammar, Step

# Terms with their factors, uncancelled. A term is an automaton, None for 1, or a Linear to floor.
Linear = tuple[tuple[Any, Fraction | int], ...]


def scaled(linear: Linear, factor: Fraction | int) -> Linear:
    return tuple((term, factor * old) for term, old in linear)


def has_terms(linear: Linear) -> bool:
    return any(term for term, _ in linear)


def collected(linear: Linear) -> tuple[dict[Any, Fraction], Fraction]:
    """The factor of each term, and the constant."""
    factors: dict[Any, Fraction] = defaultdict(Fraction)
    for term, factor in linear:
        factors[term] += factor
    return {term: x for term, x in factors.items() if term and x}, factors[None]


def added_values(linear: Linear) -> set[Automaton]:
    """The terms that may be infinite, and have a factor of 0 or more."""
    inner = (added_values(scaled(term, x)) for term, x in linear if isinstance(term, tuple))
    plain = {term for term, x in linear if isinstance(term, Automaton) and x >= 0}
    return {term for term in plain if not term.is_count}.union(*inner)


def whole_form(linear: Linear, is_strict: bool) -> tuple[dict[Any, int], int]:
    """The same comparison with 0, but with whole numbers and not strict."""
    factors, constant = collected(linear)
    scale = Fraction(lcm(*(x.denominator for x in factors.values())))
    scale /= gcd(*(x.numerator for x in factors.values())) or 1
    whole = {term: int(factor * scale) for term, factor in factors.items()}
    shift = ceil(constant * scale) - 1 if is_strict else floor(constant * scale)
    for term, sign in whole.items():
        if isinstance(term, tuple) and abs(sign) == 1:
            # For a whole r: r + ⌊x⌋ ≥ 0 just if r + x ≥ 0, and r − ⌊x⌋ ≥ 0 just if r + 1 − x > 0.
            rest = (*whole.items(), (term, -sign), (None, shift + (sign < 0)))
            return whole_form(rest + scaled(term, sign), sign < 0)
    return whole, shift


def unrounded(grammar: Grammar, term: Any, factor: int) -> tuple[Automaton, int]:
    """Rounding keeps the order of costs, so each run may carry a remainder of its own."""
    if isinstance(term, Automaton):
        return term, factor
    factors, constant = collected(term)
    divisor = lcm(constant.denominator, *(x.denominator for x in factors.values()))
    parts = [unrounded(grammar, inner, int(x * divisor)) for inner, x in factors.items()]
    sign, *others = {x // abs(x) for part, x in parts if not part.is_count} or {1}
    require(not others, "a rounding holds values of both sides")
    shift = sign * int(constant * divisor) + (divisor - 1) * (sign < 0)  # ⌊x/d⌋ = −⌊(d−1−x)/d⌋
    total = weighted_sum(grammar, [(part, sign * x) for part, x in parts])
    rounded = with_carry(total, lambda x, last: [divmod(sum(x) + shift * last, divisor)[::-1]])
    return rounded, sign * factor


def matcher(serves: list[set[int]]) -> Callable[[Moves, Moves], bool]:
    """One table *matches* another if each entry of that has one, no higher, that serves for it."""

    @lru_cache(10**4)
    def lowered(table: Moves) -> dict[int, int]:
        return {t: x for s, x in sorted(table, key=itemgetter(1), reverse=True) for t in serves[s]}

    return lambda one, other: all(lowered(one).get(t, inf) <= x for t, x in other)


def always_holds(left: Automaton, right: Automaton, constant: int, cuts: list[int]) -> bool:
    """A state of B *serves for* another if its moves match the other's in each context.

    It can then be completed as cheaply, so a table's entry may be lowered to that of such a state.
    """
    sorts, futures = right.sorts, right.futures()
    before, serves = None, [{t for t, x in enumerate(sorts) if x == sort} for sort in sorts]
    while before != serves:
        before, matches = serves, cache(matcher(serves))
        serves = [
            {t for t in served if all(map(matches, futures[s], futures[t]))}
            for s, served in enumerate(before)
        ]
    # Where B can match each run of A, it is far quicker to forget all that is dearer than the run.
    tries = [(cuts[0], 0.0)] * (not left.is_count) + [(cut, inf) for cut in cuts]
    return any(is_closed(left, right, serves, constant, *each) for each in tries)


def is_closed(
    left: Automaton, right: Automaton, serves: Any, constant: int, cut: int, ceiling: float
) -> bool:
    """Each summary that is kept meets all those kept before it, and none waits for ever."""

    @cache
    def table_after(step: Step, *tables: Moves) -> list[tuple[int, int]]:
        entries = {
            (cost + sum(x for _, x in parts), -len(serves[state]), state)
            for parts in product(*tables)
            for state, cost in right.after(step, [s for s, _ in parts])
        }
        table: list[tuple[int, int]] = []
        for cost, _, state in sorted(entries):
            if not any(cost > x + cut or state in serves[s] for s, x in table):
                table.append((state, cost))
        return table

    matches, offered = matcher(serves), set()
    kept: dict[int, list[Moves]] = defaultdict(list)  # For each state of A.
    waiting: deque[Any] = deque((step, (), ()) for step in left.moves if not step.operands)
    uses = defaultdict(list)
    for step, moves in left.moves.items():
        for states in filter(moves.get, moves):
            for place, state in enumerate(states):
                uses[state].append((step, states, place))
    while waiting:
        step, states, tables = waiting.popleft()
        for state, cost in left.after(step, states):
            new = frozenset(
                (s, x - cost) for s, x in table_after(step, *tables) if x - cost <= ceiling
            )
            # With no entry B is infinite, and each state of A can be completed.
            if not new or (step.sort == "graph" and min(x for _, x in new) > constant):
                return False
            if (state, new) not in offered and not any(matches(new, old) for old in kept[state]):
                kept[state] = [new] + [old for old in kept[state] if not matches(old, new)]
                for later, operands, place in uses[state]:
                    choices = [[new] if at == place else kept[s] for at, s in enumerate(operands)]
                    waiting += ((later, operands, x) for x in product(*choices))
            offered.add((state, new))
    return True


def prove(scope: Automaton, greater: Linear, lesser: Linear, is_strict: bool, cut: int) -> None:
    """`scope` has a run, of cost 0, on just the graphs that the theorem is about."""
    grammar, linear = tuple(scope.moves), greater + scaled(lesser, -1)
    added, taken = added_values(linear), added_values(scaled(linear, -1))
    is_mixed = any(added_values(x) and added_values(scaled(x, -1)) for x in (greater, lesser))
    # The search takes inf ≥ inf as true. That is wrong for inf > inf, for inf − inf on one side,
    # and if a value cancels. None of these occurs if the values that are taken away are finite.
    for value in taken if is_mixed or added & taken or (added and is_strict) else ():
        at_no_cost = weighted_sum(grammar, [(value, 0)])
        require(always_holds(scope, at_no_cost, 0, [0]), "a value is infinite on some graph")
    factors, constant = whole_form(linear, is_strict)
    terms = [unrounded(grammar, term, factor) for term, factor in factors.items()]
    left = [(scope, 1)] + [(term, x) for term, x in terms if term.is_count or x > 0]
    right = [(term, -x) for term, x in terms if not term.is_count and x < 0]
    cuts = [(cut + more) * gcd(*(x for _, x in right)) for more in range(3)]
    holds = always_holds(weighted_sum(grammar, left), weighted_sum(grammar, right), constant, cuts)
    require(holds, "the statement fails, or needs a higher cut")
