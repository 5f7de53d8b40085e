"""Check answers, algorithms and reductions for the k-truncated metric dimension.

The public names are those in `__all__` here, in `reduction` and in `testing`.
"""

from .api import is_resolving, read_graph, read_graphs, solve, verify
from .definition import Solution, Status, Verdict, Verification
from .errors import InputError, UndecidedError

__version__ = "0.1.0"

__all__ = [
    "InputError",
    "Solution",
    "Status",
    "UndecidedError",
    "Verdict",
    "Verification",
    "is_resolving",
    "read_graph",
    "read_graphs",
    "solve",
    "verify",
]
