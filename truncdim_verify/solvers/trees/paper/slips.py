"""The switches that put the printed text back in place of a repair."""

from enum import StrEnum


class Slip(StrEnum):
    """In the order of the paper. `truncdim_verify.checks.errata` describes each."""

    MARKED_LEAF = "marked-leaf"
    PARENT_L_ONE = "parent-l-one"
    PARENT_UNREACHED = "parent-unreached"
    L_BEYOND_K = "l-beyond-k"
    E1_CONDITION = "e1-condition"
    E2_UNSHIFTED = "e2-unshifted"
    E2_CONDITION = "e2-condition"
    D_TO_E = "d-to-e"
