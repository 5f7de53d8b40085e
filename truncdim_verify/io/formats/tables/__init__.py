"""Rows and columns: edge lists, parent tables and matrices. `reader` has the steps."""
