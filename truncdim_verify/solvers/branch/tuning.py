"""The numbers behind `branch`. An effort of 1 is roughly a nanosecond of compiled work."""

# Above this, plain Python would not even have measured the distances when its time is up.
INTERPRETED_VERTICES = 50
# A turn is short, so that threads share the work and a stop is noticed.
TURN, INTERPRETED_TURN = 10_000_000, 50_000
# An easy search is over before more threads would help.
EFFORT_ALONE = 30_000_000
# Local search gets a third of the exact search's effort, and beyond this much a twentieth.
EAGER_SWAPS = 1_000_000_000

# A turn ends when it has logged this many steps, so that the log needs no more room.
LOG_STEPS = 2**14
# A node looks at pairs until it has read this many words of their separators.
PAIR_WORDS = 2**16
# This many pairs nearly always rule out every last sensor.
LAST_PAIRS = 128
# Shares cost a pass for each distance, and are of no use where there are many.
MOST_COUNTED_VALUES = 16

# About what a search for symmetry costs. A node that takes less is not worth one.
SYMMETRY_EFFORT, SYMMETRY_EFFORT_PER_VERTEX = 100_000, 500
# Symmetry saves most near the root, so it is looked for there in any case.
TOP_LEVELS = 2
# Colours seldom split any further after so many vertices singled out, or rounds of refining.
MOST_LEVELS, MOST_ROUNDS = 128, 8
# Refinements for one vertex's image, and for all. A symmetry that is missed costs only time.
EFFORT_FOR_ONE, EFFORT_FOR_ALL = 500, 10_000

# A search by rows holds them all, in at most about 400 MB.
MOST_ROW_WORDS = 50_000_000
# A greedy set looks at so many unmet rows at a time.
GREEDY_ROWS = 2000
