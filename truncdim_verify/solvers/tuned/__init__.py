"""The engines `ilp` and `sat`: one sparse hitting-set model, presolved, under two solvers.

docs/oracles.md explains the model and why each shortcut is sound.
"""
