"""Turn a formula as a paper prints it, or as LaTeX spells it, into the language of claims.

Some of what papers write can be meant in two ways, such as 1/2n. So the text is translated twice:
once with each sign binding as it does in Python, and once as a reader might take it instead.
"""

import keyword
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

_TOKEN = re.compile(
    r"""(\s*)(r?"[^"]*"|r?'[^']*'|\\[A-Za-z]+|\\.|[⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻]+"""
    r"|0[xob][\da-f_]+|\d[\d_]*\.?\d*(?:e[-+]?\d+)?|\.\d+"
    r"|[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ][^\W⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ]*|[<>=!]=|\*\*|//|\S)"
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻", "0123456789n+-")
_SPELLINGS = {
    "<=": r"≤ ⩽ \le \leq \leqslant",
    ">=": r"≥ ⩾ \ge \geq \geqslant",
    "!=": r"≠ \ne \neq",
    "*": r"· ⋅ × \cdot \times",
    "**": "^",
    "-": "− –",
    "inf": r"∞ \infty",
    "in": r"∈ \in",
    "mod": r"\mod \bmod",
    "≡": r"\equiv",
    "⌈": r"\lceil",
    "⌉": r"\rceil",
    "⌊": r"\lfloor",
    "⌋": r"\rfloor",
    r"\frac": r"\dfrac \tfrac",
    "": r"$ \left \right \big \Big \bigl \bigr \Bigl \Bigr \displaystyle \, \; \!",
    **{name: f"\\{name}" for name in ("min", "max", "dim", "gcd", "log")},
}
_PLAIN = {spelling: plain for plain, all_ in _SPELLINGS.items() for spelling in all_.split()}
_BRACKETS = {"(": ")", "[": "]", "{": "}", "\\{": "\\}", "⌈": "⌉", "⌊": "⌋"}
_FORMS = {"(": "({})", "[": "[{}]", "{": "{{{}}}", "\\{": "[{}]", "⌈": "ceil({})", "⌊": "floor({})"}
# Each takes as many groups in braces as its form has places.
_COMMANDS = {
    "\\frac": "({}/{})",
    "\\binom": "binomial({}, {})",
    "\\sqrt": "sqrt({})",
    "\\pmod": "(mod {})",
}
_RELATIONS = {"==", "!=", "<", "<=", ">", ">=", "≡"}
_DIVIDING = {"/", "//", "%", "**"}
# In a call of any other function, `k=2` names an argument.
_OF_CONDITIONS = {"implies", "all", "any", "sum", "min", "max"}
_BESIDE = "juxtaposed"
# A numeral stands before its factors and never after, and a modulus or () is no factor.
_NO_FACTOR = re.compile(r"\d|\(mod |\(\)")


@dataclass(frozen=True)
class _Part:
    """A sign, a word of the language, or a whole operand with its brackets."""

    text: str
    space: str = ""
    is_operand: bool = False
    is_raised: bool = False
    """Whether it is an exponent whose end can be seen, as in n² or n^{2}."""

    def __str__(self) -> str:
        return self.space + ("*" if self.text == _BESIDE else self.text)


def readings(text: str, names: Collection[str], functions: Collection[str]) -> list[str]:
    """One, or two if it is ambiguous. What cannot be translated is left for the parser to name."""
    loops = re.findall(r"\bfor ([\w, ]+?) in\b", text)
    variables = {*names, *re.findall(r"\w+", " ".join(loops))}
    # LaTeX lets braces be left off a single sign.
    braced = re.sub(r"(\\[dt]?frac) ?([^\W_]) ?([^\W_])", r"\1{\2}{\3}", text)
    try:
        found = (
            _Reader(braced, variables, functions, loosely).group() for loosely in (False, True)
        )
        return list(dict.fromkeys(found))
    except (_UnknownError, RecursionError):
        return [text]


class _UnknownError(Exception):
    """The brackets do not match, or a command lacks its groups."""


class _Reader:
    def __init__(
        self, text: str, variables: Collection[str], functions: Collection[str], loosely: bool
    ) -> None:
        self._tokens: list[tuple[str, str]] = []
        gap = ""
        for space, token in _TOKEN.findall(text):
            gap = gap or space
            if plain := _PLAIN.get(token, token):
                self._tokens.append((gap, plain))
                gap = ""
        self._tokens.reverse()
        self._variables, self._functions, self._loosely = variables, functions, loosely

    def group(self, closing: str | None = None, takes_keywords: bool = False) -> str:
        """The translation of all up to the closing bracket."""
        parts: list[_Part] = []
        while self._next != closing:
            if self._next is None:
                raise _UnknownError
            is_keyword = takes_keywords and bool(parts) and (not parts[1:] or parts[-2].text == ",")
            for part in self._parts(is_keyword):
                is_product = part.is_operand and parts and parts[-1].is_operand
                if part.is_raised and parts:
                    parts[-1] = replace(parts[-1], text=parts[-1].text + part.text)
                elif is_product and not _NO_FACTOR.match(part.text):
                    parts += [_Part(_BESIDE), replace(part, space="")]
                else:
                    parts.append(part)
        if closing:
            self._tokens.pop()
        return _text(self._with_moduli(self._with_products(parts)))

    @property
    def _next(self) -> str | None:
        return self._tokens[-1][1] if self._tokens else None

    def _parts(self, is_keyword: bool) -> Iterator[_Part]:
        space, token = self._tokens.pop()
        if token == "**" and self._next == "{":
            yield _Part(f"**{_enclosed(self._braces())}", is_raised=True)
        elif token in _BRACKETS:
            yield _Part(_FORMS[token].format(self.group(_BRACKETS[token])), space, True)
        elif token in _COMMANDS:
            groups = [self._braces() for _ in range(_COMMANDS[token].count("{}"))]
            groups = list(map(_enclosed, groups)) if token == "\\frac" else groups
            yield _Part(_COMMANDS[token].format(*groups), space, True)
        elif token[0] in "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻":
            exponent = _Reader(token.translate(_SUPERSCRIPTS), {"n"}, (), False).group()
            yield _Part(f"**{_enclosed(exponent)}", is_raised=True)
        elif token == "=":
            yield _Part("=" if is_keyword else "==", space)
        elif keyword.iskeyword(token) or token == "mod" or not re.match(r"[\w'\"]|\.\d", token):
            yield _Part(token, space)
        elif token in self._functions or not set(token) <= set(self._variables):
            yield _Part(self._call_or_name(token), space, True)
        else:
            # Such as tk, where t and k are names.
            letters = [token] if token in self._variables else token
            yield from (_Part(letter, space, True) for letter in letters)

    def _call_or_name(self, token: str) -> str:
        is_function = token in self._functions or token not in self._variables
        if not (self._next == "(" and token.isidentifier() and is_function):
            return token
        self._tokens.pop()
        return f"{token}({self.group(')', token not in _OF_CONDITIONS)})"

    def _braces(self) -> str:
        if self._next != "{":
            raise _UnknownError
        self._tokens.pop()
        return self.group("}")

    def _with_products(self, parts: list[_Part]) -> list[_Part]:
        """Loosely read, factors that stand side by side make up one divisor or exponent."""
        for at in reversed(range(1, len(parts)) if self._loosely else ()):
            signs = (part.text for part in reversed(parts[:at]) if part.text not in ("+", "-"))
            is_product = parts[at].is_operand and parts[at + 1 : at + 2] == [_Part(_BESIDE)]
            if is_product and next(signs, None) in _DIVIDING:
                end = at + 1
                while end < len(parts) and parts[end].text in (_BESIDE, "**"):
                    end += 2
                parts[at:end] = [replace(parts[at], text=f"({_text(parts[at:end])})")]
        return parts

    def _with_moduli(self, parts: list[_Part]) -> list[_Part]:
        """Each stretch between commas and words such as `and` is a comparison, or one side."""
        done: list[_Part] = []
        stretch: list[_Part] = []
        for part in parts:
            if part.text in (",", "=") or keyword.iskeyword(part.text):
                done += [*self._modular(stretch), part]
                stretch = []
            else:
                stretch.append(part)
        return done + self._modular(stretch)

    def _modular(self, parts: list[_Part]) -> list[_Part]:
        texts = [part.text for part in parts]
        relations = [at for at, text in enumerate(texts) if text in _RELATIONS]
        if texts[1:] and texts[-1].startswith("(mod "):
            at, modulus, is_congruence = len(parts) - 1, _enclosed(texts[-1][5:-1]), True
        elif "mod" in texts[1:-1]:
            at = texts.index("mod", 1)
            modulus, is_congruence = _enclosed(_text(parts[at + 1 :])), "≡" in texts
        else:
            return parts
        sign = texts[relations[0]] if len(relations) == 1 and relations[0] < at else None
        if sign in ("==", "!=", "≡") and (is_congruence or self._loosely):
            left, right = _text(parts[: relations[0]]), _text(parts[relations[0] + 1 : at])
            text = f"{_enclosed(left)} % {modulus} {sign.replace('≡', '==')} "
            return [_Part(f"{text}{_enclosed(right)} % {modulus}", parts[0].space)]
        if is_congruence:
            raise _UnknownError
        start = max((x + 1 for x in relations if x < at), default=0)
        end = min((x for x in relations if x > at), default=len(parts))
        left, right = _text(parts[start:at]), _text(parts[at + 1 : end])
        if self._loosely:
            left = f"({left})" if {"+", "-"} & set(texts[start + 1 : at]) else left
            right = f"({right})" if end > at + 2 else right
        remainder = _Part(f"{left} % {right}", parts[start].space, True)
        return self._modular([*parts[:start], remainder, *parts[end:]])


def _text(parts: list[_Part]) -> str:
    return "".join(map(str, parts)).strip()


def _enclosed(text: str) -> str:
    return text if re.fullmatch(r"\w+(\([^()]*\))?", text) else f"({text})"
