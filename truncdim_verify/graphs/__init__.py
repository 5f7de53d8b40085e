"""Families, operations, invariants and classes of graphs. Nothing here knows of solving."""
