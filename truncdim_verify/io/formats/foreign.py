"""Formats that are known and not read. Most would pass for tables, so they are named instead."""

import re
from collections.abc import Iterable

from ...errors import InputError
from .names import kind_of


class UnreadFormatError(InputError):
    """The file is in no format that is read, so the message goes on to list those."""


_MAGIC = {
    "an OpenDocument spreadsheet": rb"PK\x03\x04.{26}mimetypeapplication/vnd\.oasis",
    "a zip archive": rb"PK(?:\x03\x04|\x05\x06)",
    "a tar archive": rb".{257}ustar[\x00 ]",
    "a 7z archive": rb"7z\xbc\xaf",
    "a RAR archive": rb"Rar!\x1a",
    "a Zstandard archive": rb"\x28\xb5\x2f\xfd",
    "an xls or other old Office file": rb"\xd0\xcf\x11\xe0",
    "a PDF document": rb"%PDF-\d",
    "a MATLAB data file": rb"MATLAB \d\.\d MAT-file",
    "a numpy array file": rb"\x93NUMPY",
    "an HDF5 file": rb"\x89HDF\r",
    "a Parquet file": rb"PAR1\x15",
    "a Python pickle": rb"\x80[\x02-\x05]",
    "planar code": rb">>planar_code",
}
_SUFFIXES = {
    ".d6": "digraph6",
    ".gexf": "GEXF",
    ".lgl": "LGL",
    ".nex": "NEXUS",
    ".nexus": "NEXUS",
    ".yaml": "YAML",
    ".yml": "YAML",
}
_TOP = r"\A(?:\s*+(?:[#%;]|//|```)[^\n]*+)*+\s*+"
_LINE = r"^[ \t]*+"
_SIGNATURES = {
    "LEDA": _TOP + r"LEDA\.GRAPH",
    "GDF": _TOP + r"(?:node|edge)def>",
    "GEXF": _LINE + r"(?:<\?xml[^>]*>\s*)?<gexf",
    "NEXUS": _LINE + r"(?:#nexus\b|begin (?:trees|taxa);)",
    "Mermaid": _LINE + r"(?:```mermaid|(?:flowchart|graph)[ \t]+(?-i:T[BD]|BT|LR|RL)(?:;|\s*$)"
    r"(?=[\s\S]*?(?:--|==|-\.)))",
    "EPANET or SWMM": _LINE + r"\[(?:junctions|pipes|conduits|reservoirs)\][ \t]*$",
    "MATPOWER": _LINE + r"(?:function\s+mpc\s*=|mpc\.(?:version|baseMVA|bus|branch)\s*=)",
    "OpenDSS": _LINE + r"new\s+(?:object=)?\"?(?:circuit|line)\.\S+[ \t]+\w+=",
    "UCINET DL": _LINE + r"dl[\s,]+n[rc]?\s*=",
    "Tulip": _TOP + r"\(tlp\s",
    "TSPLIB": _LINE + r"(?:node_coord|edge_data|edge_weight)_section\b",
    "SteinLib": _LINE + r"(?:33D32945\b|section graph\s+nodes\b)",
    "LEMON's LGF": _TOP + r"@nodes[ \t]*$",
    "Netdraw VNA": _LINE + r"\*(?:node|tie) data[ \t]*$",
    "Network Workbench": _TOP + r"\*nodes\b[ \t\d]*$",
    "Graphs.jl's LG": _TOP
    + r"\d+,\d+,[ud],[^,\n]*+(?:,\d+,\w+,\w+)?\n\d+,\d+(?:,[\d.]+)?$(?!\n\d+,\d+,[ud])",
    "gSpan": _TOP + r"t # \d+\s+v \d",
    "digraph6": _TOP + r"(?:>>digraph6<<|&[?-~]+$)",
    "a printed scipy matrix": _TOP
    + r"<[^\n]*sparse (?:matrix|array)\b|\A\s*\(\d+, \d+\)\t[-\d.e+]+$",
    "igraph's print without its first line": r"\A(?![\s\S]*?^[ \t]*IGRAPH )[\s\S]*?"
    + _LINE
    + r"\[\d+\] +[^\s>-]+ *-[->] *\S",
    "a GAP session": _LINE + r"gap> ",
    "a list of facts in Prolog or ASP": _TOP
    + r"(?:[a-z]\w*\([^()\n]*\)[ \t]*\.[ \t]*)+(?:%[^\n]*)?$",
    "showg's list of edges": r"^Graph \d+, order \d+\.\n\d+ \d+$(?!\n\d \d\s*\Z)",
    "networkx's multiline adjacency list": _TOP + r"(?:\S+ 0\n)*+\S+ \d+\n\S+ \{(?:'[^\n]*)?\}$",
    "HTML": _TOP + r"<(?:!doctype html|html[ >]|table[ >])",
    "a LaTeX table or picture": _LINE + r"\\begin\{(?:tabular|tikzpicture|[bp]?matrix|array)\}",
    "a Git LFS pointer": r"\Aversion https://git-lfs",
    "YAML": r"\A\s*(?:%YAML|---\n\S+: [\[{])|"
    + _TOP
    + r"(?:---\s+)?(?:!!python|- (?:- |\[|\{|[\w\"']+: )"
    r"|(?:[\w\"' -]++:(?: [^\n]*+)?\n\s*+)*?[\w\"' -]++:[ \t]*\n\s*+- "
    r"|(?:[\w-]++: [^\n]*+\n)*+[a-z_][\w-]*+:\n +[a-z_\"'][\w\"'-]*+:\s)",
}
_SEARCHED_CHARACTERS = 2**14
_LGL_HUB = re.compile(r"# ?(\S+)")
_LGL_NEIGHBOUR = re.compile(r"(\S+)(?:\s+([-+]?[\d.]+(?:e[-+]?\d+)?))?")


def refuse_foreign_bytes(data: bytearray) -> None:
    for name, magic in _MAGIC.items():
        if re.match(magic, data, re.DOTALL):
            way_out = "unpack it first" if name.endswith("archive") else "save it as text"
            raise UnreadFormatError(f"this is {name}, which is not read; {way_out}")


def foreign_format(text: str, suffix: str) -> str | None:
    start = text[:_SEARCHED_CHARACTERS]
    for name, signature in _SIGNATURES.items():
        if re.search(signature, start, re.IGNORECASE | re.MULTILINE):
            return name
    return "LGL" if _is_lgl(start) else _SUFFIXES.get(suffix)


def is_or_library(lines: Iterable[str]) -> bool:
    """`m n`, then n costs, then m lists from 1..n, each on new lines and led by its length."""
    rows = (line.split() for line in lines)

    def take(count: int, taken: list[str]) -> list[int]:
        while len(taken) < count:
            taken += next(rows)
        if len(taken) != count:
            raise ValueError
        return list(map(int, taken))

    try:
        elements, sets = map(int, next(rows))
        first_costs = next(rows)
        # Rows of two may be edges, whatever they add up to.
        if len(first_costs) < 3:
            return False
        take(sets, first_costs)
        for _ in range(elements):
            length, *start = next(rows)
            members = take(int(length), start)
            if len({member for member in members if 1 <= member <= sets}) != len(members):
                return False
    except (ValueError, StopIteration):
        return False
    return elements > 1 and next(rows, None) is None


def _is_lgl(start: str) -> bool:
    """`# a`, then a's neighbours with optional weights. An edge list may have such comments too."""
    lines = start.split("\n")[: -1 if len(start) == _SEARCHED_CHARACTERS else None]
    hubs: list[str] = []
    rows: list[tuple[str, str, str]] = []
    for line in filter(None, map(str.strip, lines)):
        if hub := _LGL_HUB.fullmatch(line):
            hubs.append(hub[1])
        elif hubs and (row := _LGL_NEIGHBOUR.fullmatch(line)) and not re.search("[,;|]", line):
            rows.append((hubs[-1], row[1], row[2] or ""))
        else:
            return False
    if not rows or len({row[:2] for row in rows}) < len(rows) or any(u == v for u, v, _ in rows):
        return False
    names, weights = {row[1] for row in rows}, {row[2] for row in rows}
    if all("." in weight for weight in weights) and not any("." in name for name in names):
        return True
    # The comments must be names of the same kind as the rows have.
    kinds = {kind_of(name) for name in names}
    alike = not names.isdisjoint(hubs) or (set(map(kind_of, hubs)) <= kinds - {"word"})
    return alike and (len(hubs) > 1 or weights == {""} or "0" not in kinds)
