"""SMILES, molfiles and SD files, through RDKit: the atoms other than hydrogen, and their bonds."""

import re
from collections.abc import Iterator
from typing import Any

from ....errors import InputError
from ..builder import Draft, LoadedGraph
from ..source import Source
from ..tables.cells import split_table

COUNTS_LINE = re.compile(r"^[ \d]{6}.*V[23]000[ \t]*$", re.MULTILINE)
_END_OF_RECORD = re.compile(r"^\$\$\$\$.*\n?", re.MULTILINE)
_HEADING = re.compile(r"\w*smiles\b", re.IGNORECASE)
_SMILES = re.compile(r"(?:(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^\]\s]+\])[-=#$:/\\.()%\d]*+)++")
_CARBON_CHAIN = re.compile(r"(?:[Cc][=#()\d]*+){2}[CcNnOo]|C\(=")


def may_be_smiles(source: Source) -> bool:
    """Such lines are edges too, between a formula and a name, so this is only worth a note."""
    words = [_first_word(line) for line in source.opening if not _HEADING.search(line)]
    return all(map(_SMILES.fullmatch, words)) and any(map(_CARBON_CHAIN.search, words))


def read_smiles(source: Source) -> Iterator[LoadedGraph | InputError]:
    """One molecule to a line, in the first column or in the one that a header calls SMILES."""
    top = "".join(source.opening[:1])
    # A molecule's name may hold the word too.
    heading = None if _SMILES.fullmatch(_first_word(top)) else _HEADING.search(top)
    codes = [(line, _first_word(text)) for line, text in source.content()]
    if heading and top[: heading.start()].strip('"'):
        table = split_table(source, next((mark for mark in "\t;," if mark in top), " "))
        column = next((at for at, cell in enumerate(table.rows[0]) if _HEADING.search(cell)), 0)
        codes = list(zip(table.lines, map(_first_word, table.column(column)), strict=True))
    for line, code in codes[bool(heading) :]:
        # RDKit would skip a character beyond ASCII, or stop at it.
        molecule = _parsed("MolFromSmiles", code) if code and code.isascii() else None
        yield _skeleton(molecule, "smiles", line, f"{code[:40]!r} is not SMILES")


def read_molfiles(source: Source) -> Iterator[LoadedGraph | InputError]:
    cause = (
        "the molecule's atoms or bonds are malformed, or do not match its counts; is it cut off?"
    )
    line = 1
    for record in _END_OF_RECORD.split(source.text):
        # Blank lines of the header get lost, so a molecule is found by its counts, if it can be.
        starts = [counts.start() for counts in COUNTS_LINE.finditer(record)]
        blocks = [(record.count("\n", 0, at), "\n\n\n" + record[at:]) for at in starts]
        for offset, block in blocks or [(0, record)] * bool(record.strip()):
            yield _skeleton(_parsed("MolFromMolBlock", block), "mol", line + offset, cause)
        line += record.count("\n") + 1


def _first_word(text: str) -> str:
    return re.split(r"[\s,;]", text)[0].strip('"')


def _parsed(parser: str, text: str) -> Any:
    """The molecule, or None. Valences are not checked: any chemistry has a skeleton."""
    try:
        from rdkit import Chem, rdBase
    except ImportError:
        cause = "molecules need RDKit, the extra [chem]: pip install '.[chem]' in a checkout"
        raise InputError(cause) from None
    with rdBase.BlockLogs():
        return getattr(Chem, parser)(text, sanitize=False)


def _skeleton(molecule: Any, format_name: str, line: int, fault: str) -> LoadedGraph | InputError:
    """An atom keeps its number in the file, from 1. Bonds other than single count as weights."""
    if molecule is None:
        return InputError(fault, line=line)
    atoms = [atom for atom in molecule.GetAtoms() if atom.GetAtomicNum() != 1]
    if not atoms:
        return InputError("the molecule has no atom other than hydrogen", line=line)
    index = {atom.GetIdx(): at for at, atom in enumerate(atoms)}
    orders = {
        (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()): bond.GetBondType().name
        for atom in atoms
        for bond in atom.GetBonds()
    }
    edges = [(index[u], index[v]) for u, v in orders if u in index and v in index]
    weighted = any(order != "SINGLE" for order in orders.values())
    draft = Draft(format_name, edges, weighted=weighted, has_vertex_attributes=True)
    graph = draft.named([str(number + 1) for number in index])
    graph.dropped += ["hydrogens"] * (len(atoms) < molecule.GetNumAtoms())
    return graph
