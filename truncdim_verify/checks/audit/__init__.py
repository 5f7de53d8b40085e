"""Differential campaigns: run a subject on many cases, and shrink those that it gets wrong."""
