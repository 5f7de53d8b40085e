"""The prover's automaton and the checker's accept the same sets, on every tree however large."""

from itertools import product

import pytest

from truncdim_verify.definition import Parameter
from truncdim_verify.graphs.grammars import TREES
from truncdim_verify.proofs.checkers.classes.statement_reader import Reader
from truncdim_verify.solvers.automata.sensors import sensor_machine

from .by_definition import theorem

NAMES = {"dim": "resolving", "edim": "edge", "mdim": "mixed", "ldim": "local"}
NAMES |= {"gamma_id": "identifying", "gamma_old": "open", "gamma_ltd": "total"}
CASES = [(symbol, k, 1) for symbol in NAMES for k in (1, 2)]
CASES += [(symbol, 1, 2) for symbol in ("dim", "edim", "mdim", "ldim", "gamma_id")]
# States that hold questions which no real items ask go wrong first here, on 13 vertices.
CASES += [("dim", 3, 1), *(pytest.param(x, 3, 1, marks=pytest.mark.slow) for x in ("edim", "ldim"))]


@pytest.mark.parametrize(("symbol", "k", "times"), CASES)
def test_they_have_the_same_moves(symbol, k, times):
    """Neither keeps a state that cannot be completed, and a move's cost says if it is a sensor."""
    text = f"{symbol}(G, {k}, times={times})"
    reader = Reader(theorem(text, "trees"))
    ((checker, _),) = reader.linear(reader.parse(text))
    prover = sensor_machine(TREES, Parameter(NAMES[symbol], times=times), k)
    steps = {(step.sort, len(step.operands)): step for step in checker.moves}
    met, count = {"base": set(), "branch": set(), "graph": set()}, None
    while count != (count := sum(map(len, met.values()))):
        for step in TREES.steps:
            for operands in product(*(met[sort] for sort, _ in step.operands)):
                ours = prover.moves(step, *[*(x for x, _ in operands), 0, 0][:2])
                its = checker.after(steps[step.sort, len(operands)], [x for _, x in operands])
                assert sorted(cost for _, cost in ours) == sorted(cost for _, cost in its)
                met[step.sort] |= {(a, b) for a, x in ours for b, y in its if x == y}
    assert met["graph"]
