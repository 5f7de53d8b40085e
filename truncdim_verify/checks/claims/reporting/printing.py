"""The one way in which a periodic formula is written, whether it is proved or only fitted."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

from ....solvers.strips.periodic import UNDEFINED, Periodic

# Of the ways to round the line, so many are written out: those that need fewest corrections.
TRIED_ROUNDINGS = 8


def formula(name: str, values: Periodic) -> str:
    """The shortest text of the form: exceptions, then a rounded line, corrected by residue."""
    tail = {n: values(n) for n in range(values.start, values.end) if values(n) is not UNDEFINED}
    texts = []
    for line_text, line in _lines(name, values.slope, tail):
        rest = {n % values.period: x - line(n) for n, x in tail.items()}
        early = defaultdict(list)
        for n in range(values.first, values.start):
            if values(n) not in (UNDEFINED, rest.get(n % values.period, math.nan) + line(n)):
                early[values(n)].append(n)
        exceptions = "".join(f"{x} if {_among(name, at)} else " for x, at in early.items())
        for text in _corrected(line_text, name, *_least_modulus(rest, values.period)):
            texts.append(f"({exceptions}{text})" if exceptions else text)
    return min(texts, key=lambda text: len(text.replace("floor", "ceil")))


def _lines(
    name: str, slope: Fraction, tail: dict[int, Any]
) -> Iterator[tuple[str, Callable[[int], Any]]]:
    """Lines of this slope, each as text and as a function. The flat one has no text."""
    p, q = slope.numerator, slope.denominator
    multiple = {0: "", 1: name, -1: f"-{name}"}.get(p, f"{p}*{name}")
    if q == 1:
        yield multiple, lambda n: p * n
        return

    def rounded(shift: int) -> Callable[[int], int]:
        return lambda n: (p * n + shift) // q

    def commonest(shift: int) -> tuple[Any, int]:
        return Counter(x - (p * n + shift) // q for n, x in tail.items()).most_common(1)[0]

    yield f"ceil({multiple}/{q})", rounded(q - 1)
    yield f"floor({multiple}/{q})", rounded(0)
    # A sequence of whole numbers gets no fractions as corrections.
    if all(type(x) is not int or slope * n % 1 == 0 for n, x in tail.items()):
        yield f"{multiple}/{q}", lambda n: slope * n
    for shift in sorted(range(q), key=lambda shift: -commonest(shift)[1])[:TRIED_ROUNDINGS]:
        if isinstance(constant := commonest(shift)[0], int):
            shift += q * constant
            yield f"floor(({multiple}{_term(shift)})/{q})", rounded(shift)
            yield f"ceil(({multiple}{_term(shift - q + 1)})/{q})", rounded(shift)


def _corrected(line: str, name: str, rest: dict[int, Any], modulus: int) -> Iterator[str]:
    """The line plus the rest, with each likely value of the rest as the one that goes unsaid."""
    finite = Counter(x for x in rest.values() if abs(x) < math.inf)
    if not line or not finite:
        yield _choice(rest, name, modulus)
        return
    # Papers add a correction, so that form comes first, and wins a tie.
    for usual in min(finite), finite.most_common(1)[0][0]:
        sign = -1 if usual == max(rest.values()) else 1
        odd = {residue: sign * (x - usual) for residue, x in rest.items()}
        correction = f" {'+' if sign > 0 else '-'} {_choice(odd, name, modulus, last=0)}"
        yield line + _term(usual) + (correction if any(odd.values()) else "")


def _least_modulus(by_residue: dict[int, Any], period: int) -> tuple[dict[int, Any], int]:
    for modulus in (m for m in range(1, period) if period % m == 0):
        folded = {residue % modulus: x for residue, x in by_residue.items()}
        if all(folded[residue % modulus] == x for residue, x in by_residue.items()):
            return folded, modulus
    return by_residue, period


def _choice(values: dict[int, Any], name: str, modulus: int, last: Any = None) -> str:
    """A value for each residue. The commonest comes last, unless another is given."""
    residues = defaultdict(list)
    for residue, value in sorted(values.items()):
        residues[value].append(residue)
    *rare, usual = sorted(residues, key=lambda value: (value == last, len(residues[value]), -value))
    text = "".join(f"{x} if {_among(f'{name} % {modulus}', residues[x])} else " for x in rare)
    return f"({text}{usual})" if rare else str(usual)


def _among(text: str, numbers: list[int]) -> str:
    return f"{text} == {numbers[0]}" if len(numbers) == 1 else f"{text} in {numbers}"


def _term(constant: Any) -> str:
    return f" {'+' if constant > 0 else '-'} {abs(constant)}" if constant else ""
