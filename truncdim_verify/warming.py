"""Compile every kernel now, by running each on a case that is too small to need it."""

import math
from collections.abc import Callable

from .definition import F, Parameter, Problem, Progress
from .errors import UndecidedError
from .graphs.families import cycle
from .running.workers import Pool, Task

RING_VERTICES = 11


def warm() -> None:
    """Compile the kernels and save them, so that no later run waits for that."""
    parts: list[Callable[[], None]] = [_branch, _arrays, _proofs, _strips, _columns]
    with Pool() as pool:
        for job in [pool.submit(Task(part, ())) for part in parts]:
            if pool.wait(job).failure:
                raise UndecidedError(f"compiling failed: {job.outcome.message}")


def _branch() -> None:
    from .solvers import branch
    from .solvers.branch.tuning import INTERPRETED_VERTICES

    branch.warm_up()
    # With no interpreter to fall back on, the search by rows is compiled as well.
    branch.solve(Problem(cycle(INTERPRETED_VERTICES + 1), math.inf, Parameter("local")), Progress())


def _arrays() -> None:
    from .solvers.hitting_set.arrays.duals import dual_steps
    from .solvers.hitting_set.arrays.local_search import LocalSearch
    from .solvers.hitting_set.parts import Form, Incumbent
    from .solvers.tuned.large_model import ArrayModel

    model = ArrayModel(Problem(cycle(RING_VERTICES), 1, F))
    Incumbent(model, Progress()).complete(model.quick_columns() or set())
    [part] = Form(model, slack=False).parts
    LocalSearch(model, part.rows, part.columns, set(), seed=0).improve(0)
    list(dual_steps(part))


def _strips() -> None:
    from .graphs.cells import Cell
    from .solvers.strips.finite import settle

    settle(Cell.of(True, [[0, 0, 1]]), 1, F, RING_VERTICES, lambda _: None)


def _columns() -> None:
    from .solvers.columns import ORDER, Column, column_of

    column_of([], Column(ORDER))


def _proofs() -> None:
    from .proofs.trimming import last_uses

    last_uses([[1, 2], [-1], [2]], [2], [0, 1], {})
