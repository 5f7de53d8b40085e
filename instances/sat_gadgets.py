"""The reduction from 3-SAT to the metric dimension, after Khuller, Raghavachari and Rosenfeld.

Try `truncdim reduce --source sat --all 3 --gadget instances/sat_gadgets.py:three_sat`.
"""

import math
from dataclasses import replace

import networkx as nx

from truncdim_verify.reduction import AtLeast, Formula, Target


def three_sat(formula: Formula) -> Target:
    """Right: the metric dimension is n + m if the formula is satisfiable, and otherwise more."""
    graph: nx.Graph[str] = nx.Graph()
    lemmas = []
    poles = {}
    for v in range(1, formula.variables + 1):
        poles[v], poles[-v] = f"T{v}", f"F{v}"
        nx.add_cycle(graph, [f"T{v}", f"a{v}", f"b{v}", f"F{v}", f"d{v}", f"c{v}"])
        lemmas.append(AtLeast(1, [f"{letter}{v}" for letter in "abcd"], name="variable"))
    for j, clause in enumerate(formula.clauses, 1):
        nx.add_star(graph, [f"centre{j}", f"all{j}", f"some{j}", f"p{j}", f"q{j}"])
        graph.add_edges_from((f"all{j}", pole) for pole in poles.values())
        graph.add_edges_from((f"some{j}", pole) for x, pole in poles.items() if x not in clause)
        lemmas.append(AtLeast(1, [f"p{j}", f"q{j}"], name="clause"))
    size = formula.variables + len(formula.clauses)
    claim = size if formula.satisfiable else (size + 1, None)
    return Target(graph, math.inf, dim_k=claim, lemmas=lemmas)


def loses_a_literal(formula: Formula) -> Target:
    """Wrong: each clause is built without its last literal."""
    return three_sat(replace(formula, clauses=tuple(c[:2] for c in formula.clauses)))


def false_lemma(formula: Formula) -> Target:
    """Wrong: the graph is right, but a variable's sensor may as well be on the side of F."""
    return replace(three_sat(formula), lemmas=[AtLeast(1, ["T1", "a1", "c1"], name="side")])
