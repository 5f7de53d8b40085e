"""True bounds are accepted, and what is a little stronger is not."""

import re
import subprocess
import sys
from itertools import product

import networkx as nx
import pytest

from truncdim_verify.proofs.checkers.rule_reader import RejectedError
from truncdim_verify.proofs.files import checker_source

from . import by_definition as plain
from .by_definition import certificate, check, theorem

SHORT = {"n": "order(G)", "l": "leaves(G)", "s": "supports(G)", "d": "diameter(G)"}
CUBIC, QUARTIC, HAS_CODE = "max_degree(G) <= 3", "max_degree(G) <= 4", "gamma_old(G) < inf"
# The exceptions to 2n/3 in arXiv:2403.13172.
THIRTEEN = [
    "Cs",
    "Ch",
    "FsOGG",
    "Fs@GG",
    "IsOGG@@?G",
    "Is@GG@@?G",
    "Is@GG?`?G",
    "Ls@GG@@?G?C@?@",
    "Ls@GG?`?G?A@?@",
    "Os@GG@@?G?C@?@??C?G?@",
    "Os@GG@@?G?C@?@??A?G?@",
    "Rs@GG@@?G?C@?@??C?G?@???O?G??G",
    "Us@GG@@?G?C@?@??C?G?@???O?G??G???O?@???G",
]


def spelled(statement):
    return re.sub(r"\b[nlsd]\b", lambda letter: SHORT[letter[0]], statement)


def slow(*row):
    return pytest.param(*row, marks=pytest.mark.slow)


@pytest.mark.parametrize(
    ("statement", "scope"),
    [
        ("gamma_ld(G) >= (n + 1) / 3", ("trees", 3)),
        ("gamma_ld(G) >= (n + 1 + 2 * (l - s)) / 3", ("trees", 3)),
        ("gamma_ld(G) <= (n + l - s) / 2", ("trees", 3)),
        ("gamma_id(G) >= 3 * (n + 1) / 7", ("trees", 3)),
        ("gamma_id(G) >= (2 * n - s + 3) / 4", ("trees", 3)),
        ("gamma_id(G) <= (3 * n + 2 * l - 1) / 5", ("trees", 3)),
        ("gamma_id(G) <= (n + l) / 2", ("trees", 3)),
        ("gamma_id(G) <= 2 * n / 3", ("trees", 3, [CUBIC], THIRTEEN)),
        ("gamma_id(G) + domination(G) <= n", ("trees", 3, [], ["Ch"])),
        ("gamma_ltd(G) >= 2 * (n + l - s + 1) / 5", ("trees", 3)),
        ("gamma_ltd(G) >= (d + 1) / 2", ("trees", 3)),
        ("gamma_ltd(G) <= n - (d - 1) / 2", ("trees", 3)),
        ("gamma_ltd(G) <= 2 * n / 3", ("trees", 2, ["is_twin_free(G)"])),
        ("gamma_old(G) >= n / 2 + 1", ("trees", 5)),
        ("gamma_old(G) <= n - 1", ("trees", 5, [HAS_CODE])),
        ("gamma_ld(G, times=2) >= (2 * n + 2) / 3", ("trees", 3)),
        ("f(G, 2) >= (n + 2) / 5", ("trees", 3)),
        ("f(G, 3) >= (n + 4) / 8", ("trees", 3)),
        ("f(G, 2) <= (3 * n + 4) / 8", ("trees", 3, [CUBIC])),
        ("gamma_id(G) <= (5 * n + 2) / 7", ("trees", 6, [QUARTIC])),
        ("gamma_old(G) <= (6 * n + 2) / 7", ("trees", 5, [QUARTIC, HAS_CODE])),
        ("gamma_ld(G) >= (n + 1) / 3", ("block_graphs", 2)),
        ("gamma_id(G) >= n / 3 + 1", ("block_graphs", 2)),
        ("f(G, 2) <= dim(G, 2) + 1", ()),
        ("dim(G) <= dim(G, 2)", ()),
        ("domination(G) <= matching(G)", ("cacti", 2)),
        ("independence(G) + matching(G) >= n - 1", ("unicyclic",)),
        ("domination(G) <= n // 3", ("maximal_outerplanar", 3)),
        ("gamma_ld(G) >= ceil((n + 1) / 3)", ()),
        ("2 * (gamma_ld(G) // 2) + 2 >= 2 * ceil(n / 6)", ()),
        slow("f(G, 4) >= (n + 7) / 12", ("trees", 3)),
        slow("gamma_ld(G) >= (2 * n + 3) / 7", ("outerplanar", 1)),
        slow("gamma_ld(G) <= n / 2", ("outerplanar", 2, ["is_twin_free(G)"])),
    ],
)
def test_a_sharp_bound(statement, scope):
    check(spelled(statement), *scope)
    with pytest.raises(RejectedError, match="fails"):
        check(spelled(statement).replace("<=", "<").replace(">=", ">"), *scope)


@pytest.mark.parametrize("at", [0, 6, 12])
def test_an_exception_is_needed(at):
    with pytest.raises(RejectedError, match="fails"):
        others = THIRTEEN[:at] + THIRTEEN[at + 1 :]
        check(spelled("gamma_id(G) <= 2 * n / 3"), "trees", 3, [CUBIC], others)


@pytest.mark.slow
def test_a_bound_that_first_fails_on_50_vertices():
    statement = spelled("f(G, 2) <= n / 3 + 2")
    check(statement, where=[CUBIC, "order(G) < 50"])
    with pytest.raises(RejectedError, match="fails"):
        check(statement, where=[CUBIC, "order(G) <= 50"])


NUMBERS = {
    "gamma_ld(G)": lambda G: plain.named(G, "gamma_ld", 1),
    "f(G, 2)": lambda G: plain.named(G, "f", 2),
    "diameter(G)": nx.diameter,
    "order(G)": len,
}


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "2 * gamma_ld(G) - 3 * f(G, 2)",
        "order(G) - gamma_ld(G) - f(G, 2)",
        "diameter(G) - f(G, 2)",
        "f(G, 2) - order(G) // 3",
        "(order(G) - gamma_ld(G)) // 2 - f(G, 2)",
        "(gamma_ld(G) - f(G, 2)) // 2 - order(G) // 4",
        "2 * (gamma_ld(G) // 2) - 3 * ((f(G, 2) + 1) // 2)",
    ],
)
def test_the_verdict_on_few_vertices_is_that_of_brute_force(text):
    code = text
    for at, term in enumerate(NUMBERS):
        code = code.replace(term, f"x[{at}]")
    graphs = [graph for graph, _ in plain.members("trees", 7)]
    values = [eval(code, {"x": [number(G) for number in NUMBERS.values()]}) for G in graphs]
    check(f"{min(values)} <= {text} <= {max(values)}", where=["order(G) <= 7"], cut=6)
    for false in f"{min(values)} < {text}", f"{text} < {max(values)}":
        with pytest.raises(RejectedError):
            check(false, where=["order(G) <= 7"], cut=6)


def domination_rules(accepts):
    """The states: a sensor, dominated, and not yet."""
    attach = [
        [parent, child, 1 if (parent, child) == (2, 0) else parent, 0]
        for parent, child in product(range(3), repeat=2)
        if child != 2 or parent == 0
    ]
    return {"rules(G)": {"start": [[0, 1], [2, 0]], "attach": attach, "accepts": accepts}}


def test_a_recurrence():
    sentence = check("rules(G) == domination(G)", tables=domination_rules([0, 1]))
    assert "for every root and every order of children" in sentence
    for accepts in [0], [0, 1, 2], []:
        with pytest.raises(RejectedError, match="fails"):
            check("rules(G) == domination(G)", tables=domination_rules(accepts))


def test_a_recurrence_that_depends_on_the_order_of_children():
    """It costs 1 if the root has a leaf after a larger subtree."""
    after = {(0, 0): 1, (1, 0): 1, (2, 0): 3, (3, 0): 3}
    attach = [[*x, after.get(x, 2), int(x == (2, 0))] for x in product(range(4), repeat=2)]
    tables = {"rules(G)": {"start": [[0, 0]], "attach": attach, "accepts": [0, 1, 2, 3]}}
    check("rules(G) == 0", where=["order(G) <= 3"], tables=tables)
    with pytest.raises(RejectedError, match="fails"):
        check("rules(G) == 0", where=["order(G) <= 4"], tables=tables)


def test_constants_are_exact():
    check("0.1 + 0.2 == 0.3 and 2 ** -2 * 4 == 7 % 3 == -(-7 // k) - 2", names={"k": 3})
    check("ceil(0.5) == floor(3 / 2) == +1 and 0.33333333333333333333 < 1 / 3")


def test_the_sentence():
    table = {"items": "vertices", "adjacent": False, "tells": None, "reaches": "110"}
    tables = {"own(G, k)": {"k": 1, "table": table}}
    statement = "own(G, k) <= order(G) / 2"
    assert check(statement, "cacti", 2, [CUBIC], ["Ch"], names={"k": 1}, tables=tables) == (
        "Whatever its name, in own(G, k) k is 1, and a set is valid if each vertex has a sensor at "
        "a distance in {0, 1}. For every connected graph G of the class cacti with 2 or more "
        "vertices, for which max_degree(G) <= 3, other than Ch in graph6, with k = 1: "
        "own(G, k) <= order(G) / 2."
    )


def test_the_checker_runs_alone(tmp_path):
    (tmp_path / "checker.py").write_text(checker_source("truncdim-bound"), encoding="utf-8")
    (tmp_path / "cert").write_bytes(certificate(theorem(spelled("f(G, 1) >= (n + 1) / 3"))))
    command = [sys.executable, "-I", "-S", "checker.py", "cert"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("proved: For every connected graph G")
