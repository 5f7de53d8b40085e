"""Which format a text is in. The first step that answers decides:

1. `--format`.
2. A format that is known and not read (foreign.py), which is refused by name.
3. The extension, if only one format uses it.
4. The claims below, from top to bottom. Each format says whether the text is its own.
5. A table, which still has to earn acceptance (tables/reader.py and tables/doubts.py).
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from .foreign import UnreadFormatError, foreign_format
from .graphs import adjacency, graph6, metis, tgf
from .options import ReadOptions
from .pasted import reader as pasted
from .source import Source
from .tables.compound import has_bracketed_names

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
_CLAIMS = (
    # Formats that announce themselves.
    _Claim(
        "dot", _starts(_DOT_COMMENTS + r"(?:strict\s+)?(?:di)?graph\b[^\n\[{]*\s*\{(?!['}])"), True
    ),
    _Claim("pajek", _starts(r"(?:\s*+(?:[%#]|\*network\b)[^\n]*+)*+\s*\*vertices\b"), True),
    _Claim("mtx", _starts(r"\s*%+MatrixMarket")),
    _Claim("graphml", _starts(r"\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)")),
    _Claim("json", _starts(r"""\s*(?:\{\s*["}]|\[\s*[\[{])""")),
    _Claim("dimacs", _starts(r"(?:\s*+[c#%][^\n]*+)*+\s*p[ \t]+[a-z]+[ \t]+\S+[ \t]+\S+[ \t]*$")),
    _Claim("gml", _starts(r"(?:\s*+(?:#|creator\b|version\b)[^\n]*+)*+\s*graph\s*\[(?!\s*\{)")),
    # Formats that have a syntax of their own.
    _Claim("pasted", pasted.recognises_value),
    _Claim("newick", _is_newick),
    _Claim("graph6", graph6.recognises),
    # Formats made of rows, which the whole text must fit.
    _Claim("tgf", tgf.recognises, True),
    _Claim("metis", metis.recognises, True),
    _Claim("adjlist", adjacency.recognises),
    _Claim("pairs", pasted.recognises_typed_edges),
)


def recognise(source: Source, options: ReadOptions) -> str:
    if options.format:
        return options.format
    if source.is_sheet:
        return (
            "adjlist" if not options.describes_table and adjacency.has_bare_lists(source) else TABLE
        )
    if foreign := foreign_format(source.text, source.suffix):
        raise UnreadFormatError(f"this is {foreign}, which is not read")
    if source.suffix in _SUFFIXES:
        return _SUFFIXES[source.suffix]
    for claim in _CLAIMS:
        if (claim.despite_table_options or not options.describes_table) and claim.holds(source):
            return claim.format
    return TABLE
