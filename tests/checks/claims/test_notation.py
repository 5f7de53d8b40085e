"""Formulas as papers print them, and as we print ours."""

import math
import random

import pytest

from tests.checks.claims.test_language import value
from tests.support import run
from truncdim_verify import InputError, claim
from truncdim_verify.checks.claims.language.statement import Statement
from truncdim_verify.checks.claims.reporting.printing import formula
from truncdim_verify.solvers.strips.periodic import UNDEFINED, Periodic


def read(text):
    return Statement.read(text, "it", ["n", "k"]).text


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("2n + 3kn", lambda n, k: 2 * n + 3 * k * n),
        ("n(n-1)/2", lambda n, k: n * (n - 1) // 2),
        ("(n+1)(n−1)", lambda n, k: n * n - 1),
        ("n^2 - 3k", lambda n, k: n * n - 3 * k),
        ("2n²k", lambda n, k: 2 * n * n * k),
        ("2^{n-1}k", lambda n, k: 2 ** (n - 1) * k),
        ("n = 2k", lambda n, k: n == 2 * k),
        ("k ≤ n ≠ 7", lambda n, k: k <= n != 7),
        ("2n mod 3 = 1", lambda n, k: 2 * n % 3 == 1),
        ("n + 1 ≡ 5 (mod k + 1)", lambda n, k: (n - 4) % (k + 1) == 0),
        (r"n \equiv 1 \pmod{3}", lambda n, k: n % 3 == 1),
        ("⌈2n/5⌉ + 2⌊n/3⌋", lambda n, k: math.ceil(2 * n / 5) + 2 * (n // 3)),
        (
            r"$\left\lceil \frac{n + 1}{2k} \right\rceil \leq \lfloor\frac n3\rfloor$",
            lambda n, k: math.ceil((n + 1) / (2 * k)) <= n // 3,
        ),
        ("order(star(leaves=2n)) = 2n + 1", lambda n, k: True),
        ("implies(n = 2, k = 3)", lambda n, k: n != 2 or k == 3),
        ("sum(2i for i in range(n))", lambda n, k: n * (n - 1)),
    ],
)
def test_what_papers_write(text, meant):
    for n, k in ((n, k) for n in range(1, 13) for k in (1, 2, 3)):
        assert value(read(text), n=n, k=k) == meant(n, k)


@pytest.mark.parametrize(
    ("text", "one", "other"),
    [
        ("1/2n", "1/2*n", "1/(2*n)"),
        ("1/2n^2", "1/2*n**2", "1/(2*n**2)"),
        ("n/2(n-1)", "n/2*(n-1)", "n/(2*(n-1))"),
        ("2^2n", "2**2*n", "2**(2*n)"),
        ("n+1 mod 3", "n+1 % 3", "(n+1) % 3"),
        ("n mod 3k", "n % 3*k", "n % (3*k)"),
        ("n = 1 mod 3", "n == 1 % 3", "n % 3 == 1 % 3"),
    ],
)
def test_what_is_ambiguous_gets_both_readings(text, one, other):
    with pytest.raises(InputError) as error:
        read(text)
    assert str(error.value) == f"it is ambiguous; write {one} or else {other}"


def test_a_note_shows_how_it_was_read():
    result = run("claim", "f(cycle(n), 1) = ⌈2n/5⌉", "--for", "n=4..9", "--where", "n ≠ 5")
    assert result.exit_code == 0
    assert "the statement is read as f(cycle(n), 1) == ceil(2*n/5)" in result.stderr
    assert "--where is read as n != 5" in result.stderr


def test_a_name_that_is_also_a_sign_keeps_its_meaning():
    assert claim("mod + size(path(size)) == mod + size - 1", ["mod=1..2", "size=2..3"])


@pytest.mark.slow
def test_a_printed_formula_gives_its_values():
    rng = random.Random(0)
    for _ in range(300):
        period, increase = rng.randint(1, 12), rng.randint(-3, 9)
        values = [n * increase // period + rng.choice([0, 0, 0, 1, -2]) for n in range(period + 3)]
        values[rng.randrange(len(values))] = rng.choice([0, math.inf, UNDEFINED][: period + 1])
        sequence = Periodic(2, values, period, increase)
        text = formula("n", sequence)
        for n in range(2, 4 * period + 6):
            assert sequence(n) in (UNDEFINED, value(text, n=n)), (sequence, text)


def test_a_fit_is_printed_as_a_theorem_is():
    assert claim("f(cycle(n), 1)", "n=4..14").fit == "f(cycle(n), 1) == ceil(2*n/5)"


def test_the_shortest_form_is_printed():
    """dim_4 of long cycles, by Geneson and Yi."""
    values = [(2 * n + (15 if n % 14 in (7, 8) else 11)) // 14 for n in range(16, 30)]
    text = formula("n", Periodic(16, values, 14, 2))
    assert text.count(",") == 1 and " if n % 14 in [" in text
