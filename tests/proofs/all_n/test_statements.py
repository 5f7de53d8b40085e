"""A certificate for all n holds the user's statement, and its checker decides that too."""

import json
import random

import pytest

from tests.checks.claims.test_language import value
from tests.proofs.all_n.test_pieces import FORMS
from truncdim_verify import check_certificate, claim
from truncdim_verify.proofs.checkers.all_n.statement_checker import UnreadError, check_statement
from truncdim_verify.proofs.checkers.rule_reader import RejectedError

STATEMENT = "f(cycle(n), 1) == ceil(2*n/5)"


@pytest.fixture(scope="module")
def lines(tmp_path_factory):
    report = claim(STATEMENT, "n=4..", out=tmp_path_factory.mktemp("cycles"))
    assert STATEMENT in check_certificate(report.saved[0]).theorems[1]
    with open(report.saved[0]) as file:
        return list(file)


@pytest.mark.parametrize(
    "change",
    [
        {"statement": "f(cycle(n), 1) == ceil(2*n/5) + (n == 5000)"},
        {"statement": "f(cycle(n), 1) <= 2000"},
        {"statement": "f(cycle(n), 1) >= n/2 - 500"},
        {"statement": "f(cycle(n), 1) * n < 5000"},
        {"statement": "f(cycle(n), 1) != 7 or n % 97"},
        {"statement": "f(cycle(n), 1)"},
        {"statement": "n < 10**9"},
        {"statement": "n < 1000000000"},
        {"statement": "n != 50", "where": ["n - 4"]},
        {"start": 3},
        {"step": 0},
        {"names": {"n": 4}},
        {"values": {"f(cycle(n), 1)": [0, "n"]}},
        {"values": {"f(cycle(n), 1)": [1, "n + 1"]}},
    ],
    ids=str,
)
def test_an_edited_statement_is_rejected(lines, tmp_path, change):
    edited = json.dumps(json.loads(lines[2]) | change)
    (path := tmp_path / "theorem.cert").write_text("".join([*lines[:2], edited, "\n", lines[3]]))
    assert not check_certificate(path)


def test_the_checker_decides_as_working_out_each_n_does():
    def expression(depth):
        if depth == 0:
            return rng.choice(["n", "n", str(rng.randint(0, 30))])
        parts = (expression(rng.randrange(depth)) for _ in range(4))
        return rng.choice([x for x in FORMS if "abs" not in x]).format(*parts, c=rng.randint(2, 4))

    rng, verdicts = random.Random(0), []
    for _ in range(150):
        text = f"{expression(3)} <= {expression(2)} + 9"
        record = {"statement": text, "name": "n", "start": 1, "step": 1, "where": []}
        try:
            verdicts.append(bool(check_statement(record | {"names": {}, "values": {}}, [])))
            assert all(value(text, n=n) for n in [*range(1, 60), *range(10**6, 10**6 + 24)]), text
        except UnreadError:
            continue
        except RejectedError as error:
            verdicts.append(False)
            assert not value(text, n=int(str(error).rpartition(" ")[2])), text
    assert min(map(verdicts.count, (True, False))) > 20
