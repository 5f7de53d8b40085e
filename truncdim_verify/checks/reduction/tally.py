"""The sum of a sweep, from its instances' records."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from .sources.source import Source

Offsets = tuple[int | None, int | None, int | None]
"""r − M, then f_k − (2r − M) and dim_k − (2r − M). None is not known."""


@dataclass
class Tally:
    source: Source
    instances: int = 0
    within_hypothesis: int = 0
    answers: Counter[int] = field(default_factory=Counter)
    """Of the instances within the hypothesis."""
    offsets: Counter[Offsets] = field(default_factory=Counter)
    claims: dict[str, Counter[str]] = field(default_factory=dict)
    finished: Counter[str] = field(default_factory=Counter)
    """For each engine, on how many instances it proved every value."""

    def add(self, record: dict[str, Any]) -> None:
        self.instances += 1
        self.within_hypothesis += bool(record["hypothesis"])
        titles = record.get("value_names", {})  # An earlier journal has none.
        for claim in record["claims"]:
            title = titles.get(claim["name"], claim["name"])
            self.claims.setdefault(title, Counter())[claim["status"]] += 1
        answer = record[self.source.answer]
        if record["vertices"] is None or answer is None:
            return
        self.answers[answer] += bool(record["hypothesis"])
        values = [x for name, x in record["finished"].items() if name != self.source.answer]
        self.finished.update(e for x in values[:1] for e in x if all(e in y for y in values))
        if "r" in record:
            f_k, dim_k = (
                None if record[name] is None else record[name] - (2 * record["r"] - answer)
                for name in ("f_k", "dim_k")
            )
            self.offsets[record["r"] - answer, f_k, dim_k] += 1

    def answers_text(self) -> str:
        if self.source.answer == "satisfiable":
            return f"{self.answers[True]:,} satisfiable, {self.answers[False]:,} unsatisfiable"
        counts = ", ".join(f"{value} in {n:,}" for value, n in sorted(self.answers.items()))
        return f"{self.source.answer} is {counts or 'never known'}"

    @property
    def is_one_sided(self) -> bool:
        """Then a gadget that ignores its instance would pass."""
        return len(+self.answers) < 2
