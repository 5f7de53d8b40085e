"""Check a certificate of one graph's value, of either kind of proof."""

from ..rule_reader import require
from .checker import check
from .heading_reader import Theorem
from .row_checker import search_for


def check_ordinary(data: bytes) -> Theorem:
    return check(data, search_for)


def proved_of_one_graph(data: bytes, required: set[str], forbidden: set[str]) -> list[str]:
    theorem = check_ordinary(data)
    for asked, held in (required, theorem.required), (forbidden, theorem.forbidden):
        failure = f"--require and --forbid must give its conditions, as it shows {theorem}"
        require(asked == {theorem.names[v] for v in held}, failure)
    return [str(theorem)]
