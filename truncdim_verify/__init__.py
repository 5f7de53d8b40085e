"""Check answers, algorithms and reductions for the k-truncated metric dimension.

The public names are those in `__all__` here, in `parameters`, in `reduction` and in `testing`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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
    from .checks.claims.calls import claim, generate
    from .checks.claims.reporting.report import ClaimReport
    from .definition import Solution, Status, Verdict, Verification
    from .errors import InfeasibleError, InputError, UndecidedError
    from .io.exporting import Exported
    from .io.exporting.listing import SmallestSets
    from .proofs.files import Certificate
    from .warming import warm

__version__ = "0.3.0"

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
    "warm",
]


def __getattr__(name: str) -> Any:
    """Names are loaded when used, since every worker imports this package and needs few of them."""
    homes = "errors", "definition", "api", "checks.claims.calls", "warming"
    for module in homes if name in __all__ else ():
        if found := getattr(import_module(f".{module}", __name__), name, None):
            globals()[name] = found
            return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
