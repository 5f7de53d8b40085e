"""The size that a file declares, and how it must fit the rows. It brings isolated vertices."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from ...errors import InputError
from .builder import numbered
from .limits import check_order

_WHOLE = re.compile(r"0|[1-9][0-9]{0,11}")
_KONECT = re.compile(r"%\s*(sym|asym|bip)(?:\s+[a-z_]+)?\s*")
_FIGURE = r"([0-9]{1,12}(?:,[0-9]{3}){0,3})(?![0-9])"
_COUNTED = {"order": r"nodes|vertices|\|V\||n", "size": r"edges|links|arcs|\|E\||m"}
_PHRASES = {
    key: re.compile(
        rf"(?<!\w)(?:n_|num_?)?(?:{nouns})(?:\s*[:=]\s*|\s+){_FIGURE}"
        rf"|(?<!\d){_FIGURE} (?:{nouns})\b(?!\s*[:=]|\s+\d+\W*$)",
        re.I,
    )
    for key, nouns in _COUNTED.items()
}
_FILLER = re.compile(
    r"(?:\W|number of|and|an?|with|(?:un)?(?:directed|weighted)|graph|network|true|false|yes|no)*+",
    re.I,
)
_AS_LISTED = "to read the rows as they stand, use --format edgelist"


@dataclass(frozen=True)
class Counts:
    line: int
    order: int | None = None
    size: int | None = None
    is_konect: bool = False
    """Then the vertices are numbered from 1, and there is no header."""
    sides: tuple[int, int] | None = None
    """The orders of the two sides of a two-mode network, or zeros if they are not given."""
    is_certain: bool = True


def counts_in_comments(above: list[tuple[int, str]], listed: int) -> Counts | None:
    """KONECT's `% bip` and `% m n n`, and SNAP's `# Nodes: n Edges: m` in any of its wordings."""
    for at, (_, comment) in enumerate(above):
        if not (konect := _KONECT.fullmatch(comment)):
            continue
        line, text = above[min(at + 1, len(above) - 1)]
        figures = whole_numbers(text.lstrip("%").split())
        size, left, right = figures if len(figures) == 3 else (None, 0, 0)
        if konect[1] == "bip":
            return Counts(line, size=size, is_konect=True, sides=(left, right))
        return Counts(line, max(left, right) or None, size, is_konect=True)
    return counts_in_words(above, listed)


def whole_numbers(cells: list[str]) -> list[int]:
    return list(map(int, cells)) if all(map(_WHOLE.fullmatch, cells)) else []


def counts_in_words(above: list[tuple[int, str]], listed: int | None = None) -> Counts | None:
    """In a comment, `n = 3` may be a family's parameter, unless `m` is the `listed` edges."""
    found: dict[str, int] = {}
    line, by_letter = 0, False
    for number, text in above:
        matches = {key: match for key, phrase in _PHRASES.items() if (match := phrase.search(text))}
        for match in matches.values():
            text = text.replace(match[0], "")
        # A count in a sentence may be that of some other graph.
        if matches and _FILLER.fullmatch(text):
            found |= {key: int((m[1] or m[2]).replace(",", "")) for key, m in matches.items()}
            by_letter |= any(re.match(r"[nm]\W", m[0], re.I) for m in matches.values())
            line = number
    if by_letter and listed not in (None, found.get("size", -1)):
        return Counts(line, found.get("order"), is_certain=False)
    return Counts(line, found.get("order"), found.get("size")) if found else None


def is_size(size: int, listed: int) -> bool:
    """Edges may be listed, or counted, in both directions."""
    return size in (listed, 2 * listed) or listed == 2 * size


def check_size(counts: Counts, listed: int, remarks: list[str]) -> None:
    if counts.size is None or is_size(counts.size, listed):
        return
    cause = f"{counts.size} edges are declared, but {listed} are listed"
    if listed < counts.size:
        raise InputError(f"{cause}; is the file cut off? If not, {_AS_LISTED}", line=counts.line)
    remarks.append(cause)


def unnamed_vertices(counts: Counts, names: Collection[str], remarks: list[str]) -> list[str]:
    """The declared vertices that no row names."""
    if counts.sides:
        check_order(sum(counts.sides), counts.line)
        sides = zip("LR", counts.sides, strict=True)
        declared = [side + number for side, order in sides for number in numbered(order, 1)]
        if declared and (beyond := set(names).difference(declared)):
            raise InputError(f"{min(beyond)} is beyond its side's declared size", line=counts.line)
        return [name for name in declared if name not in names]
    if counts.order is None or counts.order == len(names):
        return []
    cause = f"{counts.order} vertices are declared, but the rows name {len(names)}"
    if counts.order < len(names) or not counts.is_certain:
        remarks.append(cause)
        return []
    first = int(counts.is_konect or "0" not in names)
    missing = [n for n in numbered(check_order(counts.order, counts.line), first) if n not in names]
    if len(missing) + len(names) != counts.order:
        cause = f"{cause}; give each of the others a row with its name alone, or {_AS_LISTED}"
        raise InputError(cause, line=counts.line)
    remarks.append(f"{cause}; the others, numbered from {first}, have no edge")
    return missing


def fit(names: Collection[str], order: int) -> bool:
    """Can these be among the vertices of a graph of this order, if numbers count them?"""
    return len(names) <= order and all(int(n) <= order for n in names if _WHOLE.fullmatch(n))
