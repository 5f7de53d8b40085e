"""The engine `dp`: one pass over a forest, resting on the midpoint lemma of docs/dp.md."""

from .forest import solve
