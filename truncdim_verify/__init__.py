"""Check answers, algorithms and reductions for the k-truncated metric dimension.

The public names are those in `__all__` here, in `reduction` and in `testing`.
"""

from .api import (
    certify,
    check_certificate,
    export,
    is_resolving,
    read_graph,
    read_graphs,
    solve,
    verify,
)
from .certificates.files import Certificate
from .definition import Solution, Status, Verdict, Verification
from .errors import InputError, UndecidedError
from .exporting import Exported

__version__ = "0.1.0"

__all__ = [
    "Certificate",
    "Exported",
    "InputError",
    "Solution",
    "Status",
    "UndecidedError",
    "Verdict",
    "Verification",
    "certify",
    "check_certificate",
    "export",
    "is_resolving",
    "read_graph",
    "read_graphs",
    "solve",
    "verify",
]
