"""Which format a text is in. The first step that answers decides:

1. `--format`.
2. A format that is known and not read (foreign.py), which is refused by name.
3. The extension, if only one format uses it.
4. The claims below, from top to bottom. Each format says whether the text is its own.
5. What would pass for rows and is none, which is refused with the reason.
6. The claims of the formats made of rows.
7. A table, which still has to earn acceptance (tables/reader.py).
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ...errors import InputError
from .foreign import UnreadFormatError, foreign_format, is_or_library
from .graphs import adjacency, graph6, igraph, metis, molecules, tgf
from .pasted import reader as pasted
from .source import ReadOptions, Source
from .tables.cells import has_bracketed_names

TABLE = "table"
_SNIFFED_CHARACTERS = 2**20
_SUFFIXES = {
    suffix: name
    for name, suffixes in {
        "graph6": ".g6 .graph6",
        "sparse6": ".s6 .sparse6",
        "dimacs": ".col .clq .dimacs",
        "pace": ".gr",
        "mtx": ".mtx .mm",
        "gml": ".gml",
        "graphml": ".graphml",
        "json": ".json .jsonl",
        "newick": ".nwk .newick .nhx .tre",
        "dot": ".dot .gv",
        "pajek": ".paj",
        "metis": ".metis",
        "adjlist": ".adjlist",
        "smiles": ".smi .smiles",
        "mol": ".mol .sdf",
    }.items()
    for suffix in suffixes.split()
}


class _Claim(NamedTuple):
    format: str
    holds: Callable[[Source], bool]
    despite_table_options: bool = False
    """As a table the text would be misread, even with `--header` or `--columns`."""


def _starts(pattern: str) -> Callable[[Source], bool]:
    return lambda source: bool(
        re.match(pattern, source.text[:_SNIFFED_CHARACTERS], re.IGNORECASE | re.MULTILINE)
    )


def _is_newick(source: Source) -> bool:
    starts = _starts(r"(?:\s*+(?:#[^\n]*+|\[[^\]]*+\]))*+\s*\((?![^\n()]*\)[ \t,;]+\()")(source)
    return starts and (";" in source.text or not has_bracketed_names(source))


_DOT_COMMENTS = r"(?:\s++|(?:#|//|```)[^\n]*+|/\*[\s\S]*?\*/)*+"
# Before `(` or an assignment, the word `graph` is a program's.
_DOT_OPENING = r"(?:strict\s+)?(?:di)?graph\b(?!\s*(?:[(=]|:=|<-))[^\n\[{]*\s*\{(?!['}])"
_CALL = re.compile(
    r"(?:> )?(?:[\w.]+\s*(?:=|:=|<-)\s*)?[\w.:]+(?=.*[,-])\((?:[^()]|\([^()]*\))*+\)[.;,]*"
)
_CLAIMS = (
    # Formats that announce themselves.
    _Claim("dot", _starts(_DOT_COMMENTS + _DOT_OPENING), True),
    _Claim("mol", _starts(r"(?:.*\n){0,5}" + molecules.COUNTS_LINE.pattern), True),
    _Claim(
        "pajek",
        _starts(
            r"(?:\s*+(?:[%#]|\*(?:network|description|partition|vector)\b)[^\n]*+)*+\s*\*vertices\b"
        ),
        True,
    ),
    _Claim("igraph", igraph.recognises, True),
    _Claim("mtx", _starts(r"\s*%+MatrixMarket")),
    _Claim("graphml", _starts(r"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)")),
    _Claim("json", _starts(r"""\s*(?:\{\s*["}]|\[\s*[\[{])""")),
    _Claim("dimacs", _starts(r"(?:\s*+[c#%][^\n]*+)*+\s*p[ \t]+[a-z]+[ \t]+\S+[ \t]+\S+[ \t]*$")),
    _Claim("gml", _starts(r"(?:\s*+(?:#|creator\b|version\b)[^\n]*+)*+\s*graph\s*\[(?!\s*\{)")),
    # Formats that have a syntax of their own.
    _Claim("pasted", pasted.recognises_value),
    _Claim("newick", _is_newick),
    _Claim("graph6", graph6.recognises),
)
# Formats made of rows, which the whole text must fit.
_ROW_CLAIMS = (
    _Claim("tgf", tgf.recognises, True),
    _Claim("metis", metis.recognises, True),
    _Claim("adjlist", adjacency.recognises),
    _Claim("pairs", pasted.recognises_typed_edges),
)


def recognise(source: Source, options: ReadOptions) -> str:
    if options.format:
        return options.format
    if source.is_sheet:
        has_lists = not options.describes_table and adjacency.has_bare_lists(source)
        return "adjlist" if has_lists else TABLE
    if foreign := foreign_format(source.text, source.suffix):
        raise UnreadFormatError(f"this is {foreign}, which is not read")
    if source.suffix in _SUFFIXES:
        return _SUFFIXES[source.suffix]
    if claimed := _claimed(_CLAIMS, source, options):
        return claimed
    _refuse_false_table(source, options)
    return _claimed(_ROW_CLAIMS, source, options) or TABLE


def _claimed(claims: tuple[_Claim, ...], source: Source, options: ReadOptions) -> str | None:
    allowed = (c for c in claims if c.despite_table_options or not options.describes_table)
    return next((claim.format for claim in allowed if claim.holds(source)), None)


def _refuse_false_table(source: Source, options: ReadOptions) -> None:
    if is_or_library(line for _, line in source.content()):
        raise UnreadFormatError("this is a set-cover file of OR-Library, and holds no graph")
    if options.describes_table or not source.opening:
        return
    line = next(source.content())[0]
    if _CALL.fullmatch(source.opening[0]) and all(map(_CALL.fullmatch, source.opening[-2:])):
        cause = "this is a program, which would have to be run; write each edge as 'a b'"
        raise InputError(cause, line=line)
    if graph6.has_values(source):
        cause = "each line may be a graph6 code with a value, or an edge"
        raise InputError(f"{cause}; keep the codes alone, or use --format edgelist", line=line)
