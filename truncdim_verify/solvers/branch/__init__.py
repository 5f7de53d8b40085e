"""The engine `branch`: a direct search with symmetry. docs/branch.md explains each step."""

from .nodes import Step
from .optimum import Optimum, solve, warm_up
