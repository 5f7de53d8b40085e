"""The engines `ilp-plain` and `sat-plain`: a constraint for every pair, and no presolve.

They are slow on purpose. With nothing clever in them, they catch an unsound shortcut in the
tuned oracles, which checking a set cannot do.
"""
