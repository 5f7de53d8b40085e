"""Exact engines for any graph. They use no fact that holds for trees alone."""
