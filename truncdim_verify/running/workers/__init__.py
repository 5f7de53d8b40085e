"""Run functions in worker processes that can be timed, measured and killed.

Native solvers cannot be interrupted and may crash, so they never run in the caller's process.
Workers are fresh interpreters: a script needs no `__main__` guard. Idle ones are reused.
"""

from .child import post, seconds_left
from .pool import Failure, Job, Outcome, Pool, Task, look_ahead
from .resources import available_cores
from .worker import hash_seed, new_role, stop_idle_workers
