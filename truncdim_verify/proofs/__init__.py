"""Certificates of optimality: two provers, and checkers that need nothing of this package."""
