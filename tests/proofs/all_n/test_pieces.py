"""A statement on an endless range is decided as Python decides it at each n."""

import math
import random
from fractions import Fraction

import pytest

from truncdim_verify.checks.claims.all_n.pieces import Piece, on_pieces
from truncdim_verify.checks.claims.language.interpreter import Interpreter
from truncdim_verify.checks.claims.language.statement import Statement
from truncdim_verify.checks.claims.reporting.printing import formula
from truncdim_verify.solvers.strips.periodic import Periodic

END = 400
FORMS = (
    *("({} + {})", "({} - {})", "({} * {c})", "({} / {c})", "({} // {c})", "({} % {c})"),
    *("({} // -{c})", "({} % -{c})", "floor({})", "ceil({} / {c})", "abs({})", "min({}, {})"),
    *("max({}, {})", "({} if {} < {} else {})", "(1 * ({} == {}))", "(1 * ({} in [0, {c}]))"),
)


def by_python(text, n):
    words = {"floor": lambda x: Fraction(math.floor(x)), "ceil": lambda x: Fraction(math.ceil(x))}
    return eval(text.replace(" / ", " * one / "), words | {"n": n, "one": Fraction(1)})


def expression(rng, depth):
    if not depth:
        return rng.choice(["n", "n", str(rng.randint(0, 90))])
    form = rng.choice(FORMS)
    parts = (expression(rng, rng.randrange(depth)) for _ in range(form.count("{}")))
    return form.format(*parts, c=rng.randint(1, 9))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_pieces_partition_the_range_and_have_pythons_truth(seed):
    rng = random.Random(seed)
    for _ in range(50):
        text = f"{expression(rng, 4)} {rng.choice(['<', '<=', '==', '!='])} {expression(rng, 3)}"
        statement, start, step = Statement(text).check(["n"]), rng.randint(-9, 9), rng.randint(1, 3)
        pieces = on_pieces(
            Piece(start, (step,), (math.inf,)),
            lambda piece, statement=statement: Interpreter({"n": piece.number}).evaluate(statement),
        )
        found = sorted((n, truth) for piece, truth in pieces for n in piece.members(END))
        assert found == [(n, by_python(text, n)) for n in range(start, END, step)], text


def test_a_formula_gives_its_values_back():
    rng = random.Random(0)
    for _ in range(300):
        period, first = rng.randint(1, 12), rng.randint(1, 5)
        increase = rng.randint(0, 2 * period)
        listed = range(first, first + period + rng.randint(0, 4))
        values = [n * increase // period + rng.choice([0, 1, 1, 1, 1, 2]) for n in listed]
        sequence = Periodic(first, values, period, increase)
        text = formula("n", sequence)
        assert all(by_python(text, n) == sequence(n) for n in range(first, 60)), text
