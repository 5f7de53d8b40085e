"""Decide a statement on an endless range, by cutting it into pieces on which all is linear.

A *piece* holds the numbers base + Σ stepᵢ · xᵢ, with 0 ≤ xᵢ < countᵢ. One count may be infinite.
The statement is evaluated with n as that sum. Where a comparison or a floor is not the same all
over the piece, it asks for a cut, and is evaluated again on each part.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ....errors import UndecidedError
from ..language.arithmetic import Symbolic, exact

MOST_PIECES = 200_000


class NotLinearError(UndecidedError):
    """No cutting will do. The interpreter adds which part of the statement is to blame."""


@dataclass(frozen=True)
class Piece:
    base: int
    steps: tuple[int, ...]
    counts: tuple[Any, ...]

    @classmethod
    def of(cls, base: int, axes: list[tuple[int, Any]]) -> "Piece":
        kept = [(step, count) for step, count in axes if count > 1]
        return cls(base, tuple(step for step, _ in kept), tuple(count for _, count in kept))

    @property
    def number(self) -> Any:
        return _linear(self, Fraction(self.base), tuple(map(Fraction, self.steps)))

    @property
    def axes(self) -> list[tuple[int, Any]]:
        return list(zip(self.steps, self.counts, strict=True))

    @property
    def period(self) -> int | None:
        """None if it is finite."""
        return next((step for step, count in self.axes if count == math.inf), None)

    @property
    def first_end(self) -> int:
        """Just past its last number, or the last of its first period."""
        return (
            self.base + sum(step * (count - 1) for step, count in self.axes if count < math.inf) + 1
        )

    def members(self, below: int) -> list[int]:
        numbers = [self.base] * (self.base < below)
        for step, count in self.axes:
            numbers = [x for n in numbers for x in range(n, min(below, n + step * count), step)]
        return numbers

    def cut(self, axis: int, at: int) -> "_CutError":
        (step, count), others = self.axes[axis], self.axes[:axis] + self.axes[axis + 1 :]
        before = Piece.of(self.base, [*others, (step, at)])
        return _CutError([before, Piece.of(self.base + step * at, [*others, (step, count - at)])])

    def folded(self, axis: int, length: int) -> "_CutError":
        """That axis becomes two, as x = i + length · j."""
        (step, count), others = self.axes[axis], self.axes[:axis] + self.axes[axis + 1 :]
        if count < math.inf and count % length:
            return self.cut(axis, count - count % length)
        rounds = count if count == math.inf else count // length
        return _CutError([Piece.of(self.base, [*others, (step, length), (step * length, rounds)])])


class _CutError(Exception):
    def __init__(self, parts: list[Piece]) -> None:
        self.parts = parts


def on_pieces(whole: Piece, function: Callable[[Piece], Any]) -> Iterator[tuple[Piece, Any]]:
    """The function's value on each piece of a partition. Smaller numbers tend to come first."""
    waiting = [whole]
    for _ in range(MOST_PIECES):
        if not waiting:
            return
        piece = waiting.pop()
        try:
            value = function(piece)
        except _CutError as cut:
            waiting += reversed(cut.parts)
        else:
            yield piece, value
    raise UndecidedError(f"the statement splits the range into more than {MOST_PIECES:,} pieces")


def _linear(piece: Piece, start: Fraction, slopes: tuple[Fraction, ...]) -> Any:
    return Linear(piece, start, slopes) if any(slopes) else exact(start)


@dataclass(frozen=True, eq=False)
class Linear(Symbolic):
    """start + Σ slopeᵢ · xᵢ on a piece. It is never constant."""

    piece: Piece
    start: Fraction
    slopes: tuple[Fraction, ...]

    def __str__(self) -> str:
        return f"{self.start}, and so on"

    def constant(self) -> Any:
        axis = max(range(len(self.slopes)), key=self._spread)
        if (count := self.piece.counts[axis]) == math.inf:
            raise NotLinearError
        raise self.piece.cut(axis, count // 2)

    def __add__(self, other: Any) -> Any:
        if not isinstance(other, Linear):
            return Linear(self.piece, self.start + other, self.slopes)
        slopes = tuple(a + b for a, b in zip(self.slopes, other.slopes, strict=True))
        return _linear(self.piece, self.start + other.start, slopes)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Linear):
            (other if other._is_bounded else self).constant()
        return _linear(
            self.piece, self.start * other, tuple(slope * other for slope in self.slopes)
        )

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Any:
        return self * -1

    def __sub__(self, other: Any) -> Any:
        return self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        return other.constant() if isinstance(other, Linear) else self * (1 / Fraction(other))

    def __floordiv__(self, other: Any) -> Any:
        return math.floor(self / other)

    def __mod__(self, other: Any) -> Any:
        return self - self // other * other

    def __rtruediv__(self, _: Any) -> Any:
        return self.constant()

    __rfloordiv__ = __rmod__ = __rtruediv__

    def __ceil__(self) -> Any:
        return -math.floor(-self)

    def __floor__(self) -> Any:
        """Whole slopes pass through. What is left must not reach the next integer."""
        wholes = tuple(Fraction(round(slope)) for slope in self.slopes)
        for axis, (slope, count) in enumerate(zip(self.slopes, self.piece.counts, strict=True)):
            if 1 < slope.denominator < count:
                raise self.piece.folded(axis, slope.denominator)
        below = math.floor(self.start)
        floor = _linear(self.piece, Fraction(below), wholes)
        # Each of these asks for a cut unless it is all over the piece as it is at the base.
        _is_negative(self - floor)
        _is_negative(self - floor - 1)
        return floor

    def __lt__(self, other: Any) -> bool:
        return other > 0 if isinstance(other, float) else _is_negative(self - other)

    def __gt__(self, other: Any) -> bool:
        return other < 0 if isinstance(other, float) else _is_negative(other - self)

    def __le__(self, other: Any) -> bool:
        return not self > other

    def __ge__(self, other: Any) -> bool:
        return not self < other

    @property
    def _is_bounded(self) -> bool:
        return all(self._spread(axis) < math.inf for axis in range(len(self.slopes)))

    def _spread(self, axis: int) -> Any:
        slope, count = self.slopes[axis], self.piece.counts[axis]
        return slope and (count if count == math.inf else abs(slope) * (count - 1))


def _is_negative(value: Any) -> bool:
    """All over the piece, or nowhere."""
    if not isinstance(value, Linear):
        return bool(value < 0)
    is_negative = value.start < 0
    against = [
        axis for axis, slope in enumerate(value.slopes) if slope and (slope > 0) == is_negative
    ]
    spreads, room = list(map(value._spread, against)), abs(value.start)
    if math.inf not in spreads and (
        sum(spreads) < room or (sum(spreads) == room and not is_negative)
    ):
        return is_negative
    # Cut the axis that goes furthest against the sign, where that alone would change it.
    axis = max(against, key=value._spread)
    steps, count = room / abs(value.slopes[axis]), value.piece.counts[axis]
    at = math.ceil(steps) if is_negative else math.floor(steps) + 1
    raise value.piece.cut(axis, at if at < count else count // 2)
