import math
import random
from fractions import Fraction
from itertools import product

import pytest

from tests.support import run
from truncdim_verify import InputError
from truncdim_verify.checks.claims.cases.listing import Cases
from truncdim_verify.checks.claims.finite.patterns import failure_pattern, simplest_rule
from truncdim_verify.checks.claims.language.arithmetic import Between, NotKnownError, bounds
from truncdim_verify.checks.claims.language.interpreter import Interpreter
from truncdim_verify.checks.claims.language.statement import Statement
from truncdim_verify.checks.claims.reporting import printing


def value(text, **variables):
    return Interpreter(variables).evaluate(Statement(text).check(variables))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/3 + 1/6", Fraction(1, 2)),
        ("0.1 + 0.2 == 0.3", True),
        ("ceil((10**30 + 1) / 10**30)", 2),
        ("-7 // 2 + -7 % 3 + floor(-1/2)", -3),
        ("2**-2", Fraction(1, 4)),
        ("1 < 2 <= 2 != 3", True),
        ("3 in range(1, 3) or 3 not in {3}", False),
        ("min(4, 2, 3) + max([1, 5]) + abs(-1) + binomial(5, 2) + binomial(2, 5)", 18),
        ("1 + (2 > 1)", 2),
        ("log(8, 4) + log(1/9, 3) + log(1, 7)", Fraction(-1, 2)),
        ("floor(log(3**40 - 1, 3)) + ceil(log(3**40 + 1, 3)) + ceil(log(3**40, 3))", 120),
        ("log(5, 3) == log(5, 3) < log(6, 3)", True),
        ("girth(path(3)) == inf > 10**100", True),
        ("order(star(leaves=3)) + order(spider(range(1, 4)))", 11),
        ("0 == 0 or 1 / 0 > 0", True),
        (r'order(graph6("F?\vg")) + order(johnson(40, 39))', 47),
    ],
)
def test_values_are_exact(text, expected):
    assert value(text) == expected and type(value(text)) is type(expected)


def random_expression(rng, depth):
    if depth == 0:
        return rng.choice(["a", "b", "a", "b", "2", "3", "-1"])
    x, y, z = (random_expression(rng, rng.randrange(depth)) for _ in range(3))
    operator = rng.choice(["+", "-", "*", "/", "//", "%", "<", "<=", "==", "!=", ">="])
    forms = f"abs({x})", f"floor({x})", f"min({x}, {y})", f"({x} if {y} else {z})", f"(not {x})"
    forms += (f"({x} < {y} {rng.choice(['and', 'or'])} {z} == {x})",) * 2
    return rng.choice([*forms, f"({x} in [{y}, {z}])", f"({x})**2", *[f"({x} {operator} {y})"] * 9])


@pytest.mark.slow
def test_what_bounds_give_encloses_what_any_values_within_them_give():
    rng, decided = random.Random(0), 0
    for text in (random_expression(rng, 4) for _ in range(600)):
        try:
            low, high = bounds(value(text, a=Between(-1, 2), b=Between(3, 5)))
        except (NotKnownError, InputError):
            continue
        decided += low == high
        for a, b in product(range(-1, 3), range(3, 6)):
            assert low <= value(text, a=a, b=b) <= high, text
    assert decided > 100


@pytest.mark.parametrize(
    ("arguments", "message", "pointed"),
    [
        (["dim(hypercub(3))"], "did you mean hypercube?", "hypercub"),
        (["dim(path(N)) > 0", "--for", "n=3"], "did you mean n?", "N"),
        (["3 ≡ 1"], "write n ≡ r (mod m)", "≡"),
        (["1 == 2 or 3"], "write x in [2, 3]", "3"),
        (["1 == 3 if 1 > 2 else 9"], "parentheses", "1 == 3 if 1 > 2 else 9"),
        (["1 > 2, 3 > 4"], "join conditions with `and`", "1 > 2"),
        (["(1), (3 > 4)"], "join conditions with `and`", "3 > 4"),
        (["(n < 2, n < 3)", "--for", "n=3.."], "join conditions with `and`", "n < 2"),
        (["1 == 2 if 1 > 2 else max(2, 3)"], "parentheses", "1 == 2 if 1 > 2 else max(2, 3)"),
        (["max(2, 3 > 4)"], "a condition and a number", "max(2, 3 > 4)"),
        (["abs(3 < 4)"], "a number in some cases", "abs(3 < 4)"),
        (["log(8, 1)"], "above 1", "log(8, 1)"),
        (["dim(G) > 0", "--for", "G=trees(30)"], "14,830,871,802 cases", None),
        (["dim(G) > 0", "--for", "G=trees(20)", "--for", "k=1..2000"], "limit", None),
        (["dim(grid(3))"], "write grid(m, n)", "grid(3)"),
        (["dim(trees(5))"], "expected a graph, not a list", "dim(trees(5))"),
        (["dim(hypercube(60))"], "limit of 250,000 vertices", "hypercube(60)"),
        (["dim(complete(10**5))"], "edges", "complete(10**5)"),
        (["size(kneser(10**5, 5 * 10**4))"], "limit", "kneser(10**5, 5 * 10**4)"),
        (["9**9**9 > 0"], "4,096 bits", "9**9**9"),
        (["binomial(10**99, 10**98)"], "4,096 bits", "binomial(10**99, 10**98)"),
        (["1e999999999"], "too large", "1e999999999"),
        (["1 in range(10**30)"], "limit", "range(10**30)"),
        (["dim(cycle(n))", "--for", "n=2..4"], "at least 3 (at n = 2)", "cycle(n)"),
        (["dim(paley(21))"], "prime power", "paley(21)"),
        (["dim(path(3), 0)"], "k must be", "dim(path(3), 0)"),
        (["dim(3)"], "expected a graph", "dim(3)"),
        (["path(3)"], "neither true or false nor a number", "path(3)"),
        (["'a' * 9"], "expected a number", "'a' * 9"),
        (["open('x', 'w')"], "no function open", "open"),
        (["().__class__"], "not part of the language", "().__class__"),
        (["{x: 1 for x in [1]}"], "not part of the language", "{x: 1 for x in [1]}"),
        (["(lambda: 1)()"], "not part of the language", "(lambda: 1)()"),
        (["1+" * 5000 + "1"], "nested", None),
        (["(" * 5000 + "1" + ")" * 5000], "nested", None),
        (["not " * 20000 + "1"], "nested", None),
        (["n > 0", "--for", "n=5..4"], "no case", None),
        (["n > 0", "--for", "n=1..4", "--where", "n > 9"], "--where leaves no case", None),
        (["n > 0", "--for", "n"], "NAME=VALUES", None),
        (["n > 0", "--for", "n=1..inf"], "whole numbers", "inf"),
        (["dim(G) > 0", "--for", "G=tree(2..5)"], "no class tree", None),
    ],
    ids=lambda given: str(given)[:30],
)
def test_a_mistake_is_pointed_at(arguments, message, pointed):
    result = run("claim", *arguments)
    assert result.exit_code == 2 and message in result.stderr
    if pointed:
        line, carets = result.stderr.splitlines()[-2:]
        assert line[carets.index("^") : len(carets)] == pointed


def test_ranges_may_use_earlier_names():
    assert list(Cases(["t=2,4", "p=3..t+1"])) == [(2, 3), (4, 3), (4, 4), (4, 5)]
    cases = Cases(["G=path(3),complete(3)", "k=1..diameter(G),inf"])
    assert [k for _, k in cases] == [1, 2, "inf", 1, "inf"]


@pytest.mark.parametrize(
    "formula",
    [
        "3",
        "n - 1",
        "ceil(2*n/5)",
        "(4 if n % 4 == 2 else 3)",
        "n // 3 + (n % 6 == 1)",
        "50 - n // 2",
    ],
)
@pytest.mark.parametrize("step", [1, 2])
def test_a_fit_predicts_later_values(formula, step):
    rule = simplest_rule([(n, value(formula, n=n) + 7 * (n < 5)) for n in range(2, 60, step)])
    assert rule.first in (5, 6)
    assert all(
        value(printing.formula("n", rule), n=n) == value(formula, n=n) for n in range(6, 200, step)
    )


@pytest.mark.parametrize(
    "values",
    [
        [3, 3, 3],
        [1, 2, 3, 4],
        [3, 3, 3, 4, 3, 3, 3],
        [n * n for n in range(40)],
        [math.isqrt(n) for n in range(60)],
    ],
)
def test_no_fit_is_offered_without_values_to_test_it(values):
    assert simplest_rule(list(enumerate(values))) is None


@pytest.mark.parametrize(
    ("fails", "pattern"),
    [
        (lambda n: n % 8 == 6, "n ≡ 6 mod 8"),
        (lambda n: n >= 9, "n ≥ 9"),
        (lambda n: n in (3, 6), "n = 3, 6"),
        (lambda n: n % 3 > 0 and n > 7, "n ≡ 1, 2 mod 3 with n ≥ 8"),
    ],
)
def test_patterns(fails, pattern):
    assert failure_pattern("n", [(n, fails(n)) for n in range(1, 50)]) == pattern
