"""Parameters of one's own. docs/own-parameters.md goes from a definition to a proved formula."""

from .definition.defining import ByDistances, ByRows, ByTest

__all__ = ["ByDistances", "ByRows", "ByTest"]
