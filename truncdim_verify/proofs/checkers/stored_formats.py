"""From each stored format to its checker."""

CERTIFICATE, THEOREM, BOUND = "truncdim-certificate", "truncdim-theorem", "truncdim-bound"

CHECKERS = {
    CERTIFICATE: ("one_graph.value_checker", "proved_of_one_graph"),
    THEOREM: ("all_n.theorem_checker", "proved_for_all_n"),
    BOUND: ("classes.bound_checker", "proved_over_a_class"),
}
"""The module, and its function that says what a certificate proves or raises RejectedError."""


def format_of(data: bytes) -> str:
    """This only chooses the checker, which then reads the heading for itself."""
    start = b"".join(data[:100].split())
    return next((name for name in CHECKERS if f'"format":"{name}"'.encode() in start), CERTIFICATE)
