"""Satisfiability of a formula in conjunctive normal form. Sweeps make 3-literal clauses."""

from __future__ import annotations

import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import combinations, count, product

from ....definition import counted, shortened
from ....errors import InputError
from ....io.formats.cnf import Clauses, load_cnf
from .source import Source, Witness, meet_by_ilp

# A clause of three literals rules out an eighth of the assignments.
FEWEST_UNSATISFIABLE = 8
RANDOM_VARIABLES, RANDOM_CLAUSES = 4, 10
MAX_VARIABLES = 100


@dataclass(frozen=True)
class Formula:
    """A literal is a variable from 1 to `variables`, or its negative."""

    variables: int
    clauses: Clauses
    satisfiable: bool | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "clauses", tuple(map(tuple, self.clauses)))
        literals = (literal for clause in self.clauses for literal in clause or [0])
        if not self.clauses or not all(0 < abs(x) <= self.variables for x in literals):
            raise InputError("a formula needs clauses, each of literals within its variables")

    def smaller(self) -> Iterator[Formula]:
        """Without a clause, or without a variable that no clause has."""
        clauses = self.clauses
        for at in range(len(clauses) if len(clauses) > 1 else 0):
            yield Formula(self.variables, clauses[:at] + clauses[at + 1 :])
        used = {abs(literal) for clause in clauses for literal in clause}
        for gone in sorted(set(range(1, self.variables + 1)) - used):
            shifted = (tuple(x - (x > gone) + (x < -gone) for x in clause) for clause in clauses)
            yield Formula(self.variables - 1, tuple(shifted))

    def to_text(self) -> str:
        lines = (" ".join(map(str, clause)) + " 0\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\n{''.join(lines)}"


def _require_three(variables: int) -> None:
    if not 3 <= variables <= MAX_VARIABLES:
        raise InputError(f"a sweep takes 3 to {MAX_VARIABLES} variables, not {variables}")


def _every(variables: int, most: int | None) -> Iterator[Formula]:
    _require_three(variables)
    triples = combinations(range(1, variables + 1), 3)
    clauses = [clause for triple in triples for clause in product(*((v, -v) for v in triple))]
    sizes = range(1, min(most or FEWEST_UNSATISFIABLE, len(clauses)) + 1)
    return (Formula(variables, chosen) for size in sizes for chosen in combinations(clauses, size))


def _sample(variables: int | None, most: int | None, rng: random.Random) -> Iterator[Formula]:
    """Small random formulas are nearly all satisfiable, so every other one is built not to be.

    Its clauses are the leaves of a random decision tree. Some others are one sign away from that.
    """
    order, most = variables or RANDOM_VARIABLES, most or RANDOM_CLAUSES
    _require_three(order)

    def leaves(path: tuple[int, ...]) -> list[tuple[int, ...]]:
        if len(path) == 3:
            return [path]
        v = rng.choice([v for v in range(1, order + 1) if v not in path and -v not in path])
        return leaves((*path, v)) + leaves((*path, -v))

    def draw(turn: int) -> Formula:
        clauses = leaves(()) if turn % 4 != 2 and most >= FEWEST_UNSATISFIABLE else []
        if clauses and turn % 4 == 0:
            clauses[0] = (-clauses[0][0], *clauses[0][1:])
        extra = rng.randint(not clauses, most - len(clauses))
        clauses += (rng.choice(leaves(())) for _ in range(extra))
        distinct = sorted({tuple(sorted(clause, key=abs)) for clause in clauses})
        return Formula(order, tuple(rng.sample(distinct, len(distinct))))

    return map(draw, count())


def _by_ilp(formula: Formula, ilp_solver: str | None) -> Witness | None:
    """Take a literal of each variable and of each clause. One a variable is an assignment."""
    n = formula.variables
    rows = [*((v, -v) for v in range(1, n + 1)), *formula.clauses]
    chosen = meet_by_ilp(({n + literal for literal in row} for row in rows), ilp_solver)
    if chosen is None:
        return None
    return tuple(sorted((column - n for column in chosen), key=abs)) if len(chosen) == n else ()


def _by_sat(formula: Formula, _: str | None) -> Witness:
    from pysat.solvers import Glucose4

    with Glucose4(bootstrap_with=formula.clauses) as solver:
        return tuple(solver.get_model()) if solver.solve() else ()


def _value_of(formula: Formula, literals: Witness) -> bool | None:
    """No literal at all says that there is no assignment."""
    true = set(literals)
    if not true:
        return False
    is_assignment = not any(-literal in true for literal in true)
    return (is_assignment and not any(map(true.isdisjoint, formula.clauses))) or None


def _describe(formula: Formula, literals: Witness | None) -> list[str]:
    lines = [
        f"{counted(formula.variables, 'variable')}, {counted(len(formula.clauses), 'clause')}",
        "clauses: " + shortened(f"({' '.join(map(str, clause))})" for clause in formula.clauses),
    ]
    return [*lines, f"true literals: {shortened(literals)}"] if literals else lines


SATISFIABILITY = Source(
    name="sat",
    kind=Formula,
    answer="satisfiable",
    parts="clause",
    suffix=".cnf",
    read=lambda path, _: [Formula(*load_cnf(path))],
    every=_every,
    sample=_sample,
    methods={"ilp": _by_ilp, "sat": _by_sat},
    value_of=_value_of,
    keys=lambda f, true: {
        "variables": f.variables,
        "clauses": f.clauses,
        "assignment": true or None,
    },
    describe=_describe,
)
