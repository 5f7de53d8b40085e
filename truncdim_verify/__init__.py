"""Check answers, algorithms and reductions for the k-truncated metric dimension."""

__version__ = "0.1.0"
