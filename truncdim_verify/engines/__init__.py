"""Choose engines, run them under limits, check what they say, and compare them."""

from .catalogue import ENGINES, default_engines, find_engine
from .runner import Limits, Run, start_engine
from .verdict import VERIFY_SECONDS, Verifying, judge

__all__ = [
    "ENGINES",
    "VERIFY_SECONDS",
    "Limits",
    "Run",
    "Verifying",
    "default_engines",
    "find_engine",
    "judge",
    "start_engine",
]
