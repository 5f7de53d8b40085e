"""Instances of 3-dimensional matching."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain

from ...errors import InputError
from ...io.formats.triples import load_triples

Triple = tuple[int, int, int]
Numbering = Mapping[str, Mapping[str, int]]
SIDES = ("x", "y", "z")


@dataclass(frozen=True)
class Instance:
    """Distinct triples whose three sides are disjoint sets of positive integers.

    In the paper's letters, there are `r` triples and `m` is the largest element. `M`, the size of
    a largest matching, is filled in for an instance that is handed to a gadget. `numbering` maps
    each side's names to elements, if the file had names.
    """

    triples: tuple[Triple, ...]
    M: int | None = field(default=None, compare=False)
    numbering: Numbering | None = field(default=None, compare=False)
    remarks: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "triples", tuple(map(tuple, self.triples)))
        if not self.triples or len(set(self.triples)) < len(self.triples):
            raise InputError("an instance needs at least one triple, and none twice")
        if not _are_elements(self.triples):
            raise InputError("triples must take their three places from disjoint positive integers")

    @property
    def r(self) -> int:
        return len(self.triples)

    @property
    def m(self) -> int:
        return max(map(max, self.triples))

    def is_matching(self, positions: Iterable[int]) -> bool:
        elements = [element for position in positions for element in self.triples[position]]
        return len(set(elements)) == len(elements)

    def without(self, position: int) -> Instance:
        return replace(self, triples=self.triples[:position] + self.triples[position + 1 :], M=None)

    def smaller(self) -> Iterable[Instance]:
        return map(self.without, range(self.r if self.r > 1 else 0))

    def padded(self) -> Instance:
        """With three more triples on new elements, which all overlap: r grows by 3 and M by 1."""
        x, y1, y2, z1, z2 = range(self.m + 1, self.m + 6)
        return replace(self, triples=(*self.triples, (x, y1, z1), (x, y1, z2), (x, y2, z1)), M=None)

    def unpadded(self) -> Instance:
        """The instance that `padded` was called on."""
        return replace(self, triples=self.triples[:-3], M=None)

    def to_text(self) -> str:
        return "".join(f"{x} {y} {z}\n" for x, y, z in self.triples)


def _are_elements(triples: Sequence[Sequence[int]]) -> bool:
    if not all(len(t) == 3 and all(isinstance(e, int) and e > 0 for e in t) for t in triples):
        return False
    sides = [set(side) for side in zip(*triples, strict=True)]
    return sum(map(len, sides)) == len(set().union(*sides))


def _element(name: str) -> int:
    return int(name) if re.fullmatch("[0-9]{1,18}", name) else 0


def read_instance(
    path: str | os.PathLike[str],
    *,
    renumber: bool = False,
    header: bool | None = None,
    sheet: str | None = None,
) -> Instance:
    """Numbers that can be the paper's elements are kept, unless `renumber`. Names are numbered."""
    loaded = load_triples(path, header, sheet=sheet)
    triples = [(_element(x), _element(y), _element(z)) for x, y, z in loaded.triples]
    numbering: dict[str, dict[str, int]] | None = None
    remarks = list(loaded.remarks)
    # 01 and 1 are two names. Where they make a triple come twice, a slip is more likely.
    spellings = set(zip(chain(*loaded.triples), chain(*triples), strict=True))
    is_respelled = len(spellings) > len(set().union(*triples)) and len(set(triples)) == len(triples)
    if renumber or is_respelled or not _are_elements(triples):
        odd = [line for triple, line in zip(triples, loaded.lines, strict=True) if 0 in triple]
        if 0 < len(odd) < len(triples) and not renumber:
            remarks.append(f"line {odd[0]} is not three positive numbers, so all are read as names")
        numbering = {}
        for side, names in zip(SIDES, zip(*loaded.triples, strict=True), strict=True):
            first = sum(map(len, numbering.values())) + 1
            numbering[side] = {name: n for n, name in enumerate(dict.fromkeys(names), first)}
        xs, ys, zs = numbering.values()
        triples = [(xs[x], ys[y], zs[z]) for x, y, z in loaded.triples]
    elif max(map(max, triples)) > 3 * (count := len(set().union(*triples))):
        remarks.append(
            f"{count} elements are numbered up to {max(map(max, triples))}, which inflates k; "
            "--renumber avoids that"
        )
    first_at: dict[Triple, int] = {}
    for position, triple in enumerate(triples):
        if first_at.setdefault(triple, position) != position:
            cause = f"this triple repeats the one on line {loaded.lines[first_at[triple]]}"
            raise InputError(cause, source=loaded.source, line=loaded.lines[position])
    return Instance(tuple(triples), numbering=numbering, remarks=tuple(remarks))
