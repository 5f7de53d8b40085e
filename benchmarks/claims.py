"""Whole commands: sweeps of a class, proofs for all n, and the other parameters."""

from collections.abc import Iterator
from functools import partial

from truncdim_verify.graphs.classes import find_geng

from .measure import TRUNCDIM, Comparison, Sample, command, script
from .rows import Cell, Row, cell, once

SAT_SECONDS, PROOF_MEGABYTES = 20, 4000
TWIN_FREE = "f(G, 1) <= order(G) / 2", "--where", "is_twin_free(G)"


def _claim(*arguments: object) -> Sample:
    return command(*TRUNCDIM, "claim", *arguments, "--json", codes=(0, 1, 3))


def _sweep(bound: int, failed: int, *arguments: str) -> Cell:
    smaller = _claim(*arguments, "--for", "G=connected(9)")
    listing = partial(command, find_geng(), "-c", 10, "/dev/null")
    before, run, after = listing(), _claim(*arguments, "--for", "G=connected(10)"), listing()
    if run.value[0]["failed"] != failed:
        raise RuntimeError(f"{arguments[0]} should fail {failed} times")
    text, is_met = cell(Comparison([(run, before), (run, after)]), bound)
    memory = f"{run.megabytes:.0f} MB, and {smaller.megabytes:.0f} MB for 9"
    return f"{text}; {memory}", is_met


def sweeps() -> Iterator[Row]:
    # By OEIS A348600, 276, 19 and 1 of these graphs have the dimensions 7, 8 and 9.
    yield "`dim(G) <= 6`, connected(10) / `geng`", "≤ 10", once(_sweep, 10, 296, "dim(G) <= 6")
    yield "twin-free conjecture, connected(10) / `geng`", "≤ 15", once(_sweep, 15, 0, *TWIN_FREE)


def _cylinder(width: int, seconds: int) -> Sample:
    value = f"f(cartesian(path({width}), cycle(n)), 1)"
    return _claim(value, "--for", "n=3..", "--time-limit", seconds)


def _against_sat() -> Cell:
    options = "-k", 1, "--dominating", "--engine", "sat", "--time-limit", SAT_SECONDS, "--json"
    by_sat = command(*TRUNCDIM, "solve", "cartesian(path(5), cycle(60))", *options, codes=(0, 3))
    proof = _cylinder(5, 60)
    text, is_met = cell(Comparison([(proof, by_sat)]), 1)
    verdict = proof.value[0]["verdict"]
    return (
        f"{text}; {verdict}, and `sat` is {by_sat.value[0]['status']}",
        is_met and verdict == "proved",
    )


def _wide(width: int) -> Cell:
    run = _cylinder(width, 900)
    verdict = run.value[0]["reason"] or run.value[0]["verdict"]
    is_met = verdict == "proved" and run.megabytes < PROOF_MEGABYTES
    return f"{verdict}; {run.seconds:.0f} s, {run.megabytes:,.0f} MB", is_met


def proofs() -> Iterator[Row]:
    yield "`f_1` of P5 □ Cn for all n / `sat` for n = 60", "≤ 1", once(_against_sat)
    for width in 6, 7:
        yield f"`f_1` of P{width} □ Cn for all n", "under 4 GB", once(_wide, width)


def _against_dim(graph: str, ours: str, usual: str, bound: int) -> Cell:
    setup = f"import networkx as nx; from truncdim_verify import *\n[graph] = {graph}\n"
    setup += "solve(nx.cycle_graph(5), 1)"
    sides = (
        partial(script, setup, f"assert solve(graph, {x}).status == 'optimal'")
        for x in (ours, usual)
    )
    return cell(Comparison.of(*sides), bound)


def parameters() -> Iterator[Row]:
    for symbol, name, graph in (
        ("edim", "edge", "hypercube(8)"),
        ("mdim", "mixed", "petersen(40, 2)"),
    ):
        measure = once(_against_dim, f"generate({graph!r})", f"parameter={name!r}", "None", 20)
        yield f"`{symbol}` / `dim`, {graph}", "≤ 20", measure
    sides = "parameter='identifying', engine='sat'", "1, dominating=True, engine='sat'"
    measure = once(_against_dim, "[nx.random_labeled_tree(10**5, seed=1)]", *sides, 5)
    yield "`gamma_id` / `f_1` by `sat`, random tree of 100,000", "≤ 5", measure


COPY = "ByDistances(lambda a, b, k: (a <= k) != (b <= k), lambda d, k: d <= k, k=1)"


def _copy_against_built_in(setup: str, timed: str) -> Cell:
    imports = "import networkx as nx; from truncdim_verify import *\n"
    imports += "from truncdim_verify.parameters import *\n"
    sides = ("mine", "mine"), ("'identifying'", "gamma_id")
    scripts = (partial(script, f"{imports}mine = {COPY}\n{setup}", timed.format(*x)) for x in sides)
    return cell(Comparison.of(*scripts), 1.5)


def own() -> Iterator[Row]:
    tree = "graph = nx.random_labeled_tree(10**5, seed=1)"
    solving = "assert solve(graph, parameter={0}).status == 'optimal'"
    sweeping = (
        "claim('{1}(G) > 2', 'G=connected(9)', define=dict(mine=mine) if '{1}' == 'mine' else ())"
    )
    for work, *code in ("random tree of 100,000", tree, solving), ("connected(9)", "", sweeping):
        yield f"a user's `identifying` / ours, {work}", "≤ 1.5", once(_copy_against_built_in, *code)
