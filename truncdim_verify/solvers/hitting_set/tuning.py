"""The numbers behind `ilp` and `sat`. They decide how long an answer takes, never what it is."""

# A model is written out in full if it has no more entries than this; otherwise row by row.
FULL_MODEL_ENTRIES, FULL_MODEL_ENTRIES_PER_VERTEX = 200_000, 150
# A round adds this part of that, so that it stays quick to solve.
ROUNDS_TO_A_BUDGET = 5
# Balls are kept up to a few gigabytes.
CACHED_BALL_ENTRIES = 20_000_000
# Larger groups of look-alikes get a chain of rows, since all their pairs would be too many.
ALL_PAIRS_GROUP = 8
# A row gets its other ways to lose sensors only when they are missed, if it has more than these.
MOST_LOSSES = 40
# From this many vertices and ends of edges on, arrays repay the loading of numba.
ARRAY_MODEL_SIZE = 20_000
# The first rows in arrays have at most this many entries, which memory and presolve can bear.
FIRST_ENTRIES, FIRST_ENTRIES_PER_VERTEX = 1_000_000, 120
# The pairs that are looked through for them, and the rows added at once, relative to that.
PAIRS_SHARE, ROUND_SHARE = 0.5, 0.2
# From this many rows on, a short run of local search is quicker than a greedy set.
QUICK_EFFORT_PER_ENTRY, QUICK_PART_ROWS = 3, 20_000

# Up to this many vertices, dim_k is found in one solve. Beyond, f_k is the quicker way in.
DIRECT_VERTICES = 100
# So many windows of this size nearly always find the sensor that can be saved.
WINDOWS, WINDOW_VERTICES = 6, 100
# After this many rounds, missed rows are evidently coming in too few at a time.
STALLED_ROUNDS = 10
# In a case that is not quick, greedy sets look for rows only while they add more than this share.
WORTHWHILE_GROWTH = 0.1
# Many rows that each hold more than 1 column in this many are compared sooner as bit masks.
DENSE_ROWS, DENSE_RATIO = 200, 30
# A longer row is seldom inside another, and would be scanned again for each column that it loses.
LONGEST_COMPARED = 2000
# With more rows than this, the ILP solver may well not finish.
LARGE_PART_ROWS = 700

# A first region is settled at once, and few rounds of joining reach any size.
FIRST_COLUMNS, GROWTH = 128, 8
# What is larger than this is joined all at once.
LAST_COLUMNS = 8000
# A row this many times as long as any other would spoil every core, and comes last.
OUTLIER_RATIO = 3
# A region that others will join is left unsettled after this many pauses of the solver.
REGION_PAUSES = 1
# A region with more costs than this is mended. One mend may involve this many variables.
MENDED_COSTS, MEND_VARIABLES = 10_000, 1000
# Mending stops after this many failures, and one more for so many successes.
FAILED_MENDS, MENDS_TO_A_FAILURE = 3, 20
# The solver pauses often enough to notice the clock, and spends far less on shrinking a core.
PAUSE_CONFLICTS, SHRINK_CONFLICTS = 2000, 100
# Cores are shrunk after this many conflicts, and one more for so many variables. Until then they
# come almost by propagation alone, and are seldom too large.
EASY_CONFLICTS, VARIABLES_TO_A_CONFLICT = 100, 10

# A part that the solver has not settled in this time is hard.
PATIENCE_SECONDS, PATIENCE_SECONDS_PER_ROW = 2.0, 1e-4
# Turns start short, for a short time limit, and grow so that switching costs ever less.
FIRST_TURN_SECONDS, TURN_GROWTH, LONGEST_TURN_SECONDS, SLICE_SECONDS = 1.0, 1.3, 10.0, 0.25
# Local search has at least this share of the solver's time, and at most this many times as much.
LEAST_SHARE, MOST_SHARE = 0.2, 2.0
# Duals that the solver outruns still get this share of all time.
OUTRUN_SHARE = 0.1
# Local search alone gives up after this long, or after this many times what its last success took.
IDLE_SECONDS, IDLE_FACTOR = 30.0, 3
# Each reported set is checked, which must not crowd out the search. It takes one part in this many.
REPORT_RATIO = 6

# Swaps succeed often among this many chosen columns. Later sweeps have larger patches.
PATCH_SENSORS, PATCH_GROWTH, EFFORT_PER_ENTRY = 60, 1.3, 250
# Up to this many chosen columns, all are searched at once.
WHOLE_SENSORS = 300
# Between looks at the clock. A set that missed rows is followed by a shorter run.
EFFORT, SHORT_EFFORT = 5_000_000, 500_000
# The column to drop is the best of a sample, which keeps a step's cost constant.
SAMPLE = 64

# The ascent's step, and its sweeps and rounds between two looks at the bound.
STEP, SWEEPS_TO_A_CENTRE, ROUNDS = 1.0, 3, 10
# Cuts wait for a fair fractional solution, and the ascent is not judged by its first steps.
STEPS_WITHOUT_CUTS, FEWEST_STEPS = 2, 6
# New cuts have at most as many entries as the part, and so many more.
SPARE_ENTRIES = 50_000
# A row with more slack or demand than this is not summed, and a smaller share of a column is none.
MOST_SLACK, MOST_DEMAND, LEAST_USED_SHARE = 0.5, 9, 0.01
# A sum cuts the solution off if the slack of its rows and the share of its odd columns is below 1.
MOST_LOSS = 0.98
# Looking for cuts takes about as long as the ascent between two looks.
TRIES_PER_ROW, CUT_EFFORT_PER_ENTRY = 4, 60
