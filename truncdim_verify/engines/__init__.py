"""Choose engines, run them under limits, check what they say, and compare them."""

from .catalogue import ENGINES, Engine, choose_engine, find_engine, is_quick
from .runner import Limits, Run, prove_together, start_engine
from .verdict import VERIFY_SECONDS, Verifying, judge

__all__ = [
    "ENGINES",
    "VERIFY_SECONDS",
    "Engine",
    "Limits",
    "Run",
    "Verifying",
    "choose_engine",
    "find_engine",
    "is_quick",
    "judge",
    "prove_together",
    "start_engine",
]
