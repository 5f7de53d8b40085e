"""Choose engines, run them under limits, check what they say, and compare them."""

from .catalogue import ENGINES, Engine, choose_engine, find_engine, is_quick
from .race import Race, start_solving
from .runner import Limits, Run, prove_together, start_engine
from .verdict import judge
from .verifying import VERIFY_SECONDS, Verifying

__all__ = [
    "ENGINES",
    "VERIFY_SECONDS",
    "Engine",
    "Limits",
    "Race",
    "Run",
    "Verifying",
    "choose_engine",
    "find_engine",
    "is_quick",
    "judge",
    "prove_together",
    "start_engine",
    "start_solving",
]
