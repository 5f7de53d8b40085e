"""Compile every kernel now, by running each on a case that is too small to need it."""

from collections.abc import Callable

from .definition import F, Problem, Progress
from .errors import UndecidedError
from .graphs.building import from_edges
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
    from .solvers.hitting_set.arrays.duals import dual_steps
    from .solvers.hitting_set.arrays.local_search import LocalSearch
    from .solvers.hitting_set.incumbent import Incumbent
    from .solvers.hitting_set.parts import Form
    from .solvers.tuned.large_model import ArrayModel

    edges = [(v, (v + 1) % RING_VERTICES) for v in range(RING_VERTICES)]
    model = ArrayModel(Problem(from_edges(RING_VERTICES, edges), 1, F))
    Incumbent(model, Progress()).complete(model.quick_columns() or set())
    [part] = Form(model, slack=False).parts
    LocalSearch(model, part.rows, part.columns, set(), seed=0).improve(0)
    list(dual_steps(part))


def _proofs() -> None:
    from .proofs.trimming import last_uses

    last_uses([[1, 2], [-1], [2]], [2], [0, 1], {})
