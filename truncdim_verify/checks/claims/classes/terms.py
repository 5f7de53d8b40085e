"""Linear expressions in the invariants of a graph, and the automaton of each."""

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any, NamedTuple

from ....definition import Parameter
from ....definition.built_in import DOMINATION, TOTAL_DOMINATION, VERTEX_COVER
from ....graphs.grammars import Grammar
from ....running.workers.stages import note_progress
from ....solvers.automata import invariants
from ....solvers.automata.machine import Machine, added, counter, with_total
from ....solvers.automata.search import Difference
from ....solvers.automata.sensors import sensor_machine

LEAST, COUNT, GREATEST = 1, 0, -1
"""A term is the least cost of a run, the cost of the only run, or minus the least."""


class Term(NamedTuple):
    """`make(grammar, *arguments)` gives its automaton."""

    make: Callable[..., Machine]
    arguments: tuple[Any, ...] = ()
    sense: int = COUNT


ONE: Any = None
Sum = Mapping[Term, Fraction]
"""The factor of each term, and of `ONE`."""


def combined(*scaled: tuple[Fraction | int, Sum]) -> Sum:
    total: dict[Term, Fraction] = {ONE: Fraction(0)}
    for factor, terms in scaled:
        for term, own in terms.items():
            total[term] = total.get(term, Fraction(0)) + factor * own
    return {term: factor for term, factor in total.items() if factor or term is ONE}


def alone(term: Term) -> Sum:
    return combined((1, {term: Fraction(1)}))


def denominator(terms: Sum) -> int:
    return math.lcm(*(factor.denominator for factor in terms.values()))


@lru_cache(maxsize=64)
def machine_for(grammar: Grammar, term: Term) -> Machine:
    return term.make(grammar, *term.arguments)


def sum_of(grammar: Grammar, machines: Iterable[Machine]) -> Machine:
    listed = list(machines)
    return reduce(added, listed) if listed else counter(grammar)


def difference(grammar: Grammar, conditions: Machine, terms: Sum) -> Difference:
    """Its excess is what these terms, whose factors are whole, fall below 0. `ONE` is left out."""
    factors = {term: int(x) * (term.sense or 1) for term, x in terms.items() if term is not ONE}
    best = {term: -x for term, x in factors.items() if term.sense != COUNT and x < 0}
    price = math.gcd(*best.values()) or 1
    every = [machine_for(grammar, term).times(x) for term, x in factors.items() if term not in best]
    every.sort(key=lambda machine: sum(machine.sizes.values()))
    scaled = (machine_for(grammar, term).times(x // price) for term, x in best.items())
    sides = sum_of(grammar, [conditions, *every]), sum_of(grammar, scaled)
    return Difference(*sides, price, max(best.values(), default=1) // price)


def _order(grammar: Grammar) -> Machine:
    return counter(grammar, lambda step: step.order)


def _size(grammar: Grammar) -> Machine:
    return counter(grammar, lambda step: len(step.edges))


def _blocks(grammar: Grammar) -> Machine:
    return counter(grammar, lambda step: int(step.ends_block))


def _with_degree(grammar: Grammar, least: int, most: float) -> Machine:
    cap = max(2, least if most == math.inf else int(most) + 1)
    return invariants.by_degrees(grammar, cap, lambda degree, _: int(least <= degree <= most))


def _beside_leaves(grammar: Grammar, least: int) -> Machine:
    return invariants.by_degrees(grammar, 2, lambda _, leaves: int(leaves >= least))


def _value(grammar: Grammar, parameter: Parameter, k: int, takes_all: bool = False) -> Machine:
    return sensor_machine(grammar, parameter, k, note_progress, takes_all)


def is_finite(grammar: Grammar, term: Term) -> Machine:
    """The condition. Of all terms, only a parameter's value can fail it."""
    if term.make is not _value:
        return counter(grammar)
    parameter, k = term.arguments
    return _value(grammar, parameter, k, takes_all=True)


def _is_exactly(grammar: Grammar, term: Term, count: int) -> Machine:
    def split(total: int) -> tuple[int, int]:
        return 0, min(total, count + 1)

    return with_total(machine_for(grammar, term), split, lambda total: int(total == count))


def _floor(grammar: Grammar, terms: tuple[tuple[Term, int], ...], by: int, sense: int) -> Machine:
    """For a greatest value the costs are negated, and −⌊x/q⌋ is ⌊(q − 1 − x)/q⌋."""
    sign, factors = sense or 1, dict(terms)
    constant = factors.pop(ONE) * sign + (by - 1 if sense == GREATEST else 0)
    each = (machine_for(grammar, t).times(x * sign * (t.sense or 1)) for t, x in factors.items())
    return with_total(
        sum_of(grammar, each), lambda x: divmod(x, by), lambda x: (x + constant) // by
    )


def with_degree(least: int, most: float) -> Term:
    return Term(_with_degree, (least, most))


def value(parameter: Parameter, k: int) -> Term:
    return Term(_value, (parameter, k), LEAST)


def is_exactly(term: Term, count: int) -> Term:
    """1 if this count is so, and otherwise 0."""
    return Term(_is_exactly, (term, count))


def floor(terms: Sum) -> Sum | None:
    """None if its values pull in both directions, so that no one automaton has their sum."""
    if (by := denominator(terms)) == 1:
        return terms
    senses = {t.sense * (1 if x > 0 else -1) for t, x in terms.items() if t is not ONE} - {COUNT}
    whole, sense = tuple((term, int(x * by)) for term, x in terms.items()), sum(senses)
    return None if len(senses) > 1 else alone(Term(_floor, (whole, by, sense), sense))


def steepest(terms: Sum) -> Fraction:
    """No less than the most by which one vertex can change it. No invariant changes by over 3."""
    total = Fraction(0)
    for term, factor in terms.items():
        if term is not ONE and term.make is _floor:
            inner, by, _ = term.arguments
            total += abs(factor) * steepest(dict(inner)) / by
        elif term is not ONE:
            total += 3 * abs(factor)
    return total


def without_rounding(terms: Sum) -> tuple[Sum, int]:
    """For `terms` ≥ 0 with whole factors: the same condition, and below what it is an equality."""
    rounded = [term for term in terms if term is not ONE and term.make is _floor]
    if len(rounded) != 1 or abs(sign := terms[rounded[0]]) != 1:
        return terms, 1
    inner, by, _ = rounded[0].arguments
    rest = combined((1, terms), (-sign, alone(rounded[0])))
    shift = by - 1 if sign < 0 else 0
    plain, below = without_rounding(combined((by, rest), (sign, dict(inner)), (shift, alone(ONE))))
    return plain, by * below


ORDER, SIZE, LEAVES = Term(_order), Term(_size), with_degree(1, 1)
_EXTERIOR, _ONE_VERTEX = Term(invariants.exterior), is_exactly(ORDER, 1)

INVARIANTS: dict[str, Sum] = {
    "order": alone(ORDER),
    "size": alone(SIZE),
    "cyclomatic": combined((1, alone(SIZE)), (-1, alone(ORDER)), (1, alone(ONE))),
    "blocks": alone(Term(_blocks)),
    "leaves": alone(LEAVES),
    "supports": alone(Term(_beside_leaves, (1,))),
    "strong_supports": alone(Term(_beside_leaves, (2,))),
    "exterior": alone(_EXTERIOR),
    "diameter": alone(Term(invariants.minus_diameter, (), GREATEST)),
    "independence": combined((1, alone(ORDER)), (-1, alone(value(Parameter(VERTEX_COVER), 1)))),
    "matching": alone(Term(invariants.minus_matching, (), GREATEST)),
    "domination": alone(value(Parameter(DOMINATION), 1)),
    "total_domination": alone(value(Parameter(TOTAL_DOMINATION), 1)),
}

_HAS_EDGE = combined((1, alone(ONE)), (-1, alone(_ONE_VERTEX)))
_IS_PATH = alone(is_exactly(with_degree(3, math.inf), 0))
_F = combined((1, alone(LEAVES)), (-1, alone(_EXTERIOR)), (-1, _IS_PATH), (2, alone(_ONE_VERTEX)))
_DIM = combined((1, _F), (-1, alone(_ONE_VERTEX)))
CLASSICAL: dict[str, Sum] = {
    "f": _F,
    "dim": _DIM,
    "edim": combined((1, _DIM), (-1, alone(is_exactly(ORDER, 2)))),
    "mdim": alone(LEAVES),
    "sdim": combined((1, alone(LEAVES)), (-1, _HAS_EDGE)),
    "ldim": _HAS_EDGE,
}
"""The values of a tree at k = inf. docs/all-trees.md has their sources."""
