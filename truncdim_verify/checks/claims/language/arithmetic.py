"""Exact arithmetic, on numbers and on values of which only bounds are known.

A truth value that the bounds leave open is `Between(False, True)`, so logic needs no rules of its
own. Every result encloses the true one.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import product, repeat
from typing import Any

from ....errors import InputError

Number = int | Fraction | float
"""The only floats are the infinities."""

MAX_BITS = 4096
MOST_TRIED = 4096


@dataclass(frozen=True)
class Between:
    low: Number
    high: Number
    whole: bool = True

    def __str__(self) -> str:
        return f"{self.low}..{self.high}"


Value = Number | Between
MAYBE = Between(False, True)


class NotKnownError(Exception):
    """Bounds were given where only an exact value will do; or else the message says what failed."""


class Symbolic:
    """A number that varies over a piece of an endless range. It has Python's operators."""

    def constant(self) -> Any:
        """Never returns: it asks for the piece to be split, or says that no split will do."""


def fixed(value: Any) -> Any:
    return value.constant() if isinstance(value, Symbolic) else value


def exact(number: Any) -> Number:
    if isinstance(number, Symbolic):
        return number  # type: ignore[return-value]
    if isinstance(number, float):
        if math.isnan(number):
            raise InputError("this has no value")
        if math.isinf(number):
            return number
        number = Fraction(number)
    if max(number.numerator.bit_length(), number.denominator.bit_length()) > MAX_BITS:
        raise _too_large()
    result: Number = number if isinstance(number, int) or number.denominator > 1 else int(number)
    return result


def _too_large() -> InputError:
    return InputError(f"this number would have more than the limit of {MAX_BITS:,} bits")


def bounds(value: Value) -> tuple[Number, Number]:
    return (value.low, value.high) if isinstance(value, Between) else (value, value)


def is_truth(value: Value) -> bool:
    return isinstance(bounds(value)[0], bool)


def enclosing(*values: Value, whole: bool = True) -> Value:
    low, high = min(bounds(v)[0] for v in values), max(bounds(v)[1] for v in values)
    return low if low == high else Between(low, high, whole and all(map(_is_whole, values)))


def _is_whole(value: Value) -> bool:
    return value.whole if isinstance(value, Between) else isinstance(value, int)


def _monotone(function: Callable[..., Any], whole: bool | None = None) -> Callable[..., Value]:
    """For a function that only rises or only falls in each argument, the corners are enough."""

    def lifted(*values: Value) -> Value:
        if not any(map(isinstance, values, repeat(Between))):
            return exact(function(*values))
        corners = (exact(function(*corner)) for corner in product(*map(bounds, values)))
        return enclosing(*corners, whole=all(map(_is_whole, values)) if whole is None else whole)

    return lifted


def _by_trying(function: Callable[..., Any]) -> Callable[..., Value]:
    def choices(value: Value) -> range | list[Number]:
        if not isinstance(value, Between):
            return [value]
        if not value.whole or value.high - value.low > MOST_TRIED:
            raise NotKnownError
        return range(int(value.low), int(value.high) + 1)

    def lifted(*values: Value) -> Value:
        each = list(map(choices, values))
        if math.prod(map(len, each)) > MOST_TRIED:
            raise NotKnownError
        return enclosing(*(exact(function(*choice)) for choice in product(*each)))

    return lifted


def _dividing(lifted: Callable[..., Value]) -> Callable[..., Value]:
    def checked(dividend: Value, divisor: Value) -> Value:
        low, high = bounds(divisor)
        if low <= 0 <= high:
            raise InputError("division by zero") if low == high else NotKnownError
        return lifted(dividend, divisor)

    return checked


def _beside_infinity(function: Callable[[Any, Any], Any]) -> Callable[[Number, Number], Any]:
    """Beside an infinity only a number's sign matters. Python would round it to a float."""

    def exactly(a: Number, b: Number) -> Any:
        if isinstance(a, float) or isinstance(b, float):
            a, b = (x if isinstance(x, float) else float((x > 0) - (x < 0)) for x in (a, b))
        return function(a, b)

    return exactly


def _quotient(a: Number, b: Number) -> Number:
    return Fraction(a) / b if isinstance(a, int) else a / b


def _floored(a: Number, b: Number) -> Number:
    return a / b if isinstance(a, float) and math.isinf(a) else a // b


def _remainder(a: Number, b: Number) -> Number:
    if not (isinstance(a, float) or isinstance(b, float)):
        return a % b
    if isinstance(a, float) or (a and (a < 0) != (b < 0)):
        raise InputError("this has no value")
    return a


def _power(base: Number, exponent: Number) -> Number:
    base, exponent = fixed(base), fixed(exponent)
    if not isinstance(exponent, int):
        raise InputError("an exponent must be a whole number, so that the result is exact")
    if isinstance(base, float):
        # A large exponent would be rounded to a float, and lose its parity.
        return base ** (exponent % 2 + 2 if exponent > 0 else max(exponent, -1))
    base = Fraction(base)
    if base == 0 and exponent < 0:
        raise InputError("division by zero")
    if (max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent) > MAX_BITS:
        raise _too_large()
    return base**exponent


def _binomial(n: Number, r: Number) -> int:
    n, r = fixed(n), fixed(r)
    if not (isinstance(n, int) and isinstance(r, int)) or n < 0:
        raise InputError("binomial takes whole numbers, the first not negative")
    if not 0 <= r <= n:
        return 0
    fewer = min(r, n - r)
    if fewer and ((n // fewer).bit_length() - 1) * fewer > MAX_BITS:
        raise _too_large()
    return math.comb(n, r)


def _rounding(function: Callable[[Number], int]) -> Callable[..., Value]:
    return _monotone(lambda x: x if isinstance(x, float) else function(x), whole=True)


add, subtract, multiply = (
    _monotone(_beside_infinity(function)) for function in (operator.add, operator.sub, operator.mul)
)
divide = _dividing(_monotone(_beside_infinity(_quotient), whole=False))
floor_divide = _dividing(_monotone(_beside_infinity(_floored), whole=True))
remainder = _dividing(_by_trying(_remainder))
binomial, _whole_power = _by_trying(_binomial), _by_trying(_power)
floor, ceil = _rounding(math.floor), _rounding(math.ceil)
least, greatest = _monotone(min), _monotone(max)
less, at_most = _monotone(operator.lt, whole=True), _monotone(operator.le, whole=True)


def power(base: Value, exponent: Value) -> Value:
    if isinstance(base, Between) and base.low > 0 and isinstance(exponent, int):
        return _monotone(_power, whole=base.whole and exponent >= 0)(base, exponent)
    return _whole_power(base, exponent)


def absolute(value: Value) -> Value:
    return greatest(greatest(value, subtract(0, value)), 0)


def equal(a: Value, b: Value) -> Value:
    return least(at_most(a, b), at_most(b, a))


def negation(value: Value) -> Value:
    return equal(value, 0)


def truth(value: Value) -> Value:
    return value if isinstance(value, bool) else negation(negation(value))
