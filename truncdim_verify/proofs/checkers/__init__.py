"""Checkers of certificates. They import the standard library and each other, and nothing else."""
