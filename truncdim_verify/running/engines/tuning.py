"""The numbers by which engines are chosen and scheduled. None of them affects soundness."""

# Up to so many vertices, a family finishes within seconds.
PLAIN_VERTICES, BRUTE_VERTICES, BRANCH_VERTICES = 50, 18, 24
# The same for `paper-dp`, for k = 1, 2, … and then for any larger k.
PAPER_DP_VERTICES = (5000, 2000, 120, 40, 24, 24, 16, 16, 12)
# Up to here, `sat-plain` is worth waiting for when nothing else shares no model with `sat`.
PLAIN_WITNESS_VERTICES = 150
# Up to this size `branch` is worth a try on any graph.
BRANCH_TRIED_VERTICES = 50
# Beyond that it needs few sensors. A regular graph may be symmetric, and can then have more.
BRANCH_REACH = {"regular": (8192, 40), "irregular": (2000, 20)}
# So many balls give a fair guess at the number of sensors.
SAMPLED_BALLS = 16
# `branch` leaves a race once others prove that more free sensors than this are needed.
BRANCH_MOST_SENSORS = 24
# Up to this product of a cell's width, its step and k, the automaton takes seconds.
STRIP_BREADTH = 6
# Up to this product of k and `times`, a parameter's tree automaton is made within seconds.
AUTOMATON_BREADTH = 4
# From this order on, that is sooner than `sat` is done.
AUTOMATON_VERTICES = 300

# With conditions `dp` has no short cut for a long range, and its tables grow exponentially.
CONDITIONED_DP_RANGE = 12
# Up to this range `dp` is near-linear itself, and needs an opening only if it may be cut off.
LINEAR_DP_RANGE = 8

# Most cases are over by then, and are spared a second process.
HEAD_START_SECONDS = 0.5
# Local search takes a spare core once `sat` has had this long, with so much more for each vertex
# and edge. Until then it would repeat what `sat` is doing, in as much memory again.
SETS_AFTER_SECONDS, SETS_AFTER_SECONDS_EACH = 1.0, 4e-5
# Up to this order the engines themselves are as quick as the opening.
OPENED_VERTICES = 200
# From this many vertices and edges on, the opening is worth a spare core.
OPENING_APART_SIZE = 200_000
# Once two families agree, each other engine has this long, from then or from its own start.
AGREED_GRACE_SECONDS = 5
# How long `branch` or a certificate waits for a core, and one family for a second.
PATIENCE_SECONDS = 1
# How often a caller that waits for several engines looks at their bounds and the clock.
TICK_SECONDS = 0.05

# A solver that watches the clock gets this long to hand in its result before it is killed.
GRACE_SECONDS = 0.6
# Up to this size every engine is done at once, and interim reports would only slow it.
QUIET_VERTICES = 10
# A task of several questions starts none after the first time, and is killed at the second.
TOGETHER_SECONDS, TOGETHER_KILL_SECONDS = 0.1, 3
