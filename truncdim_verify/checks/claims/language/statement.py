"""Read a statement, and point at its mistakes. Python's parser is used, and nothing is run."""

import ast
import difflib
import inspect
import re
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from types import MappingProxyType
from unicodedata import normalize

from ....definition import Parameter
from ....errors import InputError
from .arithmetic import exact
from .kinds import is_condition, mark_as_users, mixed_choice, value_asked
from .notation import readings
from .vocabulary import VALUE_NAMES, built_in

MAX_CHARACTERS = 100_000
MAX_DEPTH = 100
MAX_EXPONENT = 1000
SHOWN_AROUND = 50
STATEMENT = "the statement"

_OPERATORS = (
    *(ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv, ast.Mod, ast.Pow, ast.USub, ast.UAdd),
    *(ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.In, ast.NotIn, ast.Not),
)
_SPELLINGS = {"&": "and", "|": "or", "!": "not", "≡": "n ≡ r (mod m)"}
# graph6 may hold a backslash, which Python's parser would take for an escape. It never holds "!".
_GRAPH6 = re.compile(r"""graph6\( ?r?["'][:?-~]*["']""")
TAKE_A_VERTEX = "degree", "delete_vertex", "add_edge", "delete_edge", "rooted"
NOT_A_CONDITION = "this is a number, not a condition; for one of several values, write x in [2, 3]"
COMMA_IS_NO_AND = (
    "a comma makes a table of numbers, and this is a condition; join conditions with `and`, "
    "or put a table's columns in parentheses"
)
_VALUE_SIGNATURE = inspect.signature(lambda G, k=None, *, times=1, dominating=False: None)
Meanings = Mapping[str, Parameter | None]
"""The names that the user has defined: each is a parameter, or else a function."""
NO_MEANINGS: Meanings = MappingProxyType({})
Loop = ast.GeneratorExp | ast.ListComp


@dataclass(frozen=True)
class Statement:
    """`role` is where the text came from, such as `--where`."""

    text: str
    role: str = STATEMENT

    def __post_init__(self) -> None:
        object.__setattr__(self, "text", " ".join(self.text.split()))

    @classmethod
    def read(
        cls,
        text: str,
        role: str,
        names: Collection[str],
        defined: Meanings = NO_MEANINGS,
        notify: Callable[[str], None] = lambda _: None,
    ) -> "Statement":
        """Checked. What is not in the language as it stands is read as a paper would mean it."""
        given = cls(text, role)
        try:
            return given.check(names, defined)
        except InputError:
            functions = {*VALUE_NAMES, *built_in(), *defined}
            first, *other = readings(given.text, names, functions)
            if first == given.text:
                raise
        if other:
            raise InputError(f"{role} is ambiguous; write {first} or else {other[0]}")
        notify(f"{role} is read as {first}")
        return cls(first, role).check(names, defined)

    @cached_property
    def tree(self) -> ast.expr:
        if len(self.text) > MAX_CHARACTERS:
            raise self.error(f"it is longer than the limit of {MAX_CHARACTERS:,} characters", 0)
        if "#" in self.text:
            raise self.error("a comment would hide what follows it", self.text.index("#"))
        try:
            with warnings.catch_warnings(action="ignore"):
                text = _GRAPH6.sub(lambda code: code[0].replace("\\", "!"), self.text)
                return ast.parse(text, mode="eval").body
        except SyntaxError as error:
            at = min((error.offset or len(self.text) + 1) - 1, len(self.text))
            sign = self.text[at : at + 1]
            hint = f"; write {_SPELLINGS[sign]} for {sign}" if sign in _SPELLINGS else ""
            raise self.error(f"{error.msg.partition('. ')[0]}{hint}", at) from None
        except (RecursionError, MemoryError, ValueError):
            raise self.error("it is nested too deeply, or is not text", 0) from None

    @property
    def columns(self) -> list[ast.expr]:
        """The parts of a tuple, which a table shows side by side."""
        return self.tree.elts if isinstance(self.tree, ast.Tuple) else []

    def source(self, node: ast.expr) -> str:
        return self.text.encode()[node.col_offset : node.end_col_offset].decode()

    def error(self, cause: str, place: ast.expr | int) -> InputError:
        start, width = place, 1
        if isinstance(place, ast.expr):
            start = len(self.text.encode()[: place.col_offset].decode())
            width = len(self.source(place))
        assert isinstance(start, int)
        first = max(0, start - SHOWN_AROUND)
        shown = self.text[first : start + 2 * SHOWN_AROUND]
        error = InputError(f"{self.role}, column {start + 1}: {cause}")
        error.excerpt = shown, " " * (start - first) + "^" * min(width, 2 * SHOWN_AROUND)
        return error

    def check(self, names: Collection[str], defined: Meanings = NO_MEANINGS) -> "Statement":
        """Raise unless it is in the language, and uses these names and functions alone.

        It also puts the tree in the form that the interpreter takes.
        """
        waiting = [(self.tree, 1, names)]
        while waiting:
            node, depth, known = waiting.pop()
            if depth > MAX_DEPTH:
                raise self.error(f"it is nested deeper than the limit of {MAX_DEPTH}", node)
            if isinstance(node, Loop):
                parts = self._loop_parts(node, known)
            else:
                parts = [(part, known) for part in self._checked_parts(node, known, defined)]
            waiting += ((part, depth + 1, inner) for part, inner in reversed(parts))
        self._check_kinds()
        return self

    def _check_kinds(self) -> None:
        """A condition counts as 1 or 0 in arithmetic. Nowhere else may it pass for a number."""
        for node in ast.walk(self.tree):
            match node:
                case ast.BoolOp(values=parts) if False in map(is_condition, parts):
                    number = next(part for part in parts if is_condition(part) is False)
                    raise self.error(NOT_A_CONDITION, number)
                case ast.IfExp() if mixed_choice(node):
                    cause = "one branch is a condition and the other a number"
                    raise self.error(f"{cause}; are parentheses missing?", node)
        for part in self.columns or [self.tree]:
            if mixed_choice(part):
                raise self.error("this chooses between a condition and a number", part)
        comparisons = [x for x in self.columns if isinstance(x, ast.Compare | ast.BoolOp)]
        if comparisons and not self._is_in_parentheses():
            raise self.error(COMMA_IS_NO_AND, comparisons[0])

    def _is_in_parentheses(self) -> bool:
        """Only then does one more column after it make a pair, of this tuple and that column."""
        longer = Statement(f"{self.text.rstrip(',')}, 0").columns
        return isinstance(longer[0], ast.Tuple) and len(longer) == 2

    def _loop_parts(
        self, node: Loop, names: Collection[str]
    ) -> list[tuple[ast.expr, Collection[str]]]:
        """Each with the names that it can see."""
        parts: list[tuple[ast.expr, Collection[str]]] = []
        for clause in node.generators:
            parts.append((clause.iter, names))
            for target in getattr(clause.target, "elts", [clause.target]):
                if clause.is_async or not isinstance(target, ast.Name) or target.id == "inf":
                    raise self.error("write for x in …, or for u, v in …", clause.target)
                target.id = self.source(target)
                if target.id in names:
                    cause = f"{target.id} has a value already; choose another name"
                    raise self.error(cause, target)
                names = [*names, target.id]
            parts += ((condition, names) for condition in clause.ifs)
        return [*parts, (node.elt, names)]

    def _checked_parts(
        self, node: ast.expr, names: Collection[str], defined: Meanings
    ) -> list[ast.expr]:
        match node:
            case ast.Constant(value=int() | float() | str() | Fraction()):
                self._check_constant(node)
                return []
            case ast.Name():
                name = node.id = self._spelling(node, names)
                if name != "inf" and name not in names:
                    advice = _near(name, [*names, "inf"]) or f"; give it values with --for {name}=…"
                    raise self.error(f"{name} has no value{advice}", node)
                return []
            case ast.Call(func=ast.Name(id=name)):
                if name in defined:
                    mark_as_users(node, defined[name])
                if name not in defined or defined[name]:
                    self._check_call(node, name, defined)
                return [*node.args, *(keyword.value for keyword in node.keywords)]
            case ast.BinOp(op=op) | ast.UnaryOp(op=op) if isinstance(op, _OPERATORS):
                pass
            case ast.Compare(ops=ops) if all(isinstance(op, _OPERATORS) for op in ops):
                pass
            case ast.BoolOp() | ast.IfExp() | ast.List() | ast.Tuple() | ast.Set():
                pass
            case _:
                raise self.error("this is not part of the language of claims", node)
        return [part for part in ast.iter_child_nodes(node) if isinstance(part, ast.expr)]

    def _spelling(self, node: ast.Name, names: Collection[str]) -> str:
        """The parser folds ℓ into l. That is kept only where it cannot confuse two names."""
        if self.text.isascii():
            return node.id
        written = self.source(node)
        is_ambiguous = written in names or len(self._spellings[normalize("NFKC", written)]) > 1
        return written if is_ambiguous else node.id

    @cached_property
    def _spellings(self) -> dict[str, set[str]]:
        found = defaultdict(set)
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Name):
                found[normalize("NFKC", node.id)].add(self.source(node))
        return found

    def _check_constant(self, node: ast.Constant) -> None:
        """A decimal such as 0.1 means exactly what is written."""
        try:
            if isinstance(node.value, float):
                written = self.source(node).lower()
                if abs(int(written.partition("e")[2] or 0)) > MAX_EXPONENT:
                    raise InputError("this number is too large or too small")
                node.value = Fraction(written)  # type: ignore[assignment, unused-ignore]
            if not isinstance(node.value, str):
                node.value = exact(node.value)  # type: ignore[assignment, unused-ignore]
            elif "\\" in self.source(node):
                node.value = node.value.replace("!", "\\")
        except ValueError as error:
            raise self.error(str(error), node) from None

    def _check_call(self, node: ast.Call, name: str, defined: Collection[str]) -> None:
        """Arguments that are given by name are put in their places."""
        if not value_asked(node) and name not in built_in():
            known = [*VALUE_NAMES, *built_in(), *defined]
            advice = _near(name, known).replace("?", "? Or") or ";"
            cause = f"there is no function {name}{advice} add your own with --define"
            raise self.error(cause, node.func)
        signature = _VALUE_SIGNATURE if value_asked(node) else built_in()[name].signature
        try:
            bound = signature.bind(*node.args, **{str(k.arg): k.value for k in node.keywords})
            if bound.kwargs and not value_asked(node):
                raise TypeError("an argument is left out")
        except TypeError as error:
            usage = f"{name}({', '.join(signature.parameters)})"
            raise self.error(f"{error}; write {usage}", node) from None
        node.args = list(bound.args)
        node.keywords = [keyword for keyword in node.keywords if keyword.arg in bound.kwargs]


def names_in(node: ast.AST) -> set[str]:
    """Apart from those of functions."""
    parts = list(ast.walk(node))
    called = {part.func for part in parts if isinstance(part, ast.Call)}
    return {part.id for part in parts if isinstance(part, ast.Name) and part not in called}


def called_names(node: ast.expr) -> set[str]:
    calls = (part.func for part in ast.walk(node) if isinstance(part, ast.Call))
    return {called.id for called in calls if isinstance(called, ast.Name)}


def numbered_vertices(
    tree: ast.expr, names: Collection[str], defined: Collection[str]
) -> Iterator[ast.expr]:
    """Each vertex or edge, of a graph that depends on these names, that comes from no loop."""
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        if (word := getattr(call.func, "id", "")) in TAKE_A_VERTEX and word not in defined:
            *_, graph, vertex = call.args
            if not names_in(graph).isdisjoint(names) and names_in(vertex) <= set(names):
                yield vertex


def conjuncts(node: ast.expr) -> Iterator[ast.expr]:
    if isinstance(node, ast.BoolOp) and isinstance(node.op, ast.And):
        for part in node.values:
            yield from conjuncts(part)
    else:
        yield node


def has_loop(node: ast.expr) -> bool:
    return any(isinstance(part, Loop) for part in ast.walk(node))


def uses_values(node: ast.expr) -> bool:
    return any(map(value_asked, ast.walk(node)))


def _near(name: str, known: Collection[str]) -> str:
    """Only a slip of the keys. A name with a word more or less may well be another graph's."""
    typed = name.lower()
    alike = [other for other in known if typed in (other.lower(), f"{other}_graph")]
    slips = (
        other
        for other in difflib.get_close_matches(typed, known, 3, cutoff=0.75)
        if max(map(len, (Counter(other) - Counter(typed), Counter(typed) - Counter(other)))) <= 1
        and abs(len(other) - len(typed)) <= 1
        and other[0] == typed[0]
    )
    close = next(iter(alike), next(slips, None))
    # networkx counts a wheel's hub, so its names are not offered for ours.
    return f"; did you mean {close}?" if close and typed != "wheel_graph" else ""
