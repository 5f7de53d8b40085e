"""Compile every kernel now, by running each on a case that is too small to need it."""

from collections.abc import Callable

from .definition import Problem, Progress, adjacency_from_edges
from .errors import UndecidedError
from .processes import Pool, Task

RING_VERTICES = 11


def warm() -> None:
    """Compile the kernels and save them, so that no later run waits for that."""
    parts: list[Callable[[], None]] = [_branch, _arrays, _proofs]
    with Pool() as pool:
        for job in [pool.submit(Task(part, ())) for part in parts]:
            if pool.wait(job).failure:
                raise UndecidedError(f"compiling failed: {job.outcome.message}")


def _branch() -> None:
    from .oracles import branch

    branch.warm_up()


def _arrays() -> None:
    from .oracles.tuned.arrays.local_search import LocalSearch
    from .oracles.tuned.arrays.model import ArrayModel
    from .oracles.tuned.arrays.prices import price_steps
    from .oracles.tuned.parts import Form
    from .oracles.tuned.record import Record

    edges = [(v, (v + 1) % RING_VERTICES) for v in range(RING_VERTICES)]
    model = ArrayModel(Problem(adjacency_from_edges(RING_VERTICES, edges), 1, True))
    Record(model, Progress()).complete(model.quick_columns() or set())
    [part] = Form(model, slack=False).parts
    LocalSearch(model, part.rows, part.columns, set(), seed=0).improve(0)
    list(price_steps(part))


def _proofs() -> None:
    from .certificates.trimming import last_uses

    last_uses([[1, 2], [-1], [2]], [2], [0, 1], {})
