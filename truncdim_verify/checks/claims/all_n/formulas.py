"""What holds for all n: a periodic sequence, a set of n, or a pattern of sensors."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ....definition import shortened
from ....solvers.strips.periodic import UNDEFINED, Construction, Periodic, weight
from ..finite.patterns import listed
from ..reporting.report import Record
from .pieces import Piece

# Beyond so many numbers, pieces are named one by one and not merged.
MOST_MERGED = 30_000_000
# A longer pattern is given by its sensors' places.
MOST_DRAWN_CELLS = 80


def periodic(value: Callable[[int], Any], first: int, pieces: list[Piece]) -> Periodic | None:
    """Of a function that is linear on each piece. None if no one rule fits all residues."""
    start = max(piece.first_end for piece in pieces)
    period = math.lcm(*(piece.period or 1 for piece in pieces))
    if start - first + 2 * period > MOST_MERGED // 1000:
        return None
    tail = [(value(n), value(n + period)) for n in range(start, start + period)]
    slopes = {Fraction(b - a, period) for a, b in tail if type(a) in (int, Fraction)}
    if len(slopes) > 1 or all(a is UNDEFINED for a, _ in tail):
        return None
    return Periodic.sampled(value, first, start, period, min(slopes, default=Fraction(0)))


def set_text(name: str, pieces: list[Piece]) -> str:
    """The union of some pieces."""
    import numpy as np

    first, start = min(piece.base for piece in pieces), max(piece.first_end for piece in pieces)
    period = math.lcm(*(piece.period or 1 for piece in pieces))
    if start - first + 2 * period > MOST_MERGED:
        texts = map(_piece_text, sorted(pieces, key=lambda piece: piece.base))
        return f"{name} = {shortened(texts, 12, '; ')}"
    flags = np.zeros(start - first + 2 * period, bool)
    for piece in pieces:
        flags[[n - first for n in piece.members(first + len(flags))]] = True
    tail = flags[start - first :]
    period = next(
        p for p in range(1, period + 1) if period % p == 0 and (tail[p:] == tail[:-p]).all()
    )
    settled = int(np.flatnonzero(flags[period:] != flags[:-period]).max(initial=-1)) + 1
    early = [first + int(at) for at in np.flatnonzero(flags[:settled])]
    late = [first + settled + int(at) for at in np.flatnonzero(flags[settled : settled + period])]
    parts = [listed(name, early)] * bool(early)
    if late:
        residues = shortened(sorted(n % period for n in late), 1000)
        classes = f"{name} ≡ {residues} mod {period} with " * (period > 1)
        parts.insert(0, f"{classes}{name} ≥ {late[0]}")
    return ", and ".join(parts)


def _piece_text(piece: Piece) -> str:
    terms = (
        f" + {step} × (0..{'' if count == math.inf else count - 1})" for step, count in piece.axes
    )
    return f"{piece.base}{''.join(terms)}"


def construction_record(made: Construction, width: int) -> Record:
    fixed, looped = (sum(map(weight, made.words[at::2])) for at in (0, 1))
    cells, sensors = _in_j(made.cells, made.growth), _in_j(fixed, looped)
    advice = ", with the part in brackets j times:" * bool(made.growth)
    lines = [f"{cells} cells, {sensors} sensors{advice}"]
    if looped or made.cells + made.growth <= MOST_DRAWN_CELLS:
        for a in range(width):
            words = ("".join("·●"[cell >> a & 1] for cell in word) for word in made.words)
            lines.append("  " + "".join(f"[{w}]" if at % 2 else w for at, w in enumerate(words)))
    else:
        places = ", ".join(_places(made, width))
        lines = [f"{cells} cells, {sensors} sensors, as (vertex, cell): {places}"]
    keys = {"cells": made.cells, "growth": made.growth, "size": fixed, "increase": looped}
    return keys | {"words": made.words, "text": lines}


def _in_j(start: int, step: int) -> str:
    return f"{start} + {step if step > 1 else ''}j" if step else str(start)


def _places(made: Construction, width: int) -> list[str]:
    """Of a construction whose loops are empty."""
    places, offset, growth = [], 0, 0
    for at, word in enumerate(made.words):
        for t, cell in enumerate(word, offset):
            places += [f"({a}, {_in_j(t, growth)})" for a in range(width) if cell >> a & 1]
        offset, growth = (offset, growth + len(word)) if at % 2 else (offset + len(word), growth)
    return places
