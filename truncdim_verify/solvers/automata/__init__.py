"""Automata that read a graph step by step. docs/all-trees.md has the terms and the argument."""
