"""The prover's theorem on a random cell passes the checker, and agrees with `sat` at each n."""

import json
import math
import random
from dataclasses import replace

import pytest

from tests.proofs.all_n.test_checker import true_value
from truncdim_verify.definition import Form, Parameter, Problem, Progress, infeasibility
from truncdim_verify.definition.built_in import KINDS
from truncdim_verify.errors import UndecidedError
from truncdim_verify.graphs.cells import Cell, forwards
from truncdim_verify.proofs import theorems
from truncdim_verify.proofs.checkers.all_n.theorem_checker import check_theorems
from truncdim_verify.solvers import brute
from truncdim_verify.solvers.strips.finite import settle

MOST_VERTICES = 30
NAMES = [name for name, kind in KINDS.items() if kind.form is Form.DISTANCES]


def random_cell(rng, width, step):
    is_ring = rng.random() < 0.5
    twist = rng.sample(range(width), width) if is_ring else list(range(width))
    edges = {(0, twist[0], 1)}
    for _ in range(rng.randint(0, 2 * width - 1)):
        a, b, s = rng.randrange(width), rng.randrange(width), rng.randint(0, step)
        edges |= {forwards(a, b, s)} if s or a != b else set()
    for _ in range(width):
        edges |= {forwards(twist[a], twist[b], s) for a, b, s in edges}
    short = [0] + [rng.choice([0, 0, 0, 1, 2]) * (not is_ring) for _ in range(width - 1)]
    return Cell(is_ring, tuple(sorted(edges)), tuple(twist), tuple(short))


def check(cell, k, parameter, most_vertices):
    proof = theorems.prove(cell, k, parameter, 1)
    [theorem] = check_theorems(theorems.certificate_text([proof.line]).encode())
    assert theorem == json.loads(proof.line)
    for n in range(1, most_vertices // cell.width + 1):
        expected = true_value(theorem, n)
        assert proof.settled.values(n) == (math.inf if expected is None else expected), (cell, n)


def seeds(quick, count):
    marked = [pytest.param(seed, marks=pytest.mark.sweep) for seed in range(quick, count)]
    return pytest.mark.parametrize("seed", [*range(quick), *marked])


@seeds(5, 304)
def test_a_finite_range(seed):
    rng, names = random.Random(seed), NAMES
    width, step, k = rng.choice([(1, 1, 3), (1, 2, 1), (2, 1, 1), (2, 1, 1), (2, 1, 2), (3, 1, 1)])
    times = rng.choice([1, 1, 2, 3]) if width * k < 3 else 1
    parameter = Parameter(names[seed % len(names)], rng.random() < 0.3, times)
    check(random_cell(rng, width, step), k, parameter, MOST_VERTICES)


@seeds(1, 40)
def test_an_infinite_range(seed):
    rng, name = random.Random(seed), ["resolving", "edge", "mixed", "local"][seed % 4]
    for _ in range(100):
        cell = random_cell(rng, *rng.choice([(1, 2), (2, 1), (2, 1)]))
        try:
            return check(cell, math.inf, Parameter(name), 2 * MOST_VERTICES)
        except UndecidedError:
            continue
    pytest.fail("no cell was covered")


@seeds(10, 300)
def test_short_strips_and_rings_agree_with_brute(seed):
    """A case that no long strip allows may be the best on a short one."""
    rng = random.Random(seed)
    width, step, k = rng.choice([(1, 1, 2), (1, 2, 1), (2, 1, 1), (2, 1, 1), (3, 1, 1)])
    name = rng.choice(["resolving"] * 6 + NAMES)
    parameter = Parameter(name, times=rng.choice([1, 2, 3] if width < 3 else [1, 2]))
    cell = random_cell(rng, width, step)
    if seed % 2 and len(cell.edges) > 1 and not cell.is_ring:
        cell = replace(cell, edges=cell.edges[1:])
    first = cell.span(k) + 1 if cell.is_ring else max(cell.short) + 1
    settled = settle(cell, k, parameter, first, lambda _: None)
    assert all(made.is_smallest(settled.values) for made in settled.constructions)
    for n in range(first, 15 // width + 1) if settled.constructions else ():
        problem = Problem(cell.graph(n), k, parameter)
        expected = (
            math.inf if infeasibility(problem) else brute.solve(problem, Progress()).lower_bound
        )
        assert settled.values(n) == expected, (cell, k, parameter, n)
