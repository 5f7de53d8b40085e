"""The checkers as one file, which needs Python alone."""

import re
from pathlib import Path

PARTS = (
    "rule_reader",
    "heading_reader",
    "set_checker",
    "checker",
    "search_checker",
    "row_checker",
    "cell_checker",
    "walk_checker",
    "stretch_checker",
    "theorem_checker",
    "checker_program",
)


def checker_source() -> str:
    """The parts follow each other, so they need not import each other."""
    folder = Path(__file__).with_name("checkers")
    texts = ((folder / f"{part}.py").read_text(encoding="utf-8") for part in PARTS)
    return re.sub(r"(?m)^from \.\w+ import (\([^)]*\)|.*)\n", "", "\n\n".join(texts))
