"""Certificates of optimality: a prover, and a checker that needs nothing of this package."""
