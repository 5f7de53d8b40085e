"""The checkers as one file, which needs Python alone."""

import re
from pathlib import Path

PARTS = "checker", "search_checker", "checker_program"


def checker_source() -> str:
    """The parts follow each other, so they need not import each other."""
    texts = (Path(__file__).with_name(f"{part}.py").read_text(encoding="utf-8") for part in PARTS)
    return re.sub(r"(?m)^from \.\w+ import .*\n", "", "\n\n".join(texts))
