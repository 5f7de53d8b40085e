"""Graphs with their sensors, drawn as text or, with the extra `[plot]`, as pictures."""
