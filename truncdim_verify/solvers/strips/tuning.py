"""The numbers behind `strip` and proofs for all n."""

# With more states than this in one phase, the tables would take days, and more than 4 GB.
MOST_STATES = 1_500_000
# Comparing so many remainders of rows with each other takes about a minute.
MOST_REMAINDERS = 8000
# So many walks are followed side by side, in two cache lines for each state.
SOURCES_AT_ONCE = 64
# A search for one sensor fewer takes n to this power, less two, for each of hundreds of n.
MOST_SENSORS = 7
# Up to this order, a search certifies a small ring sooner than counting cores does.
SEARCHED_VERTICES = 36
