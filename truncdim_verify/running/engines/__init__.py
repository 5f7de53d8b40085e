"""Choose engines, run them under limits, check what they say, and compare them."""

from .catalogue import ENGINES, Engine, find_engine, second_opinions
from .policies import start_solving, start_verifying
from .runner import VERIFY_SECONDS, Limits, prove_together
from .scheduler import Bounds, Schedule
