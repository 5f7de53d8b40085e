"""Formats made for graphs, one a file."""
