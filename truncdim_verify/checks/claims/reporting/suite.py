"""A TOML file of claims, each with the verdict that is expected. It can name no code to run."""

import difflib
import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....errors import InputError
from ....io.formats.files import require_version
from ....io.formats.source import naming_errors, read_source
from .report import ClaimReport

VERSION = 1
VERDICTS = ("holds", "proved", "fails", "undecided")
_TYPES: dict[str, Any] = {
    "name": str,
    "statement": str,
    "for": str | list,
    "where": str | list,
    "from": str,
    "source": str,
    "note": str,
    "expect": str,
    "counterexample": dict,
    "time_limit": int | float,
}


@dataclass(frozen=True, kw_only=True)
class Listed:
    name: str
    line: int | None
    statement: str
    loops: list[str]
    where: list[str]
    graphs: str | None
    source: str | None = None
    expect: str
    counterexample: dict[str, Any] | None = None
    time_limit: float | None = None

    def surprise(self, report: ClaimReport) -> str | None:
        """How the report differs from what is expected."""
        if report.interrupted:
            return "not every case was checked"
        if self.expect not in (report.verdict, report.verdict.replace("proved", "holds")):
            return f"expected {self.expect}, got {report.verdict}"
        found = report.counterexamples[0]["where"] if report.counterexamples else None
        if self.counterexample not in (None, found):
            return f"expected the smallest counterexample {self.counterexample}, got {found}"
        return None


def read_suite(path: str) -> list[Listed]:
    source = read_source(path)
    with naming_errors(source.name):
        try:
            document = tomllib.loads(source.text)
        except (ValueError, RecursionError) as error:
            raise InputError(f"this is not TOML: {error}") from None
        require_version(document.pop("version", VERSION), VERSION)
        entries = document.pop("claim", None)
        if document or not entries or not isinstance(entries, list):
            found = f", not {min(document)!r}" if document else ""
            raise InputError(f"expected a [[claim]] table for each claim{found}")
    starts = re.finditer(r"^[ \t]*\[\[\s*claim\s*\]\]", source.text, re.MULTILINE)
    lines = [source.line_at(start.start()) for start in starts]
    listed = []
    for at, entry in enumerate(entries):
        line = lines[at] if len(lines) == len(entries) else None
        with naming_errors(source.name, line):
            listed.append(_listed(entry, line, Path(path).parent))
    return listed


def _listed(entry: Any, line: int | None, directory: Path) -> Listed:
    if not isinstance(entry, dict):
        raise InputError("expected a [[claim]] table")
    for key, value in entry.items():
        if key not in _TYPES:
            near = difflib.get_close_matches(key, _TYPES, 1)
            advice = f"did you mean {near[0]}?" if near else f"the keys are {', '.join(_TYPES)}"
            raise InputError(f"a claim has no key {key!r}; {advice}")
        items = value if isinstance(value, list) else []
        if not isinstance(value, _TYPES[key]) or not all(isinstance(x, str) for x in items):
            raise InputError(f"{key} cannot be {str(value)[:40]}")
    if "statement" not in entry:
        raise InputError("this claim has no statement")
    if entry.setdefault("expect", "holds") not in VERDICTS:
        raise InputError(f"expect is one of {', '.join(VERDICTS)}, not {entry['expect']!r}")
    for key, field in ("for", "loops"), ("where", "where"):
        entry[field] = [x] if isinstance(x := entry.pop(key, []), str) else x
    entry["name"] = entry.get("name") or entry["statement"]
    graphs = str(directory / entry.pop("from")) if "from" in entry else None
    entry.pop("note", None)
    return Listed(line=line, graphs=graphs, **entry)
