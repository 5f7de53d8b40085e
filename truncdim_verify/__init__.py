"""Check answers, algorithms and reductions for the k-truncated metric dimension.

The public names are those in `__all__` here, in `reduction` and in `testing`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .api import (
    certify,
    check_certificate,
    export,
    is_resolving,
    read_graph,
    read_graphs,
    solve,
    solve_all,
    verify,
)
from .certificates.files import Certificate
from .definition import Solution, Status, Verdict, Verification
from .errors import InfeasibleError, InputError, UndecidedError
from .exporting import Exported
from .listing import SmallestSets

if TYPE_CHECKING:
    from .claims.calls import claim, generate
    from .claims.report import ClaimReport

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "ClaimReport",
    "Exported",
    "InfeasibleError",
    "InputError",
    "SmallestSets",
    "Solution",
    "Status",
    "UndecidedError",
    "Verdict",
    "Verification",
    "certify",
    "check_certificate",
    "claim",
    "export",
    "generate",
    "is_resolving",
    "read_graph",
    "read_graphs",
    "solve",
    "solve_all",
    "verify",
]


def __getattr__(name: str) -> Any:
    """Every worker imports this package, and few of them need claims."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(".claims.calls", __name__), name)
