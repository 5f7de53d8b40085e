"""Judge many cases on many cores, keep a journal, shrink and report. The cases may be anything."""

from .executors import Executor
from .running import Setting, open_campaign
from .shrinking import shrink
from .work import Work
