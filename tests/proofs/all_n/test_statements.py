"""A certificate for all n holds the user's statement, and its checker decides that too."""

import json
import random

import pytest

from tests.checks.claims.test_language import value
from tests.proofs.all_n.test_pieces import FORMS
from truncdim_verify import check_certificate, claim
from truncdim_verify.parameters import ByDistances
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
        {"statement": "f(cycle(n), 1) >= 1 # and f(cycle(n), 1) == 7"},
        {"statement": "(f(cycle(n), 1)\n>= 1)"},
        {"statement": "ceil(n) == ceil(2*n/5)", "values": {"ceil(n)": [1, "n"]}},
        {"statement": "x(n) == ceil(2*(99-n)/5)", "values": {"x(n)": [1, "99 - n"]}},
        {"names": {"proved: all": 1}},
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


def test_a_call_that_the_statement_lacks_is_not_printed(lines, tmp_path):
    record = json.loads(lines[2])
    record["values"]["forged"] = [9, "n"]
    (path := tmp_path / "x.cert").write_text(
        "".join([*lines[:2], json.dumps(record), "\n", lines[3]])
    )
    assert "forged" not in check_certificate(path).theorems[1]


def test_a_table_that_stops_short_of_k_proves_no_lack_of_sets(tmp_path):
    cell = {"shape": "ring", "width": 1, "edges": [[0, 0, 1]], "twist": [0], "short": [0]}
    table = {"items": "vertices", "adjacent": False, "tells": None, "reaches": "110"}
    theorem = cell | {"k": 2, "dominating": False, "parameter": "own", "times": 1, "table": table}
    theorem |= {"first": 5, "values": [None], "period": 1, "increase": 0}
    theorem |= {"small": {}, "constructions": []}
    records = {"format": "truncdim-theorem", "version": 2}, theorem, ["end"]
    (path := tmp_path / "x.cert").write_text("".join(json.dumps(x) + "\n" for x in records))
    assert not check_certificate(path)


def test_a_row_that_only_a_row_cut_off_by_the_end_implies():
    told = ["1100", "1011", "0101", "0110"]
    own = ByDistances(
        lambda a, b, k: told[a][b] == "1", reaches=lambda d, k: d in (1, 2), items="edges", k=2
    )
    assert claim("p(path(n))", "n=1..", define={"p": own}).verdict == "proved"


@pytest.mark.slow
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
