"""Square roots and logarithms. One that is not rational is enclosed very tightly.

So a comparison, `floor` or `ceil` of it is exact. Two roots are multiplied and compared by their
squares. Any other sum that happens to be rational stays between its bounds, and is never guessed.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from ....errors import InputError
from . import arithmetic
from .arithmetic import Between, NotKnownError, Number, Value, bounds, enclosing, exact, fixed

SPARE_BITS = 128


@dataclass(frozen=True)
class Irrational(Between):
    function: str = "sqrt"
    argument: Number = 0


def sqrt(x: Value) -> Value:
    return _rising(_root, x)


def log2(x: Value) -> Value:
    return _rising(_logarithm, x)


def log(x: Value, b: Value) -> Value:
    b = fixed(b)
    if isinstance(b, Between):
        raise NotKnownError
    if not 1 < b < math.inf:
        raise InputError("the base must be a number above 1")
    return _rising(partial(_logarithm_to, Fraction(b)), x)


def _logarithm_to(base: Fraction, x: Fraction) -> Value:
    low, high = bounds(arithmetic.divide(_logarithm(x), _logarithm(base)))
    # If it is p/q, the base is a q-th power, and so has more than q bits.
    near = Fraction(low).limit_denominator(base.numerator.bit_length())
    if low <= near <= high and x**near.denominator == base**near.numerator:
        return exact(near)
    return Irrational(low, high, False, f"log{base}", x)


def _rising(function: Callable[[Fraction], Value], x: Value) -> Value:
    ends = [
        end if end == math.inf else function(Fraction(max(end, -1)))
        for end in map(fixed, bounds(x))
    ]
    return enclosing(*ends, whole=False) if isinstance(x, Between) else ends[0]


def _precision(x: Fraction) -> int:
    return x.numerator.bit_length() + x.denominator.bit_length() + SPARE_BITS


def _root(x: Fraction) -> Value:
    if x < 0:
        raise InputError("a negative number has no square root")
    scale = x.denominator << _precision(x)
    square = int(x * scale**2)
    low = math.isqrt(square)
    if low**2 == square:
        return exact(Fraction(low, scale))
    return Irrational(
        exact(Fraction(low, scale)), exact(Fraction(low + 1, scale)), False, "sqrt", x
    )


@lru_cache(maxsize=4096)
def _logarithm(x: Fraction) -> Value:
    """Each squaring gives a binary digit. A lower and an upper mantissa are carried along."""
    if x <= 0:
        raise InputError("only a positive number has a logarithm")
    whole = x.numerator.bit_length() - x.denominator.bit_length()
    whole -= x < Fraction(2) ** whole
    if x == Fraction(2) ** whole:
        return whole
    digits = _precision(x)
    one, ends = 1 << 2 * digits, []
    for rounding in math.floor, math.ceil:
        mantissa, found = rounding(x / Fraction(2) ** whole * one), whole
        for _ in range(digits):
            digit = mantissa**2 >= 2 * one**2
            mantissa, found = rounding(Fraction(mantissa**2, one << digit)), 2 * found + digit
        ends.append(exact(Fraction(found + (rounding is math.ceil), 1 << digits)))
    return Irrational(ends[0], ends[1], False, "log2", x)


def _square(value: Any) -> Any:
    """Of a root or a positive rational number; otherwise None."""
    if isinstance(value, Irrational):
        return value.argument if value.function == "sqrt" else None
    return value**2 if isinstance(value, int | Fraction) and value > 0 else None


def on_squares(operation: Callable[[Value, Value], Value]) -> Callable[[Value, Value], Value]:
    """For a product or a quotient."""

    def through_squares(a: Value, b: Value) -> Value:
        if Irrational in (type(a), type(b)) and _square(a) and _square(b):
            return sqrt(operation(_square(a), _square(b)))
        return operation(a, b)

    return through_squares


def power(base: Value, exponent: Value) -> Value:
    if isinstance(base, Irrational) and _square(base):
        return sqrt(arithmetic.power(base.argument, exponent))
    return arithmetic.power(base, exponent)


def on_arguments(comparison: Callable[[Value, Value], Value]) -> Callable[[Value, Value], Value]:
    def compare(a: Value, b: Value) -> Value:
        if isinstance(a, Irrational) and isinstance(b, Irrational) and a.function == b.function:
            return comparison(a.argument, b.argument)
        return comparison(a, b)

    return compare
