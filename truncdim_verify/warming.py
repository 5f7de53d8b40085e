"""Compile every kernel now, by running each on a case that is too small to need it."""

from collections.abc import Callable

from .definition import Problem, Progress, adjacency_from_edges
from .errors import UndecidedError
from .running.workers import Pool, Task

RING_VERTICES = 11


def warm() -> None:
    """Compile the kernels and save them, so that no later run waits for that."""
    parts: list[Callable[[], None]] = [_branch, _arrays, _proofs]
    with Pool() as pool:
        for job in [pool.submit(Task(part, ())) for part in parts]:
            if pool.wait(job).failure:
                raise UndecidedError(f"compiling failed: {job.outcome.message}")


def _branch() -> None:
    from .solvers import branch

    branch.warm_up()


def _arrays() -> None:
    from .solvers.hitting_set.arrays.duals import price_steps
    from .solvers.hitting_set.arrays.local_search import LocalSearch
    from .solvers.hitting_set.incumbent import Record
    from .solvers.hitting_set.parts import Form
    from .solvers.tuned.large_model import ArrayModel

    edges = [(v, (v + 1) % RING_VERTICES) for v in range(RING_VERTICES)]
    model = ArrayModel(Problem(adjacency_from_edges(RING_VERTICES, edges), 1, True))
    Record(model, Progress()).complete(model.quick_columns() or set())
    [part] = Form(model, slack=False).parts
    LocalSearch(model, part.rows, part.columns, set(), seed=0).improve(0)
    list(price_steps(part))


def _proofs() -> None:
    from .proofs.trimming import last_uses

    last_uses([[1, 2], [-1], [2]], [2], [0, 1], {})
