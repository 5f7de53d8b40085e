"""From pasted text to plain values: the brackets of Python, Sage, numpy, MATLAB and Mathematica.

A value is a string, a Number, None, a bool, a list, a tuple, a dict, or one of the classes here.
"""

import re
from dataclasses import dataclass
from typing import Any

from ....errors import InputError
from ..builder import VERTEX_ATTRIBUTES, numbered
from ..graphs.graph6 import parse_line
from ..limits import check_nesting, check_order
from ..names import plain_spelling
from ..source import Source, naming_errors
from ..tokens import Tokens
from .json_text import Number

# Before a bracket, `<-` is R's assignment.
LINK = (
    r"<--?>|<=>|--?>|<--?(?!\s*[\w.]*[\[({])|--|"
    r"\\\[(?:Undirected|Directed)Edge\]|[–—←→↔\uf3d4\uf3d5]"
)
# What follows a prompt is a question, with its answer below, unless it builds a graph from a code.
# Maple names its package, and may end with a colon.
BLANK = r"""(?:\s+|sage:(?=[\w =]*Graph\(r?['"])
    |with\(GraphTheory\)[:;]|GraphTheory:-|(?<=\)):\s*\Z
    |(?:[#%]|//|```|>>>|sage:|In\ ?\[\d+\]:)[^\n]*|Out\[\d+\](?:=|:))*+"""
_TOKEN = re.compile(
    BLANK
    + rf"""(?:\(\*.*?\*\)\s*|<class\ '\w+'>,\s*)*+(?:
        (?P<link>{LINK}|(?<=[\w'"])-|-(?=\s))
        | (?P<number>[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?![\w.]))
        | (?P<raw>(?<=\()r(?:"[^"\n]*+"|'[^'\n]++'(?=[,)])))
        | (?P<word>\w(?:[\w.]*\w)?'*)
        | (?P<quoted>"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+')
        | (?P<mark>\.\.\.|<\||\|>|:=|<-|\S)
    )""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}", "<|": "|>"}
_CONSTANTS = {"None": None, "True": True, "False": False}
_CONSTANTS |= {"null": None, "true": True, "false": False}
_ESCAPE = re.compile(r"\\(?:u([0-9a-fA-F]{4})|x([0-9a-fA-F]{2})|([\\'\"/]))")
_EDGE_CALLS = {"UndirectedEdge": False, "TwoWayRule": False, "DirectedEdge": True, "Rule": True}
_MATRIX_CALLS = "[mM]atrix|AdjacencyGraph|MatrixForm"
_WRAPPING_CALLS = (
    r"add_edges(?:_from)?|array|tensor|list|tuple|(?:frozen)?set|(?:default|Ordered)?[dD]ict|(?:Multi)?(?:Di)?Graph"
    r"|(?:Out)?Edge(?:Data)?View|A(?:djacency|tlas)View|u?int\d+|float\d+|str_"
)
_SAGE_FORMATS = (
    r"graph6|sparse6|list_of_edges|vertices_and_edges|dict_of_\w+|(?:weighted_)?adjacency_matrix"
)
_KINDS = ("ZZ", "QQ", "list", "set", "undirected")
_DROPPED_OPTIONS = {
    "weights": re.compile("Edge(?:Weight|Cost|Capacity)|edge_attrs"),
    VERTEX_ATTRIBUTES: re.compile("Vertex(?:Weight|Capacity|Coordinates)|pos|vertex_attrs"),
}
CALLS = rf"(?:\w+\.)*(?:{'|'.join(_EDGE_CALLS)}|{_MATRIX_CALLS}|{_WRAPPING_CALLS})"


class Braces(list[Any]):
    """A Python set, or a Mathematica list."""


class MatrixRows(list[Any]):
    """Rows that the text itself calls a matrix."""


@dataclass(frozen=True)
class Chain:
    """`a -> b`, or `1-2-3`: an edge from each end to the next."""

    ends: list[Any]
    directed: bool
    is_tight: bool = False
    """It has only hyphens with no space around them, as a name may have."""


@dataclass(frozen=True)
class Setting:
    """`name = value`."""

    name: str
    value: Any


@dataclass(frozen=True)
class Annotated:
    """The data of a call whose options say more about the graph."""

    value: Any
    dropped: list[str]


def parse(source: Source) -> list[tuple[int, Any]]:
    """The values at the top level, with the lines on which they start."""
    tokens = Tokens(source, _TOKEN)
    values = []
    while tokens.text:
        if not tokens.skip(",", ";"):
            values.append((tokens.line, _item(tokens, 0)))
    return values


def name_of(value: Any) -> str:
    """The vertex that a value stands for. A tuple is written `(0, 1)`, however it came."""
    if isinstance(value, Number):
        return plain_spelling(value.removesuffix(".")) if "." in value else str(value)
    if isinstance(value, str) and value:
        # Half a surrogate pair can be written, but not printed.
        return value.encode("utf-8", "backslashreplace").decode()
    if isinstance(value, list | tuple) and value:
        return f"({', '.join(map(name_of, value))})"
    raise InputError(f"{str(value)[:40]!r} stands where the name of a vertex should be")


def _item(tokens: Tokens, depth: int) -> Any:
    is_word = tokens.kind == "word"
    value = _operand(tokens, depth)
    is_named = is_word and isinstance(value, str) and tokens.kind == "mark"
    if is_named and tokens.skip("=", ":=", "<-"):
        return Setting(value, _operand(tokens, depth))
    return _chain(value, tokens, depth) if tokens.kind == "link" else value


def _chain(first: Any, tokens: Tokens, depth: int) -> Chain:
    """Beside another kind of link, as in `IL-6 -> MYC`, a tight hyphen is a part of a name."""
    ends, directed = [[first]], False
    while tokens.kind == "link":
        is_spaced, link = bool(tokens.gap), tokens.take()
        directed |= link in ("->", "-->", "→", "<-", "<--", "←", "\uf3d5", r"\[DirectedEdge]")
        if link != "-" or is_spaced or tokens.gap:
            ends.append([])
        ends[-1].append(_operand(tokens, depth))
    if len(ends) == 1:
        return Chain(ends[0], directed, is_tight=True)
    return Chain(
        [end[0] if len(end) == 1 else "-".join(map(name_of, end)) for end in ends], directed
    )


def _operand(tokens: Tokens, depth: int) -> Any:
    if tokens.kind == "number":
        return Number(tokens.take())
    if tokens.kind == "raw":
        return tokens.take()[2:-1]
    if tokens.kind == "quoted":
        text = _ESCAPE.sub(lambda m: m[3] or chr(int(m[1] or m[2], 16)), tokens.take()[1:-1])
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    if tokens.kind == "word":
        word, line = tokens.text, tokens.line
        tokens.take()
        if tokens.text in ("(", "[") and not tokens.gap:
            if not re.fullmatch(CALLS, word):
                cause = f"{word[:40]!r} would have to be run; paste the value that it gives"
                raise InputError(cause, line=line)
            arguments = _with_plain_options(_group(tokens, depth + 1))
            return _annotated(_call(word.rpartition(".")[2], arguments, line), arguments)
        return _CONSTANTS.get(word, word)
    if tokens.text in _CLOSERS:
        return _group(tokens, depth + 1)
    if tokens.text == "...":
        raise tokens.error("'...' stands for a part that was not printed")
    raise tokens.unexpected("a name, a number or a bracket")


def _group(tokens: Tokens, depth: int) -> Any:
    line = tokens.line
    check_nesting(depth, line)
    opener = tokens.take()
    rows: list[list[Any]] = [[]]
    members: list[tuple[Any, Any]] = []
    while not tokens.skip(_CLOSERS[opener]):
        item = _item(tokens, depth)
        if opener == "{" and tokens.skip(":"):
            members.append((item, _item(tokens, depth)))
        elif opener == "<|" and isinstance(item, Chain) and len(item.ends) == 2:
            members.append((item.ends[0], item.ends[1]))
        else:
            rows[-1].append(item)
        # In MATLAB a new line starts a row, as a semicolon does. numpy wraps inner rows only.
        breaks_line = depth == 1 and opener == "[" and isinstance(item, str) and "\n" in tokens.gap
        if not tokens.skip(",") and (tokens.skip(";") or breaks_line):
            rows.append([])
    if members or (opener in ("{", "<|") and rows == [[]]):
        return _dictionary(members, rows, line)
    rows = [row for row in rows if row] or [[]]
    if len(rows) > 1 and all(isinstance(row[0], str) for row in rows):
        return rows
    items = [item for row in rows for item in row]
    return tuple(items) if opener == "(" else Braces(items) if opener == "{" else items


def _dictionary(members: list[tuple[Any, Any]], rest: list[list[Any]], line: int) -> dict[str, Any]:
    dictionary = {name_of(key): value for key, value in members}
    if any(rest) or len(dictionary) < len(members):
        raise InputError("a dictionary needs one value for each key, and no key twice", line=line)
    return dictionary


def _with_plain_options(arguments: Any) -> list[Any]:
    """Mathematica's options are rules, alone, or in a list after that of the edges."""
    plain: list[Any] = []
    for at, argument in enumerate(arguments):
        rules = argument if isinstance(argument, Braces) else [argument]
        are_rules = bool(rules) and all(isinstance(rule, Chain) and rule.directed for rule in rules)
        follows_edges = at > 1 or (at == 1 and _has_chains(arguments[0]))
        if are_rules and (follows_edges or isinstance(argument, Chain)):
            plain += [Setting(str(rule.ends[0]), rule.ends[1:]) for rule in rules]
        else:
            plain.append(argument)
    return plain


def _has_chains(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, Chain) for item in value)


def _annotated(value: Any, arguments: list[Any]) -> Any:
    names = [option.name for option in arguments if isinstance(option, Setting)]
    dropped = [
        what for what, option in _DROPPED_OPTIONS.items() if any(map(option.fullmatch, names))
    ]
    return Annotated(value, dropped) if dropped else value


def _call(name: str, arguments: Any, line: int) -> Any:
    """Well-known constructors only wrap their data. Options such as `dtype=int` are left out."""
    if name in _EDGE_CALLS and len(arguments) in (2, 3):
        return Chain(list(arguments[:2]), _EDGE_CALLS[name])
    data = [
        argument
        for argument in arguments
        if not isinstance(argument, Setting | Chain) and argument not in _KINDS
    ]
    options = {option.name: option.value for option in arguments if isinstance(option, Setting)}
    if not re.fullmatch(_SAGE_FORMATS, str(options.get("format", "list_of_edges"))):
        raise InputError(f"the format {str(options['format'])[:40]!r} is not read", line=line)
    if name == "Graph" and len(data) == 1 and type(data[0]) is str:
        return _decoded(data[0], line)
    if name == "Graph" and len(data) < 2 and {"n", "edges"} & options.keys():
        parts = {"edges": data[0] if data else [], **options}
        return {key: parts[key] for key in ("n", "edges") if key in parts}
    if len(data) == 2 and name == "Graph":
        return {"vertices": _vertices(data[0], data[1] or Braces(), line), "edges": data[1] or []}
    if len(data) > 1 or name in _EDGE_CALLS:
        raise InputError(f"{name} is understood with one list or dictionary only", line=line)
    # numpy prints any array of two dimensions as `array`, so that says nothing.
    if data and isinstance(data[0], list) and re.fullmatch(_MATRIX_CALLS, name):
        return MatrixRows(data[0])
    if data and name.endswith("Dict") and isinstance(data[0], list):
        raise InputError(f"write the {name} as a plain dictionary", line=line)
    return data[0] if data else []


def _vertices(given: Any, edges: Any, line: int) -> Any:
    """Before a set of edges, Maple takes a number n for the vertices 1 to n."""
    if isinstance(given, Number) and re.fullmatch(r"\d{1,18}", given) and isinstance(edges, Braces):
        names = numbered(check_order(int(given), line), 1)
        if {name_of(end) for edge in edges if isinstance(edge, list) for end in edge} <= set(names):
            return list(map(Number, names))
    return given


def _decoded(code: str, line: int) -> dict[str, Any]:
    """Sage takes a string for graph6 or sparse6."""
    with naming_errors("", line):
        graph = parse_line(code).graph
    edges = [(str(u), str(v)) for u, row in enumerate(graph.adjacency) for v in row if u < v]
    return {"vertices": list(graph.names), "edges": edges}
