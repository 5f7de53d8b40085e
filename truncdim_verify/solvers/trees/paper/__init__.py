"""The engine `paper-dp`: section 4 of Gutkovich and Yeoh, arXiv:2302.05960, repaired.

In the order of the paper:

    state       the parameters C, D, E and l of the function f, and tables of its values
    base        a leaf
    parent      adding a parent
    outside     merging a child subtree: the seven cases for l
    pairs       merging: the four cases for a vertex of each part
    update      merging: C, D and E of the whole
    merge       merging: those three put together
    steps       the steps for one k, with their results remembered
    subtrees    g for the subtrees of a forest, under any root
    algorithm   the answers, with the re-rooting of section 4.2

Wherever the code departs from the printed text, a `Slip` restores that text.
"""

from .algorithm import Algorithm, run, solve
from .slips import Slip
